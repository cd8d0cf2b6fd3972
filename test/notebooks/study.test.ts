import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import { knn, readRaster, readTable, readTile } from "../../dsl";
import { inputRules } from "../../dsl/study/inputs/options";
import { readNotebook } from "../../kernel-ext/runner/notebook";
import { optionParameters } from "../../kernel-ext/runner/parameters";
import { outputText, projectRoot } from "../kernel-ext/notebooks";
import { assertClose, withWarnings } from "../support/checks";
import { needsShared, shared } from "../support/shared";
import { notebookRunner } from "./notebook-runner";

const file = path.join(projectRoot, "notebooks/study.ipynb");

it("the study has a parameter for each option of readInputs, and passes each on", async () => {
  const notebook = await readNotebook(file);
  const parameters = optionParameters(notebook);
  const lacking = Object.keys(inputRules).filter((name) => !parameters.has(name));
  assert.deepEqual(lacking.sort(), ["onProgress", "signal", "simulate", "threads"]);
  const calls = notebook.cells.map(({ source }) => source).filter((source) => /readInputs|runStudy/.test(source));
  for (const name of parameters) assert.match(calls.join(), new RegExp(` ${name}(,| \\})`));
});

describe("the study on real data", needsShared, () => {
  const runNotebook = notebookRunner();
  async function runStudy(parameters) {
    const { notebook, failure, warnings, written } = await runNotebook(file, parameters);
    assert.equal(failure, undefined);
    const cells = notebook.cells.filter((cell) => cell.outputs);
    return { text: cells.map(outputText).join("\n"), warnings, written };
  }
  const rasters = shared("data/saskatchewan/tile");

  it("maps Oregon from a table with no places", async () => {
    const formula = "PSME_COV + LIDE3_COV ~ DEM + ANNPRE + TC1 + TC2 + TC3 + NBR";
    const oregon = { plots: shared("data/oregon/plots.csv"), rasters: shared("data/oregon/tile"), formula };
    const { text, written } = await runStudy({ ...oregon, method: "msn", k: 3 });
    const plots = await readTable(oregon.plots);
    const { result: model } = await withWarnings(() => knn(formula, { method: "msn", k: 3 }).fit(plots));
    const wanted = await (await model.map(await readTile(oregon.rasters))).values("LIDE3_COV");
    assertClose(await (await readRaster(written("responses.tif"))).values("LIDE3_COV"), wanted, 0);
    assert.match(text, /How accurate it is[^]*Map viewer[^]*rmse[^]*Comparison by mean R²[^]*Moeur and Stage/);
    assert.ok((await readRaster(written("intervals.tif"))).bands.includes("LIDE3_COV.upper"));
    assert.ok((await readRaster(written("applicability.tif"))).bands.includes("applicable"));
    const named = [...(await readRaster(written("nearest-plot.tif"))).levels().keys()];
    assert.deepEqual(new Set(named), new Set(model.data.FCID.values));
  });

  it("maps Saskatchewan's classes", async () => {
    const formula = "ecoType ~ brtns + grnns + wetns + dem + slp";
    const { text, written } = await runStudy({ plots: shared("data/saskatchewan/sites.csv"), rasters, formula, k: 1 });
    assert.match(text, /The map is weak:\n.*guessing the commonest class.*\n\d+ of the 17 classes .* never predicted/);
    assert.doesNotMatch(text, /NaN|found no problems/);
    assert.equal((await readRaster(written("responses.tif"))).levels("ecoType").get(9), "09");
    assert.ok(fs.existsSync(written("probability.tif")) && !fs.existsSync(written("intervals.tif")));
  });

  it("estimates Wyoming's districts from its files as they come, and warns once of each thing", async () => {
    const { text, warnings, written } = await runStudy({
      plots: shared("data/wyoming/plots.csv"),
      rasters: shared("data/wyoming/rasters"),
      zones: shared("data/wyoming/districts.shp"),
      crs: "EPSG:4269",
      formula: "CCLIVEPLT ~ dem + forest",
    });
    assert.match(text, /118 of 3,047 plots/);
    assert.match(text, /Serious.*\n.*"dem" is 0[^]*Warning:\nLeft out[^]*Note.*\nThe datum/);
    assert.deepEqual((await readTable(written("zones.csv")))["n"].values, [16, 19, 21]);
    assert.match(warnings, /^.*datum.*\n.*"dem" is 0 at.* nodata=0.*\n.*2,926 outside the rasters.*\n$/);
  });

  it("maps a Shapefile's IDs, and takes the remedy for its fill values", async () => {
    const plots = shared("cases/plots/numbered.shp");
    const { warnings, written } = await runStudy({ plots, rasters, formula: "height ~ .", missing: -9999 });
    assert.equal(warnings, "Warning: Left out 2 plots of 60: 2 without a response.\n");
    assert.deepEqual([...(await readRaster(written("nearest-plot.tif"))).levels().keys()].slice(0, 4), [1, 2, 3, 5]);
  });

  it("stops with what to type", async () => {
    const plots = shared("cases/plots/clean.csv");
    const { failure } = await runNotebook(file, { plots, rasters, formula: "height ~ dem + slp" });
    assert.match(failure.traceback[0], /no column "slp", and no coordinates.* x=… y=…/);
  });
});
