import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { readNotebook } from "../../../kernel-ext/runner/notebook";
import { canPublishLast } from "../../../kernel-ext/runner/save-run";
import { scratchFolder } from "../../support/checks";
import { needsProgram } from "../../support/programs";
import {
  cliPath,
  outputText,
  projectRoot,
  runNotebook,
  slowMap,
  standin,
  startProgram,
  until,
  writeNotebook,
} from "../notebooks";

const figure = "plot(createRaster({ transform: [0, 1, 0, 0, 0, -1], width: 2, height: 1, bands: { x: [1, 2] } }))";

function folderWith(cells) {
  const cwd = scratchFolder();
  writeNotebook(path.join(cwd, "n.ipynb"), cells);
  return cwd;
}

test("a notebook runs with its parameters, with no Python, and gives a notebook and a report", async () => {
  const cwd = folderWith([
    { markdown: "# My *study*" },
    { code: `const formula: string = "", k = 5, out = "";`, tags: ["parameters"] },
    "console.warn('Warning: mind this'); [formula, k + 1, out].join('|')",
    { code: "throw new Error('expected')", tags: ["raises-exception"] },
    figure,
    figure,
    "import * as tslab from 'tslab'; const note = tslab.newDisplay(); note.text('soon'); note.markdown('**done**')",
  ]);
  const words = ["formula=y ~ I(x == 1)", "-p", "k=7"];
  const { status, stdout, stderr, notebook, report, reportPath } = await runNotebook("n.ipynb", words, {
    cwd,
    env: { PATH: "" },
  });
  assert.deepEqual([status, stderr], [0, "Warning: mind this\n"]);
  assert.ok(stdout.includes(fs.realpathSync(reportPath)));
  assert.equal(outputText(notebook.cells[2]), "Warning: mind this\n'y ~ I(x == 1)|8|out'");
  assert.deepEqual(
    notebook.cells.map((cell) => cell.execution_count),
    [undefined, 1, 2, 3, 4, 5, 6],
  );
  assert.ok(report.includes("<h1>My <em>study</em></h1>"));
  assert.deepEqual(
    notebook.cells[6].outputs.map(({ data }) => data),
    [{ "text/markdown": ["**done**"] }],
  );
  assert.ok(report.includes("<strong>done</strong>"));
  assert.equal(report.split("* plotly.js v").length - 1, 1);
  assert.ok(JSON.stringify(notebook).length < 50_000);
});

test("a failing cell fails the run, which still writes its results and spares its input", async () => {
  const cwd = folderWith(["'first'", "\nthrow new Error('broken')", "'never'"]);
  const input = fs.readFileSync(path.join(cwd, "n.ipynb"), "utf8");
  const { status, stderr } = await standin(["run", "n.ipynb", "--out", "."], { cwd });
  assert.equal(status, 1);
  assert.match(stderr, /^Error: broken\n {2}at cell 2, line 2\n/);
  assert.equal(fs.readFileSync(path.join(cwd, "n.ipynb"), "utf8"), input);
  const { cells } = JSON.parse(fs.readFileSync(path.join(cwd, "n.executed.ipynb"), "utf8"));
  assert.deepEqual(
    cells.map(({ outputs }) => outputs[0]?.output_type),
    ["execute_result", "error", undefined],
  );
  assert.match(fs.readFileSync(path.join(cwd, "n.html"), "utf8"), /The run stopped early/);
});

test("a study and its report replace the last good ones together, and never the user's notebook", async () => {
  const cwd = folderWith([
    { code: `const formula: string = "height ~ nir", fails = false, out = "";`, tags: ["parameters"] },
    `const { plots, predictors: rasters } = simulateLandscape({ size: 20, plots: 30 });
     const study = await runStudy(await readInputs({ plots, rasters, formula }), { out });`,
    "await study.maps.nearest.values(); if (fails) throw new Error('broken')",
  ]);
  const out = path.join(cwd, "out");
  const contents = () =>
    Object.fromEntries(fs.readdirSync(out).map((name) => [name, fs.readFileSync(path.join(out, name), "latin1")]));
  const run = async (...words) => (await standin(["run", "n.ipynb", ...words], { cwd })).status;
  assert.equal(await run(), 0);
  const good = contents();
  assert.equal(await run("formula=forestType ~ nir", "fails=true"), 1);
  const { "n.failed.html": report, "n.failed.ipynb": notebook, ...rest } = contents();
  assert.deepEqual(rest, good);
  assert.ok(report.includes("The run stopped early") && notebook.includes("broken"));

  const edited = good["n.ipynb"].replace("size: 20", "size: 21");
  fs.writeFileSync(path.join(out, "n.ipynb"), edited, "latin1");
  assert.equal(await run("formula=forestType ~ nir"), 0);
  const last = contents();
  assert.equal(last["n.ipynb"], edited);
  assert.deepEqual(
    Object.keys(last).filter((name) => /^[.]|^n[.]|^intervals|^probability/.test(name)),
    ["n.executed.ipynb", "n.html", "n.ipynb", "probability.tif"],
  );
});

