import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { estimateZones, knn, simulateLandscape } from "../../kernel-ext";
import { checkCells, checkDonors, checkZone } from "../browser/viewer";
import { writeNotebook } from "../kernel-ext/notebooks";
import { scratchFolder } from "../support/checks";
import { startLab } from "./lab";

const FORMULA = "height ~ red + nir + swir1";
const CELL = `const { plots, predictors, stands } = simulateLandscape({ size: 64, plots: 80 });
const model = knn("${FORMULA}").k(4).fit(plots);
const map = await model.map(predictors, { out: "map.tif" });
view(map, { polygons: await estimateZones(model, predictors, stands) })`;

test("the viewer in JupyterLab", async (t) => {
  const folder = scratchFolder();
  writeNotebook(path.join(folder, "n.ipynb"), [CELL]);
  const { page, outside, command, open, runCell } = await startLab(t, folder);
  const { plots, predictors, stands } = simulateLandscape({ size: 64, plots: 80 });
  const model = knn(FORMULA).k(4).fit(plots);
  const estimates = await estimateZones(model, predictors, stands);
  const viewer = page.locator(".standin-view");
  await open("n.ipynb");
  await runCell(0);

  await t.test("reads what the GeoTIFF holds", () => checkCells(viewer, path.join(folder, "map.tif"), "height (m)"));
  // In a notebook, the key 4 would turn the cell into a heading.
  await t.test("finds a stand and reads its estimate", () => checkZone(viewer, estimates, 4, "height (m)"));
  await t.test("shows the donors that explain gives, also when the notebook is opened again", async () => {
    await checkDonors(viewer, model, predictors);
    await command("docmanager:save");
    await open("n.ipynb");
    await checkDonors(viewer, model, predictors);
  });
  assert.deepEqual(outside, []);
});
