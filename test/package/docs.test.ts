import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import ts from "typescript";
import { projectRoot } from "../kernel-ext/notebooks";
import { compile, declared, options } from "./declarations";

const inFolder = (folder) =>
  fs
    .readdirSync(path.join(projectRoot, folder))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `${folder}/${name}`);
const pages = new Map(
  ["README.md", ...inFolder("docs"), ...inFolder("docs/api")].map((page) => [
    page,
    fs.readFileSync(path.join(projectRoot, page), "utf8"),
  ]),
);
const checker = declared();

describe("the docs", () => {
  it("have examples that compile", () => {
    // As in a notebook, every public name is at hand and may be shadowed. A block with an import is a whole script.
    const preamble =
      `import { ${checker.exported.map(({ name }) => name).join(", ")} } from "standin"; ` +
      "declare const sites: DataFrame, tile: Raster, model: KnnModel; declare function display(value: unknown): Promise<void>;";
    const files = new Map();
    for (const [page, text] of pages)
      for (const { 1: code, index } of text.matchAll(/^```ts\n(.*?)^```/gms)) {
        const name = path.join(projectRoot, `${page}.line-${text.slice(0, index).split("\n").length}.ts`);
        files.set(name, /^import /m.test(code) ? code : `${preamble} {\n${code}}`);
      }
    assert.ok(files.size > 20);
    const program = compile(files);
    const problems = [...files.keys()].flatMap((name) =>
      ts.getPreEmitDiagnostics(program, program.getSourceFile(name)),
    );
    assert.equal(ts.formatDiagnostics(problems, ts.createCompilerHost(options)), "");
  });

  it("link only to files and headings that exist", () => {
    const anchors = (page) =>
      [...pages.get(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\p{L}\p{N} _-]/gu, "")
          .replaceAll(" ", "-"),
      );
    const broken = [...pages].flatMap(([page, text]) =>
      [...text.matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)].flatMap(([link, file, anchor]) => {
        const target = file ? path.posix.join(path.posix.dirname(page), file) : page;
        return fs.existsSync(path.join(projectRoot, target)) && (!anchor || anchors(target).includes(anchor))
          ? []
          : [`${page}: ${link}`];
      }),
    );
    assert.deepEqual(broken, []);
  });

  it("mention every public function", () => {
    const reference = [...pages.values()].join("\n");
    const values = checker.exported.filter(
      (_, i) => checker.resolved[i].flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Variable),
    );
    assert.deepEqual(
      values.map(({ name }) => name).filter((name) => !new RegExp(`\\b${name}\\b`).test(reference)),
      [],
    );
  });
});
