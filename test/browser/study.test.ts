import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { projectRoot, standin, startProgram } from "../kernel-ext/notebooks";
import { scratchFolder } from "../support/checks";
import { needsProgram } from "../support/programs";
import { jupyterEnvironment, openBrowser } from "./jupyter";

const readOutputs = (file) => JSON.parse(fs.readFileSync(file, "utf8")).cells.flatMap((cell) => cell.outputs ?? []);
const figuresIn = (file) => readOutputs(file).filter(({ data }) => data?.["application/vnd.plotly.v1+json"]);

test("the study", needsProgram("jupyter-nbconvert", "chromium"), async (t) => {
  const [cwd, env] = [scratchFolder(), jupyterEnvironment()];
  const executed = path.join(cwd, "out/study.ipynb");
  const nbconvert = (...words) => startProgram("jupyter-nbconvert", ["--to", "notebook", ...words], { cwd, env }).ended;

  await t.test("runs by default, and its report draws every figure offline", async (t) => {
    const { status, stderr } = await standin(["run"], { cwd });
    assert.equal(status, 0, stderr);
    const report = pathToFileURL(path.join(cwd, "out/study.html")).href;
    const { browser, page, outside } = await openBrowser(report);
    t.after(() => browser.close());
    await page.goto(report);
    const count = figuresIn(executed).length;
    assert.ok(count >= 5);
    for (let figure = 0; figure < count; figure++)
      await page.locator(".standin-figure").nth(figure).locator(".main-svg").first().waitFor();
    assert.deepEqual(outside, []);
  });

  await t.test("is written as a notebook that Jupyter finds valid", async () => {
    const { status, stderr } = await nbconvert(executed, "--output", "checked");
    assert.equal(status, 0, stderr);
    assert.doesNotMatch(stderr, /invalid|validat/i);
  });

  await t.test("runs through nbconvert, to the same figures", async () => {
    await standin(["install"], { cwd, env });
    fs.copyFileSync(path.join(projectRoot, "notebooks/study.ipynb"), path.join(cwd, "study.ipynb"));
    const { status, stderr } = await nbconvert("--execute", "--inplace", "study.ipynb");
    assert.equal(status, 0, stderr);
    const figures = (file) => figuresIn(file).map(({ data }) => data["application/vnd.plotly.v1+json"]);
    assert.deepEqual(figures(path.join(cwd, "study.ipynb")), figures(executed));
    assert.ok(readOutputs(path.join(cwd, "study.ipynb")).every(({ data }) => data?.["text/plain"] !== ""));
  });
});
