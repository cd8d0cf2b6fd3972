import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import ts from "@tslab/typescript-for-tslab";
import { hasTag, readSavedNotebook } from "../../kernel-ext/runner/notebook";
import { outputText, projectRoot } from "../kernel-ext/notebooks";
import { notebookRunner } from "./notebook-runner";

const runNotebook = notebookRunner();
const folder = path.join(projectRoot, "notebooks");
const lessons = fs.readdirSync(folder).filter((name) => /^\d-.*\.ipynb$/.test(name));

const codeCells = ({ cells }) => cells.filter((cell) => cell.cell_type === "code");
const isExercise = ({ source }) => source.startsWith("### Exercise");

// The last digits of a double may differ between versions of Node.
const printed = (notebook) => codeCells(notebook).map((cell) => outputText(cell).replace(/(\.\d{8})\d+/g, "$1"));

const needsExplaining = (node) =>
  ts.isAsExpression(node) || ts.isRegularExpressionLiteral(node) || ts.forEachChild(node, needsExplaining);

/** Runs a notebook, which must warn in the cells tagged `warns` and in no others. */
async function runCleanly(file) {
  const { failure, notebook, report } = await runNotebook(file, { seed: 1 });
  assert.equal(failure, undefined);
  for (const cell of codeCells(notebook)) {
    const warned = cell.outputs.some(({ name }) => name === "stderr");
    const failed = cell.outputs.some(({ output_type }) => output_type === "error");
    const expected = [hasTag(cell, "warns"), hasTag(cell, "raises-exception")];
    assert.deepEqual([warned, failed], expected, `${cell.source}\n${outputText(cell)}`);
    assert.ok(!needsExplaining(ts.createSourceFile("cell.ts", cell.source, ts.ScriptTarget.Latest)), cell.source);
  }
  return { notebook, report };
}

describe("the lessons", () => {
  it("are numbered from 0 to 9", () => assert.equal(lessons.map((name) => name[0]).join(""), "0123456789"));

  for (const name of lessons) {
    const file = path.join(folder, name);
    const solutions = path.join(folder, "solutions", name.replace(".ipynb", "-solutions.ipynb"));

    it(`${name} is stored small, with pictures, and still prints what it stores`, async () => {
      const text = fs.readFileSync(file, "utf8");
      assert.ok(Buffer.byteLength(text) < 500_000, `${Buffer.byteLength(text)} bytes`);
      for (const wanted of [/"image\/png"/, /simulated/]) assert.match(text, wanted);
      const { notebook, report } = await runCleanly(file);
      assert.match(notebook.cells[0].source, /you will learn to:.*\*\*Time:\*\* about \d+ minutes/s);
      assert.match(report, />Exercise 3</);
      const remedy = "Store the new outputs with: npm run pictures lessons";
      for (const [position, stored] of printed(JSON.parse(text)).entries()) {
        const found = printed(notebook)[position];
        assert.equal(found, stored, `${remedy}\nStored:\n${stored}\nFound:\n${found}`);
      }
    });

    it(`${name} leaves its exercises unanswered, and its solutions answer each and run`, async () => {
      const [lesson, stored] = [await readSavedNotebook(file), await readSavedNotebook(solutions)];
      const fromExercises = { cells: lesson.cells.slice(lesson.cells.findIndex(isExercise)) };
      assert.ok(codeCells(fromExercises).every(({ source }) => source === ""));
      assert.ok(codeCells(stored).every(({ outputs }) => !outputs.length));
      const exercises = ({ cells }) => cells.filter(isExercise).map(({ source }) => source);
      assert.deepEqual(exercises(stored), exercises(lesson));
      const { cells } = (await runCleanly(solutions)).notebook;
      for (const [position, cell] of cells.entries())
        if (isExercise(cell)) assert.ok(cells[position + 1].outputs.length, cell.source);
    });
  }

  it("simulate another forest for another seed", async () => {
    for (const name of lessons)
      for (const { source } of codeCells(await readSavedNotebook(path.join(folder, name))))
        for (const [call] of source.matchAll(/simulateLandscape\(.*?\)/g)) assert.match(call, /\bseed\b/, name);
    const file = path.join(folder, "4-distance.ipynb");
    const { failure, notebook } = await runNotebook(file, { seed: 2 });
    assert.equal(failure, undefined);
    assert.notDeepEqual(printed(notebook), printed(await readSavedNotebook(file)));
  });
});
