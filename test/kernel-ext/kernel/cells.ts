import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { liveKernel } from "./live-kernel";

const { folder, run, show } = liveKernel();
const types = ({ messages }) => messages.map(({ type }) => type);

test("the last value is an execute_result with the cell's number", async () => {
  const { reply, messages } = await run("1 + 1");
  assert.deepEqual(messages, [
    { type: "execute_result", data: { "text/plain": "2" }, metadata: {}, execution_count: reply.execution_count },
  ]);
  assert.equal((await run("null")).text, "null");
  assert.deepEqual(types(await run("const nothingShown = 1")), []);
  assert.deepEqual(types(await run("// only a comment")), []);
  assert.equal((await run("3")).reply.execution_count, reply.execution_count + 4);
});

test("a promise is awaited, and text of several lines is shown as it reads", async () => {
  assert.equal(await show("new Promise((resolve) => setTimeout(resolve, 5, 'a\\nb'))"), "a\nb");
  assert.equal(await show("'one line'"), "'one line'");
  assert.equal(await show("for await (const n of [Promise.resolve(4)]) console.log(n)"), "4\n");
});

test("a table comes as HTML and as text in one message", async () => {
  const { messages } = await run("new DataFrame({ '<b>height</b>': [1.5, 2] })");
  assert.deepEqual(Object.keys(messages[0].data).sort(), ["text/html", "text/plain"]);
  assert.match(messages[0].data["text/plain"], /<b>height<\/b>/);
  assert.doesNotMatch(messages[0].data["text/html"], /<b>/);
});

test("printing, display and the result keep their order", async () => {
  const result = await run("console.log('a'); display(Promise.resolve(1), 2); console.warn('b'); 3");
  assert.deepEqual(types(result), ["stream", "display_data", "display_data", "stream", "execute_result"]);
  assert.equal(result.text, "a\n12b\n3");
  assert.equal(result.messages[3].name, "stderr");
});

test("much printing arrives whole, in few messages", async () => {
  const { messages, text } = await run("for (let i = 0; i < 20000; i++) console.log(i)");
  assert.equal(text, Array.from({ length: 20000 }, (_, i) => `${i}\n`).join(""));
  assert.ok(messages.length < 2000);
});

test("the library is there, typed, and is the same module when imported", async () => {
  const same = "import { knn as imported } from 'standin'; [imported === knn, require('standin').knn === standin.knn]";
  assert.equal(await show(same), "[ true, true ]");
  await show("const options: WorkOptions = { threads: 1 }");
  assert.match((await run("knn('y ~ x', { k: 'five' })")).text, /'string' is not assignable to type 'number'/);
});

test("types that the compiler inferred from the library carry over to later cells", async () => {
  await show("const land = await simulateLandscape({ size: 32, plots: 40 }); const fitted = knn('height ~ .')");
  await show("const model = knn('y ~ x').fit({ y: [1, 2, 3], x: [1, 2, 4] }); const near = model.neighbors()");
  assert.match((await run("near.idz")).text, /'idz' does not exist/);
  assert.match((await run("land.predictors.width.length")).text, /does not exist on type 'number'/);
});

test("a value whose type has no name outside its module is still usable", async () => {
  fs.writeFileSync(
    path.join(folder, "hidden.d.ts"),
    "interface Secret { n: number }\nexport function make(): Secret;\nexport {};",
  );
  fs.writeFileSync(path.join(folder, "hidden.js"), "exports.make = () => ({ n: 7 });");
  await show(
    "import { make } from './hidden'; const made = make(), { inner } = { inner: make() }; function again() { return make() }",
  );
  assert.equal(await show("made.n + inner.n + again().n"), "21");
  assert.match((await run("const other = make(); other.missing")).text, /'missing' does not exist/);
});

