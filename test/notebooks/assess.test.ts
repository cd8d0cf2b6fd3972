import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { before, test } from "node:test";
import { accuracy, assessMaps, crop, estimateZones, readRaster, readTable, simulateLandscape } from "../../dsl";
import { assessRules } from "../../dsl/study/assess/options";
import { packagedNotebookFor } from "../../kernel-ext/cli/run-words";
import { readNotebook } from "../../kernel-ext/runner/notebook";
import { optionParameters } from "../../kernel-ext/runner/parameters";
import { outputText, projectRoot, standin } from "../kernel-ext/notebooks";
import { assertClose, scratchFolder, withWarnings } from "../support/checks";
import { column } from "../support/frames";
import { serve } from "../support/server";

const cwd = scratchFolder();
const at = (name) => path.join(cwd, name);
const { plots, truth, stands } = simulateLandscape();
const variable = "height";

before(async () => {
  const height = truth.select(variable);
  await height.calc((value) => 3 + Math.min(0.6 * value, 12)).write(at("low.tif"));
  await height.calc((value) => 90 * value + 300).write(at("cm.tif"));
  await plots.write(at("plots.gpkg"));
  await stands.write(at("stands.gpkg"));
});

const assess = async (options) =>
  (await withWarnings(() => assessMaps({ plots, variable, out: scratchFolder(), ...options }))).result;

test("with maps=, one command writes a report that opens with the answer, and the verbs' figures as CSV", async () => {
  const words = "plots=plots.gpkg maps=low.tif,cm.tif variable=height scale=1,0.01 zones=stands.gpkg out=results";
  const { status, stderr } = await standin(["run", ...words.split(" ")], { cwd });
  assert.equal(status, 0, stderr);
  const { cells } = JSON.parse(fs.readFileSync(at("results/assess.ipynb"), "utf8"));
  const [answer, ranges] = cells.filter(({ outputs }) => outputs?.length).map(outputText);
  assert.match(answer, /^2 maps of height[^]*cm is clearly the best map[^]*low: .* too low \(bias\)[^]*Corrected/);
  assert.match(ranges, /Bias by range/);
  assert.match(fs.readFileSync(at("results/assess.html"), "utf8"), /from cm corrected by the plots/);

  const [scores, means, zones] = await Promise.all(
    ["accuracy", "means", "zones"].map((name) => readTable(at(`results/${name}.csv`))),
  );
  assert.deepEqual(column(scores, "map"), ["cm", "low"]);
  const [map, options] = [await readRaster(at("cm.tif")), { variable, scale: 0.01 }];
  const report = await accuracy(plots, map, options);
  assertClose([column(scores, "rmse")[0], column(scores, "bias")[0]], [report.rmse, report.bias], 1e-9);
  const whole = column((await estimateZones(map, plots, options)).table, "estimate");
  assertClose(column(means, "estimate").slice(0, 1), whole, 1e-9);
  const { result } = await withWarnings(() => estimateZones(map, plots, stands, options));
  assertClose(column(zones, "estimate").slice(0, stands.length), column(result.table, "estimate"), 1e-9);
});

test("the notebook has every option, and is chosen by maps=", async () => {
  const parameters = optionParameters(await readNotebook(path.join(projectRoot, "notebooks/assess.ipynb")));
  const lacking = Object.keys(assessRules).filter((name) => !parameters.has(name));
  assert.deepEqual(lacking.sort(), ["onProgress", "signal", "simulate", "threads"]);
  const chosen = (...names) => packagedNotebookFor(new Map(names.map((name) => [name, ""])));
  assert.deepEqual([chosen("plots", "maps"), chosen("plots", "rasters")], ["assess.ipynb", "study.ipynb"]);
  for (const name of ["rasters", "formula"]) assert.throws(() => chosen("maps", name), /maps= cannot go with/);
  await assert.rejects(
    assess({ maps: at("low.tif"), variable: "" }),
    /which of the plots' columns.*variable.*"height"/,
  );
  await assert.rejects(assess({ maps: at("low.tif"), scale: [1, 2] }), /2 values for 1 map/);
});

test("other units are warned of once, with a remedy for that map alone, which may be at a URL", async (t) => {
  const { origin } = await serve(t, { "/cm.tif": fs.readFileSync(at("cm.tif")) });
  const result = await assess({ maps: `${origin}/cm.tif?key=hidden, ${at("low.tif")}` });
  assert.equal(result.warnings.length, 1);
  assert.match(result.summary(), /Serious.*\nThe map "cm" .* \{ scale: \{ cm: 0.01 \} \}/);
  assert.doesNotMatch(result.summary(), /hidden/);
});

test("one map of classes meets the plots through typed labels", async () => {
  const codes = truth.select("forestType").calc((code) => 10 * code);
  const labels = "10:broadleaf,20:conifer,30:mixed,40:wetland";
  const result = await assess({ maps: { codes }, variable: "forestType", labels });
  assert.equal(result.reports[0].overall, (await accuracy(plots, truth.select("forestType"))).overall);
  assert.match(result.summary(), /codes: the map is right at[^]*The share of each class[^]*wetland/);
  assert.match(result.errorTable.summary(), /Producer's accuracy of each class/);
});

test("a map far larger than the plots' area is estimated around them, or within the mask", async () => {
  const [left, step, , top] = truth.transform;
  const side = (step * truth.width) / 2.2;
  const corner = crop(truth.select(variable), { xmin: left, xmax: left + side, ymin: top - side, ymax: top });
  const few = plots.data.filter(`x < ${left + side} & y > ${top - side}`);
  const hectares = ({ estimates }) => column(estimates.table, "hectares")[0];
  const [cut, masked] = [
    await assess({ plots: few, maps: at("low.tif") }),
    await assess({ plots: few, maps: at("low.tif"), mask: corner }),
  ];
  assert.match(cut.summary(), /the rectangle around the plots/);
  assert.doesNotMatch(masked.summary(), /rectangle/);
  assert.ok(hectares(cut) <= hectares(masked) && hectares(masked) < 1.05e-4 * side ** 2);
});
