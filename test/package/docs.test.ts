import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import ts from "typescript";
import { projectRoot } from "../kernel-ext/notebooks";
import { compile, declared, options } from "./declarations";
import { DECLARATIONS } from "./examples/files";
import { anchorOf, blocksOf, pages, picturesOf, programsOf } from "./examples/pages";
import { REFERENCE, referencePage } from "./reference/page";

const checker = declared();

describe("the docs", () => {
  it("have examples that compile", () => {
    const preamble = `import { ${checker.exported.map(({ name }) => name).join(", ")} } from "standin"; ${DECLARATIONS}`;
    const files = new Map();
    for (const [page, text] of pages)
      for (const { isScript, cells } of programsOf(text)) {
        // Each cell keeps its lines, so that an error names its place on the page.
        let source = isScript ? "" : preamble;
        for (const { code, line } of cells)
          source += `${"\n".repeat(line - source.split("\n").length)}${isScript ? "" : "{"}\n${code}`;
        const name = path.join(projectRoot, `${page}.${files.size}.ts`);
        files.set(name, source + (isScript ? "" : "}".repeat(cells.length)));
      }
    assert.ok(files.size > 15);
    const program = compile(files);
    const problems = [...files.keys()].flatMap((name) =>
      ts.getPreEmitDiagnostics(program, program.getSourceFile(name)),
    );
    assert.equal(ts.formatDiagnostics(problems, ts.createCompilerHost(options)), "");
  });

  it("have no block of code in a language that goes untested", () => {
    const untested = [...pages].flatMap(([page, text]) =>
      blocksOf(text)
        .filter(({ language }) => !["ts", "sh", "text", ""].includes(language))
        .map(({ line }) => `${page}:${line}`),
    );
    assert.deepEqual(untested, []);
  });

  it("open each API page with its purpose, an example and a picture", () => {
    for (const [page, text] of pages)
      if (page.startsWith("docs/api/"))
        assert.match(text, /^# .+\n\n(?:.+\n)+\n```\w+\n(?:(?!```).*\n)+```\n\n!\[/, page);
  });

  it("have small pictures that say they are simulated, and none that no page shows", () => {
    const pictures = [...pages.keys()].flatMap(picturesOf);
    for (const { alt, file } of pictures) {
      assert.match(alt, /simulated/i, file);
      assert.ok(fs.statSync(path.join(projectRoot, file)).size < (file === "docs/report.png" ? 90e3 : 55e3), file);
    }
    for (const name of fs.readdirSync(path.join(projectRoot, "docs/pictures")))
      assert.ok(
        pictures.some(({ file }) => file === `docs/pictures/${name}`),
        name,
      );
  });

  it("link only to files and headings that exist", () => {
    const anchors = (page) => [...pages.get(page).matchAll(/^#+ (.*)/gm)].map(([, title]) => anchorOf(title));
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

  it("have a reference that says what the doc comments say", () => {
    assert.equal(pages.get(REFERENCE), referencePage(checker), "docs/reference.md is out of date: npm run reference");
  });

  it("are all linked from the README, as are the lessons", () => {
    const lessons = fs.readdirSync(path.join(projectRoot, "notebooks")).filter((name) => /^\d.*\.ipynb$/.test(name));
    const files = [...pages.keys(), ...lessons.map((name) => `notebooks/${name}`)];
    assert.deepEqual(
      files.filter((file) => file !== "README.md" && !pages.get("README.md").includes(`](${file})`)),
      [],
    );
  });

  it("mention every public function outside the reference", () => {
    const manual = [...pages].flatMap(([page, text]) => (page === REFERENCE ? [] : [text])).join("\n");
    const values = checker.exported.filter(
      (_, i) => checker.resolved[i].flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Variable),
    );
    assert.deepEqual(
      values.map(({ name }) => name).filter((name) => !new RegExp(`\\b${name}\\b`).test(manual)),
      [],
    );
  });
});
