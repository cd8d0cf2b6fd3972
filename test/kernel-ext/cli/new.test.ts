import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import ts from "@tslab/typescript-for-tslab";
import fc from "fast-check";
import { turnChecksOff, withoutChecks } from "../../../kernel-ext/cli/editor-settings";
import { declarePreloadedNames } from "../../../kernel-ext/cli/editor-types";
import { readNotebook } from "../../../kernel-ext/runner/notebook";
import { scratchFolder } from "../../support/checks";
import { projectRoot, standin } from "../notebooks";
import { startTsserver } from "./tsserver";

const ours = { "typescript.validate.enable": false, "[typescript]": { "js/ts.validate.enabled": false } };
const parse = (text) => ts.parseConfigFileTextToJson("settings.json", text);
const TOP_LEVEL_AWAIT = 1375;

test("new copies the notebooks, never over an edit, and TypeScript's server then knows the preloaded names", async (t) => {
  const cwd = scratchFolder();
  const folder = path.join(cwd, "a/my course");
  const packaged = fs.readdirSync(path.join(projectRoot, "notebooks")).filter((name) => name.endsWith(".ipynb"));
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, packaged[0]), "edited");
  const { status, stdout } = await standin(["new", "a/my course"], { cwd });
  assert.equal(status, 0);
  assert.ok(stdout.includes(`left alone: ${packaged[0]}\n`));
  assert.deepEqual(fs.readdirSync(folder).sort(), [...packaged, ".vscode", "node_modules"].sort());
  assert.equal(fs.readFileSync(path.join(folder, packaged[0]), "utf8"), "edited");
  assert.deepEqual(JSON.parse(fs.readFileSync(path.join(folder, ".vscode/settings.json"), "utf8")), ours);

  const { cells } = await readNotebook(path.join(folder, "study.ipynb"));
  const errors = await startTsserver(t)(folder, [
    ...cells.filter((cell) => cell.cell_type === "code").map((cell) => cell.source),
    "let frame: DataFrame = new DataFrame({}), work: WorkOptions; display(standin.lm('y ~ x'))",
    "import { knn as imported } from 'standin'; imported('y ~ x', { k: 'five' })",
    "knn('y ~ x', { k: true })",
  ]);
  assert.deepEqual(
    errors
      .filter(({ code }) => code !== TOP_LEVEL_AWAIT)
      .map(({ text }) => /^Type '\w+' is not/.exec(text)?.[0] ?? text),
    ["Type 'string' is not", "Type 'boolean' is not"],
  );
});

test("new --solutions adds a solution for each lesson, in a subfolder", async () => {
  const cwd = scratchFolder();
  assert.equal((await standin(["new", ".", "--solutions"], { cwd })).status, 0);
  const lessons = fs.readdirSync(cwd).filter((name) => /^\d-/.test(name));
  assert.equal(lessons.length, 10);
  assert.deepEqual(
    fs.readdirSync(path.join(cwd, "solutions")).sort(),
    lessons.map((name) => name.replace(".ipynb", "-solutions.ipynb")).sort(),
  );
});

test("a standin that is installed in or above the folder is named without a path", async () => {
  const project = scratchFolder();
  fs.mkdirSync(path.join(project, "node_modules"));
  fs.symlinkSync(projectRoot, path.join(project, "node_modules/standin"), "junction");
  for (const folder of [project, path.join(project, "course")]) {
    await declarePreloadedNames(folder);
    const written = path.join(folder, "node_modules/@types/standin-notebook/library.d.ts");
    assert.match(fs.readFileSync(written, "utf8"), /^export \* from "standin";/);
  }
});

test("new leaves the editor alone in a TypeScript project", async () => {
  const cwd = scratchFolder();
  fs.writeFileSync(path.join(cwd, "tsconfig.json"), "{}");
  assert.match(
    (await standin(["new", "."], { cwd })).stdout,
    /has a tsconfig\.json.*"typescript\.validate\.enable": false/,
  );
  assert.deepEqual(
    fs.readdirSync(cwd).filter((name) => !name.endsWith(".ipynb")),
    ["tsconfig.json"],
  );
});

test("settings are added to, and lose nothing", () => {
  assert.equal(
    withoutChecks('\uFEFF// { mine\r\n{\r\n\t"[typescript]": {}, // too\r\n}'),
    '\uFEFF// { mine\r\n{\r\n\t"typescript.validate.enable": false,\r\n\t"[typescript]": {}, // too\r\n}',
  );
  const filler = fc.constantFrom("", " ", "\n", "\r\n\t", "// {,\n", '/* "typescript.validate.enable": true } */');
  const entries = fc.subarray(['"a": "}//"', '"b.c": [1, { "d": null },]', '"[python]": { "e": 2 }']);
  const settings = fc
    .tuple(entries, filler, filler, filler, fc.boolean())
    .map(([list, a, b, c, comma]) => `${a}{${b}${list.join(`,${c}`)}${comma && list.length ? "," : ""}${a}}${c}`);
  fc.assert(
    fc.property(fc.oneof(settings, filler, fc.constant("// no line end")), (text) => {
      const edited = withoutChecks(text);
      assert.deepEqual(parse(edited), { config: { ...parse(text).config, ...ours }, error: undefined });
      assert.equal(
        [...edited].reduce((rest, next) => (rest[0] === next ? rest.slice(1) : rest), text),
        "",
      );
      assert.equal(withoutChecks(edited), edited);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("settings that have decided already, or cannot be read, are left as they are", async () => {
  const folder = scratchFolder();
  const file = path.join(folder, ".vscode/settings.json");
  fs.mkdirSync(path.dirname(file));
  for (const [contents, isRead] of [
    ['{ "typescript.validate.enable": true }', true],
    ['{ "[typescript]": { "js/ts.validate.enabled": true } }', true],
    ['{ "a": 1', false],
    ["[]", false],
    ["{} {}", false],
    [Buffer.from('{ "a": "é" }', "latin1"), false],
    [Buffer.from("\uFEFF{}", "utf16le"), false],
  ]) {
    fs.writeFileSync(file, contents);
    assert.equal(await turnChecksOff(folder), isRead);
    assert.deepEqual(fs.readFileSync(file), Buffer.from(contents));
  }
});