test("preloaded and global names can be shadowed, and anything redeclared", async () => {
  await show("const formula = 'y ~ x', points = 3, URL = 4; function plot() { return 'mine' }");
  assert.equal(
    await show("[formula, points + URL, plot(), typeof standin.points]"),
    "[ 'y ~ x', 7, 'mine', 'function' ]",
  );
  for (const code of ["points({})", "const accuracy = accuracy([1], [1])"])
    assert.match((await run(code)).text, /Write:\n +(const accuracy = )?standin\.(points|accuracy)\(/);
  assert.equal(await show("typeof globalThis.URL"), "'function'");
  await show("const points = 'now text'; class Plot { size = 1 }");
  await show("class Plot { size = 2 }");
  assert.equal(await show("points.length + new Plot().size"), "10");
  await show("import { points, plot } from 'standin'");
  assert.equal(await show("points === standin.points"), "true");
  assert.equal(await show("let points; points === undefined"), "true");
});

test("cells share their variables, in shorthand and in closures", async () => {
  await show("let k = 1; function grow() { k++ } const { a, b: [c] } = { a: 1, b: [2] }; enum Kind { Fir }");
  assert.equal(await show("k = 10; grow(); ({ k, a, c, kind: Kind[0] })"), "{ k: 11, a: 1, c: 2, kind: 'Fir' }");
  assert.equal(await show("[5].map((k) => k + a)"), "[ 6 ]");
});

test("loops of every form still mean the same", async () => {
  const code = `const seen = []
    outer: for (const i of [1, 2]) for (const j in { 0: 7, 1: 8 }) { seen.push(i + j); continue outer }
    let n = 0
    do n++
    while (n < 3)
    while (n < 5) if (n % 2) n++; else n += await await 2
    for (; n < 9; n++);
    ;[...seen, n]`;
  assert.equal(await show(code), "[ '10', '20', 9 ]");
});

test("a local TypeScript file can be imported, also one written after a failed try", async () => {
  const code = "import { double } from './tools'; double(4)";
  assert.match((await run(code)).text, /Cannot find module '.\/tools'/);
  fs.writeFileSync(
    path.join(folder, "tools.ts"),
    "import { Series } from 'standin'; export const double = (n: number) => new Series([n, n]).sum();",
  );
  assert.equal(await show(code), "8");
});

test("the files that a local file imports are checked and loaded too", async () => {
  const write = (name, text) => fs.writeFileSync(path.join(folder, name), text);
  for (const name of ["sound", "faulty"]) write(`${name}.ts`, `export * from "./${name}-part";`);
  write("sound-part.ts", "export const girth = 3;");
  write("faulty-part.ts", "export const bark: number = 'thick';");
  assert.match((await run("import { bark } from './faulty'")).text, /not assignable.*\n.*faulty-part\.ts, line 1/);
  assert.equal(await show("import { girth } from './sound'; girth"), "3");
});

test("every type error shows its line with a caret, and nothing runs", async () => {
  const { reply, messages, text } = await run("console.log('ran');\nconst z: number = 'a';\n\tz.nope()");
  const cell = `cell ${reply.execution_count}`;
  assert.deepEqual([reply.status, reply.ename, messages.length], ["error", "CompileError", 1]);
  assert.deepEqual(text.split("\n"), [
    "CompileError: Type 'string' is not assignable to type 'number'.",
    `  at ${cell}, line 2`,
    "    const z: number = 'a';",
    "          ^",
    "CompileError: Property 'nope' does not exist on type 'number'.",
    `  at ${cell}, line 3`,
    "    \tz.nope()",
    "    \t  ^^^^",
  ]);
  assert.match((await run("if (true) {\n  1")).text, /line 2\n {6}1\n {7}\^$/);
});

test("a traceback names the user's lines, across cells and blank lines", async () => {
  const first = await run("interface Erased {\n  a: 1\n}\n\nfunction fail() {\n\n  throw new RangeError('too far')\n}");
  const { reply, text } = await run("await 1;\n\n// comment\nfail()");
  assert.deepEqual([reply.ename, reply.evalue], ["RangeError", "too far"]);
  assert.deepEqual(text.split("\n"), [
    "RangeError: too far",
    `  at cell ${first.reply.execution_count}, line 7, in fail`,
    "      throw new RangeError('too far')",
    `  at cell ${reply.execution_count}, line 4`,
    "    fail()",
  ]);
});

test("the library's errors show the user's line and none of its own", async () => {
  const { text } = await run("1;\nawait readRaster('absent.tif')");
  assert.match(text, /^FileError: .*absent\.tif.*\n {2}at cell \d+, line 2\n {4}await readRaster\('absent.tif'\)$/);
  assert.match((await run("1;\nthrow 'words'")).text, /^Error: words\n {2}at cell \d+, line 2/);
  assert.ok((await run("function deep() { deep() }\ndeep()")).text.split("\n").length < 12);
});

test("a failing cell keeps what it had declared, and the old values of the rest", async () => {
  await show("const later = 'old'");
  await run("const sooner = 1; fail(); const later = 2; const never = 3");
  assert.equal(await show("[sooner, later.toUpperCase()]"), "[ 1, 'OLD' ]");
  assert.match((await run("never")).text, /never/);
});

test("an error that nothing catches is shown, and the kernel lives", async () => {
  const code = `await new Promise((resolve) => setTimeout(() => { setTimeout(resolve); throw new Error('stray') }))`;
  assert.match(await show(code), /Error: stray/);
  assert.equal(await show("'alive'"), "'alive'");
});

test("earlier code calls the function or class that was declared last", async () => {
  await show("function rate() { return 1 }\nclass Tree { n = 1 }\nconst both = () => [rate(), new Tree().n]");
  assert.equal(await show("function rate() { return 2 }\nclass Tree { n = 3 }\nboth()"), "[ 2, 3 ]");
  assert.equal(await show("const rate = () => 4; both()"), "[ 4, 3 ]");
  assert.equal(await show("export default function main() { return 5 }\nmain()"), "5");
});

test("an enum that is declared again loses its old members", async () => {
  await show("enum Kind { Oak = 'oak' }");
  assert.equal(await show("enum Kind { Fir = 'fir' }\nenum Kind { Ash = 'ash' }\nKind"), "{ Fir: 'fir', Ash: 'ash' }");
});

test("an imported variable follows its module, until it is declared again", async () => {
  fs.writeFileSync(path.join(folder, "tally.ts"), "export let tally = 0; export const add = () => ++tally;");
  await show("import { add, tally } from './tally'; add()");
  assert.equal(await show("add(); tally"), "2");
  assert.equal(await show("const tally = 'mine'; add(); tally"), "'mine'");
});

function installPackage(name, manifest, files) {
  for (const [file, text] of Object.entries({ ...files, "package.json": JSON.stringify({ name, ...manifest }) })) {
    const place = path.join(folder, "node_modules", name, file);
    fs.mkdirSync(path.dirname(place), { recursive: true });
    fs.writeFileSync(place, text);
  }
}

test("a package with only exports is typed and loaded by its subpaths and conditions", async () => {
  const exports = {
    ".": { browser: "./out/web.js", node: { import: "./out/main.mjs", require: "./out/main.cjs" } },
    "./units/*": { types: "./types/*.d.ts", default: "./out/*.js" },
    "./bare": "./out/bare.js",
  };
  installPackage(
    "@wood/volume",
    { exports, imports: { "#log": "./out/log.js" } },
    {
      "out/main.cjs": "exports.cut = () => ({ metres: 4 });",
      "out/main.d.cts": "export function cut(): import('#log').Log;",
      "out/log.d.ts": "export interface Log { metres: number }",
      "out/main.mjs": "export const other = 0;",
      "out/feet.js": "exports.foot = 0.3;",
      "types/feet.d.ts": "export const foot: number;",
      "out/bare.js": "module.exports = () => 'untyped';",
    },
  );
  await show(`import { cut } from "@wood/volume"; import { foot } from "@wood/volume/units/feet";
    import bare from "@wood/volume/bare"; const bolt = cut();`);
  assert.equal(await show("[bolt.metres, foot, bare()]"), "[ 4, 0.3, 'untyped' ]");
  assert.match((await run("bolt.yards; foot.length")).text, /'yards' does not exist[^]*'length' does not exist/);
  assert.match((await run("import { x } from '@wood/volume/absent'")).text, /Cannot find module/);
  assert.match((await run("require('@wood/volume/out/bare.js')")).text, /not defined by "exports"/);
});

test("a package whose exports leave out its types is still typed", async () => {
  const files = { "a.js": "exports.age = 80;", "old.d.ts": "export const age: number;" };
  installPackage("rings", { exports: "./a.js", types: "old.d.ts" }, files);
  assert.match((await run("import { age } from 'rings'; age.length")).text, /does not exist on type 'number'/);
});

test("a package that exports only for import is loaded", { skip: !process.features.require_module }, async () => {
  installPackage(
    "taper",
    { type: "module", exports: { ".": { types: "./a.d.ts", import: "./a.js" }, "./b": { import: "./b.mjs" } } },
    {
      "a.js": "export default () => 1;",
      "a.d.ts": "export default function (): number;",
      "b.mjs": "export let b = 2;",
    },
  );
  fs.writeFileSync(path.join(folder, "stem.ts"), "export { b } from 'taper/b';");
  const code = "import taper from 'taper'; import { b } from './stem'; [taper(), b, (await import('taper/b')).b]";
  assert.equal(await show(code), "[ 1, 2, 2 ]");
  assert.match((await run("taper().length")).text, /does not exist on type 'number'/);
});
