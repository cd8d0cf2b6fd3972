// Drives JupyterLab 4 as a user does. Each step builds on those before it.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { PLOTLY_MIME } from "../../kernel-ext/plot/plotly";
import { countColors, savedFigures } from "../browser/jupyter";
import { blockFor, outputText, projectRoot, slowMap, standin, until, writeNotebook } from "../kernel-ext/notebooks";
import { scratchFolder } from "../support/checks";
import { startLab } from "./lab";

const DRAWN = ".standin-figure > div:only-child";
const [LINES, LINE_LENGTH] = [40, 100_000];

/** Prints 4 MB, slowly enough for the server, and then works for long enough to get a bar. */
const LARGE_OUTPUT = `
for (let line = 0; line < ${LINES}; line++) {
  console.log(String(line % 10).repeat(${LINE_LENGTH}));
  ${blockFor(200)};
}
await slowModel.map(crop(blank, { xmin: 0, xmax: 1024, ymin: -1024, ymax: 0 }).calc(dawdle).rename(["x"]), { out: "small.tif" });
console.log("done");`;

const CELLS = {
  map: `const land = simulateLandscape({ size: 160, plots: 300 });\nplot(land.truth, { bands: "height" })`,
  chart: `plot.scatter(land.plots.x, land.plots.y)`,
  typed: `interface Stand { area: number }\nconst sites = new DataFrame({ wetness: [1.5, 20] });`,
  empty: "",
  slow: slowMap("map.tif").trim(),
  shape: "sites.shape",
  large: LARGE_OUTPUT.trim(),
};
const at = Object.fromEntries(Object.keys(CELLS).map((name, position) => [name, position]));

const savedPlotlyJson = (file) =>
  JSON.parse(fs.readFileSync(file, "utf8"))
    .cells.flatMap((cell) => cell.outputs ?? [])
    .flatMap(({ data }) => data?.[PLOTLY_MIME] ?? []);