test("the studies that come with standin wait for their reports, and one that reads its files back does not", async () => {
  const folder = path.join(projectRoot, "notebooks");
  const names = fs.readdirSync(folder).filter((name) => name.endsWith(".ipynb"));
  const notebooks = await Promise.all(names.map((name) => readNotebook(path.join(folder, name))));
  const studies = notebooks.filter(({ cells }) => cells.some(({ metadata }) => metadata.tags?.includes("options")));
  assert.ok(studies.length && studies.every(canPublishLast));
  const reading = { cell_type: "code", metadata: {}, source: 'await readTable("out/zones.csv")' };
  assert.ok(!canPublishLast({ cells: [...studies[0].cells, reading] }));
});

test("under npm start, paths start where the command was typed, and a kernel that dies loses no earlier cell", async () => {
  const typedIn = folderWith(["require('node:fs').existsSync('n.ipynb')", "process.exit(3)"]);
  const env = { INIT_CWD: typedIn, npm_lifecycle_event: "start" };
  const swallowed = await standin(["run", "n.ipynb", "maps"], {
    cwd: projectRoot,
    env: { ...env, npm_config_out: "true" },
  });
  assert.match(swallowed.stderr, /^standin: npm kept --out for itself.* Write out=maps instead/);
  const { status, stderr } = await standin(["run", "n.ipynb", "out=maps"], { cwd: projectRoot, env });
  assert.equal(status, 1);
  assert.match(stderr, /The kernel stopped \(exit code 3\)/);
  assert.equal(outputText(JSON.parse(fs.readFileSync(path.join(typedIn, "maps/n.ipynb"), "utf8")).cells[0]), "true");
});

test(
  "Ctrl-C stops a map, and leaves only the notebook and the report",
  { skip: process.platform === "win32" },
  async () => {
    const cwd = folderWith([slowMap("out/map.tif")]);
    const written = () => (fs.existsSync(path.join(cwd, "out")) ? fs.readdirSync(path.join(cwd, "out")) : []);
    const { child, ended } = startProgram(process.execPath, [cliPath, "run", "n.ipynb"], { cwd });
    await until(() => written().some((name) => name.includes("map.tif")), "the map to start");
    child.kill("SIGINT");
    assert.equal((await ended).status, 130);
    assert.deepEqual(written(), ["n.html", "n.ipynb"]);
  },
);

test("--static stores pictures in place of figures", needsProgram("chromium"), async () => {
  const { notebook, report } = await runNotebook("n.ipynb", ["--static"], { cwd: folderWith([figure]) });
  const [{ data }] = notebook.cells[0].outputs;
  assert.deepEqual(Object.keys(data), ["image/png", "text/plain"]);
  assert.equal(Buffer.from(data["image/png"], "base64").toString("latin1", 1, 4), "PNG");
  assert.ok(report.includes(data["image/png"]) && !report.includes("<script"));
});

test("bad input is refused in a line, and nothing is written", async () => {
  const cwd = folderWith([{ code: "const method = 'raw'", tags: ["parameters"] }]);
  fs.writeFileSync(path.join(cwd, "text.ipynb"), "words");
  fs.writeFileSync(path.join(cwd, "old.ipynb"), '{ "nbformat": 3, "worksheets": [] }');
  fs.writeFileSync(
    path.join(cwd, "r.ipynb"),
    '{ "nbformat": 4, "cells": [], "metadata": { "kernelspec": { "language": "R" } } }',
  );
  for (const [words, message] of [
    [["absent.ipynb"], /absent.ipynb": there is no such file/],
    [["text.ipynb"], /is not JSON/],
    [["old.ipynb"], /not a Jupyter notebook of format 4/],
    [["r.ipynb"], /a notebook in R/],
    [["n.ipynb", "-p", "method"], /name=value/],
    [["n.ipynb", "-p", "metod=msn"], /Did you mean "method"/],
    [["n.ipynb", "--out", "text.ipynb"], /is a file, not a folder/],
  ]) {
    const { status, stderr } = await standin(["run", ...words], { cwd });
    assert.equal(status, 1);
    assert.match(stderr, message);
    assert.doesNotMatch(stderr, /^ +at /m);
  }
  assert.ok(!fs.existsSync(path.join(cwd, "out")));
});
