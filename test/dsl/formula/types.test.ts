import assert from "node:assert/strict";
import path from "node:path";
import { describe, test } from "node:test";

const prelude = `
import type { FitsFormula, ResponseNames } from "../../../dsl/formula/types";
declare function model<Text extends string>(text: Text): { fit<Rows extends object>(table: Rows & FitsFormula<Text, Rows>): void };
type Same<A, B> = [A, B] extends [B, A] ? true : false;
declare function names<Text extends string>(text: Text): <Wanted>(same: Same<ResponseNames<Text>, Wanted>) => void;
declare const rows: { y: number; dem: number; "base.1": number; "crown cover": number; "a+b": number; forêt: string; 2020: number }[];
declare const frame: { [name: string]: any; shape: number[]; index: number[] };
declare const computed: string;
`;

const many = (count) => Array.from({ length: count }, (_, i) => `band${i}`);
const wide = (count) => `{ y: [1], ${many(count).map((name) => `${name}: [1]`)} }`;
const fit = (text, table = "rows") => `model(${JSON.stringify(text)}).fit(${table})`;

const accepted = [
  fit("y ~ dem + base.1 + `crown cover` + `a+b` + forêt + `2020`"),
  fit("Y~DEM*Base.1-1"),
  fit("cbind(y, log (dem)) ~ 0 + . - forêt"),
  fit("y ~ (dem + base.1)^2 + I(-dem^2/1e-5 + .5) + sin(dem * pi/180) + factor(dem %% 2 >= 1 & !(dem != 3))"),
  fit(`y ~ I(forêt == "jack \`pine\`") + I(forêt != 'a"b') + I((dem > 1) == TRUE)`),
  fit("\n  y ~\n\tdem +\r\n base.1\n"),
  fit("y ~ `a\\`b`"),
  fit("y ~ x", "{ y: [1], x: new Float64Array(1) }"),
  fit("y ~ x", "[{ y: 1 }, { y: 2, x: 3 }]"),
  fit("y ~ x", "[] as { y: number; x?: number }[]"),
  ...[
    "frame",
    "[] as object[]",
    "[] as any[]",
    "0 as any",
    "{} as Record<string, number[]>",
    "[] as Record<string, number>[]",
  ].map((table) => fit("y ~ anything", table)),
  fit("y ~ anything", "{ data: frame, x: [1], y: [1], crs: null }"),
  "model(computed).fit(rows)",
  "model(`y ~ ${computed}`).fit(rows)",
  "model(`y ~ base.${computed.length} + dem`).fit(rows)",
  fit(
    `y ~ ${many(60)
      .map((name) => `log(${name})`)
      .join(" + ")}`,
    wide(60),
  ),
  fit(
    `y ~ ${many(200)
      .map((name) => `\`${name}\``)
      .join(" + ")}`,
    wide(200),
  ),
  fit(`y ~ ${many(1200).join(" + ")}`, wide(1200)),
  `names("y ~ x")<"y">(true)`,
  `names(" a + b.1+factor( c ) ~ x")<"a" | "b.1" | "c">(true)`,
  'names("cbind(a, `b c`, log(d)) ~ x")<"a" | "b c" | "log(d)">(true)',
  `names("~ x")<never>(true)`,
  `names("log(y+1) ~ x")<string>(true)`,
  `names("cbind(a+b, c) ~ x")<string>(true)`,
  'names("`a~b` ~ x")<string>(true)',
  "names(computed)<string>(true)",
  'names(`y ~ ${computed}`)<"y">(true)',
  "names(`${computed} ~ x`)<string>(true)",
  `names("${many(60).join(" + ")} ~ x")<${many(60)
    .map((name) => `"${name}"`)
    .join("|")}>(true)`,
];

const refused = [
  [fit("y ~ dem + wetnes"), "wetnes"],
  [fit("height ~ dem"), "height"],
  [fit("y ~ I(log(dme)/2)"), "dme"],
  [fit("y ~ `crown covr`"), "crown covr"],
  [fit("y ~ x + z", "{ y: [1], x: [2] }"), "z"],
  [fit(`y ~ ${many(61).join(" + ")}`, wide(60)), "band60"],
];

/** The compiler's complaints about each line. */
function complaints(ts, lines) {
  const file = path.join(__dirname, "snippet.ts").replaceAll("\\", "/");
  const text = prelude + lines.join(";\n");
  const options = {
    strict: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2020,
    lib: ["lib.es2020.d.ts"],
    types: [],
    moduleResolution: ts.ModuleResolutionKind.Node10,
  };
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) =>
    name === file ? ts.createSourceFile(name, text, options.target) : getSourceFile(name, ...rest);
  const program = ts.createProgram([file], { ...options, skipLibCheck: true }, host);
  const found = lines.map(() => "");
  for (const { file: source, start, messageText } of ts.getPreEmitDiagnostics(program)) {
    const message = ts.flattenDiagnosticMessageText(messageText, "\n");
    assert.equal(source?.fileName, file, message);
    found[source.getLineAndCharacterOfPosition(start).line - prelude.split("\n").length + 1] += message;
  }
  return found;
}

const kernelCompiler = require.resolve("@tslab/typescript-for-tslab", { paths: [require.resolve("tslab")] });

for (const ts of [require("typescript"), require(kernelCompiler)])
  describe(`formula types in TypeScript ${ts.version}`, () => {
    const found = complaints(ts, [...accepted, ...refused.map(([line]) => line)]);

    test("accept valid formulas, and know their responses", () => {
      accepted.forEach((line, place) => assert.equal(found[place], "", line.slice(0, 200)));
    });

    test("name a column that the table lacks", () => {
      refused.forEach(([line, name], place) =>
        assert.ok(found[accepted.length + place].includes(`no column ${name} in the table`), line.slice(0, 200)),
      );
    });
  });