test("in JupyterLab", async (t) => {
  const folder = scratchFolder();
  const file = writeNotebook(path.join(folder, "n.ipynb"), Object.values(CELLS));
  const { page, outside, command, cell, kernels, open, runCell } = await startLab(t, folder);
  async function saved() {
    await command("docmanager:save");
    return JSON.parse(fs.readFileSync(file, "utf8")).cells;
  }
  async function seeMap(locator) {
    await locator.locator(".hm image").first().waitFor();
    assert.ok((await countColors(locator)) > 50);
  }
  await open("n.ipynb");

  await t.test("a map and a chart are drawn, and the map gives its values", async () => {
    await runCell(at.map);
    await seeMap(cell(at.map).locator(DRAWN));
    await cell(at.map).locator(".nsewdrag").hover({ force: true });
    await page.locator(".hovertext", { hasText: /height: \d/ }).waitFor();
    await runCell(at.chart);
    await cell(at.chart).locator(`${DRAWN} .point`).nth(299).waitFor();
  });

  await t.test("cells are highlighted as TypeScript", async () => {
    await runCell(at.typed);
    const colorOf = (word) =>
      cell(at.typed)
        .locator(".cm-line span")
        .getByText(word, { exact: true })
        .evaluate((token) => window.getComputedStyle(token).color);
    assert.equal(await colorOf("interface"), await colorOf("const"));
    assert.notEqual(await colorOf("interface"), await colorOf("sites"));
    const types = await page.evaluate("lab.shell.currentWidget.content.widgets.map((cell) => cell.model.mimeType)");
    assert.deepEqual(new Set(types), new Set(["application/typescript"]));
  });

  await t.test("Tab completes a column inside a formula, and Shift-Tab documents the function", async () => {
    await cell(at.empty).locator(".cm-content").click();
    await page.keyboard.type(`knn("y ~ wetne`);
    const offer = page.locator(".jp-Completer-item:visible", { hasText: "wetness" });
    // JupyterLab waits only a second for the kernel's answer, which a busy machine may miss.
    await until(async () => {
      await page.keyboard.press("Tab");
      return offer.waitFor({ timeout: 10_000 }).then(
        () => true,
        () => false,
      );
    }, "a completion");
    await page.keyboard.press("Enter");
    await cell(at.empty).locator(".cm-content", { hasText: `knn("y ~ wetness` }).waitFor();
    await page.keyboard.press("Shift+Tab");
    await page.locator(".jp-Tooltip", { hasText: /neighbour/i }).waitFor();
    await page.keyboard.press("Escape");
  });

  await t.test(
    "a long map has a bar, and the stop button ends it, leaves no file and keeps the variables",
    async () => {
      await runCell(at.slow);
      await cell(at.slow).locator(".standin-progress", { hasText: "left" }).waitFor();
      await page.locator('.jp-NotebookPanel-toolbar [data-command="notebook:interrupt-kernel"]').click();
      await cell(at.slow).getByText("was interrupted").waitFor();
      await runCell(at.shape);
      await cell(at.shape).getByText("[ 2, 1 ]").waitFor();
      assert.deepEqual(
        fs.readdirSync(folder).filter((name) => name.includes("map")),
        [],
      );
      assert.deepEqual(
        (await saved())[at.slow].outputs.map((output) => output.output_type),
        ["error"],
      );
    },
  );

  await t.test("an output of 4 MB survives the removal of its bar", async () => {
    // The page may be too busy with so much text to paint the bar, so its message is watched for.
    await page.evaluate(`void lab.shell.currentWidget.sessionContext.iopubMessage.connect((_, { content }) => {
      window.hadBar ||= content.data?.["text/html"]?.includes("standin-progress");
    })`);
    await runCell(at.large);
    await page.waitForFunction(
      "window.hadBar && lab.shell.currentWidget.sessionContext.session.kernel.status === 'idle'",
    );
    const { outputs } = (await saved())[at.large];
    const lines = Array.from({ length: LINES }, (_, line) => String(line % 10).repeat(LINE_LENGTH));
    const text = outputText({ outputs: outputs.filter(({ name }) => name !== "stderr") });
    assert.ok(text === `${lines.join("\n")}\ndone\n`, `${text.length} characters, ending ${text.slice(-300)}`);
    await command("notebook:clear-cell-output");
    await saved();
  });

  await t.test("the figures are drawn again when the notebook is reopened", async () => {
    await open("n.ipynb");
    await seeMap(cell(at.map).locator(DRAWN));
  });

  await t.test(
    "someone else's notebook shows its map before it is trusted, and says why its chart is missing",
    async () => {
      fs.writeFileSync(
        path.join(folder, "theirs.ipynb"),
        fs.readFileSync(file, "utf8").replace("size: 160", "size: 161"),
      );
      await open("theirs.ipynb");
      await cell(at.chart).getByText("Trust the notebook").waitFor();
      assert.equal(await page.evaluate("window.standinLibrary"), undefined);
      assert.ok((await countColors(cell(at.map).locator(".jp-OutputArea img"))) > 50);
    },
  );

  await t.test("an extension on plotly.js 2.27 draws small maps and charts, and leaves large maps to us", async () => {
    const small = `plot(simulateLandscape({ size: 48, plots: 30 }).truth, { bands: "height" })`;
    writeNotebook(path.join(folder, "old.ipynb"), [small, CELLS.map, CELLS.chart]);
    await open("old.ipynb", { oldPlotly: true });
    await runCell(0);
    await seeMap(cell(0).locator(".plotly-extension .svg-container"));
    await runCell(1);
    await seeMap(cell(1).locator(DRAWN));
    await runCell(2);
    await cell(2).locator(".plotly-extension .point").nth(299).waitFor();
    assert.equal(await page.evaluate("Plotly.version"), "2.27.1");
  });

  await t.test("the study runs there to the figures of standin run, and standin report draws them all", async () => {
    fs.copyFileSync(path.join(projectRoot, "notebooks/study.ipynb"), path.join(folder, "study.ipynb"));
    await open("study.ipynb", { oldPlotly: true });
    await command("notebook:run-all-cells");
    await command("docmanager:save");
    const figures = savedFigures(path.join(folder, "study.ipynb"));
    const cwd = scratchFolder();
    assert.equal((await standin(["run"], { cwd })).status, 0);
    assert.deepEqual(figures, savedFigures(path.join(cwd, "out/study.ipynb")));
    const blankTraces = await page.evaluate(
      (figures) =>
        Promise.all(
          figures.map(async (figure) => {
            const { _fullData } = await window.Plotly.newPlot(window.document.createElement("div"), figure);
            return _fullData.filter(({ visible }) => !visible).length;
          }),
        ),
      savedPlotlyJson(path.join(folder, "study.ipynb")),
    );
    assert.deepEqual(new Set(blankTraces), new Set([0]));

    assert.equal((await standin(["report", "study.ipynb"], { cwd: folder })).status, 0);
    const report = await page.context().browser().newPage({ offline: true });
    await report.goto(pathToFileURL(path.join(folder, "out/study.html")).href);
    await report.locator(DRAWN).first().waitFor({ state: "attached", timeout: 180_000 });
    await report.waitForFunction(`!document.querySelector(".standin-figure > i")`);
    assert.equal(await report.locator(".notice").count(), 0);
    await report.close();
  });

  await t.test(
    "figures are drawn under the name that conda gives the kernel, beside another TypeScript kernel",
    async () => {
      const renamed = path.join(kernels, "conda-env-forest-standin");
      fs.renameSync(path.join(kernels, "standin"), renamed);
      fs.cpSync(path.join(renamed, "kernel.json"), path.join(kernels, "another/kernel.json"));
      const conda = writeNotebook(path.join(folder, "conda.ipynb"), [CELLS.map]);
      fs.writeFileSync(conda, fs.readFileSync(conda, "utf8").replace('"standin"', '"conda-env-forest-standin"'));
      await open("conda.ipynb");
      await runCell(0);
      await seeMap(cell(0).locator(DRAWN));

      fs.rmSync(path.join(renamed, "plotly.js"));
      await command("docmanager:save");
      await open("conda.ipynb");
      await cell(0).getByText("Run standin install").waitFor();
      assert.ok((await countColors(cell(0).locator(".standin-figure img"))) > 50);
    },
  );

  assert.deepEqual(outside, []);
});
