// `npm run test:coverage`: prints the table of docs/api/zones.md, and fails if a coverage is out of bounds,
// or if estimates from scattered plots do not beat the map.
import { mask, matchExtent, matchResolution, readRaster, stack } from "../../dsl";
import { needsShared, shared } from "../support/shared";
import { printDesigns } from "./designs";
import { coverageOf, type Design, simulatedBiomass, SIZES, type World } from "./study";

async function lidarHeight(): Promise<World> {
  const [height, forest, landsat, dem, slope] = await Promise.all(
    ["ALS_metrics_p95", "VLCE_forest_2008", "Landsat_BAP_2008", "DEM", "DEM_slope"].map((name) =>
      readRaster(shared("data/british-columbia/rasters", `${name}.tif`)),
    ),
  );
  const truth = mask(matchExtent(matchResolution(height, forest), forest), forest);
  const predictors = stack([landsat, dem, slope]);
  const known = stack([truth, predictors]).calc(() => 1);
  return { predictors: mask(predictors, known), truth: mask(truth, known) };
}

async function printRow(name: string, worlds: World[], design: Design) {
  const sizes = design.clusters ? ["Quarters"] : Object.keys(SIZES);
  const results = [];
  for (const world of worlds) results.push(await coverageOf(world, design, sizes));
  const cells = Object.keys(SIZES).map((size) => {
    const found = results.flat().filter((result) => result.size === size);
    if (!found.length) return "";
    const mean = (name: string) => found.reduce((sum, result) => sum + result[name], 0) / found.length;
    const isMet = design.clusters
      ? mean("coverage") >= 0.88
      : mean("coverage") >= 0.9 && mean("coverage") <= 0.98 && mean("rmse") < mean("mapRmse");
    if (!isMet) process.exitCode = 1;
    const errors = `${mean("rmse").toPrecision(2)}; ${mean("mapRmse").toPrecision(2)}`;
    return `${(100 * mean("coverage")).toFixed(0)}% (${errors})${isMet ? "" : " **missed**"}`;
  });
  const sample = design.clusters
    ? `${design.clusters} clusters of up to ${design.plots / design.clusters}`
    : design.plots;
  console.log(`| ${[name, sample, ...cells].join(" | ")} |`);
}

async function main() {
  console.log(`| Truth | Plots | ${Object.keys(SIZES).join(" | ")} |\n| --- | --- | --- | --- | --- |`);
  const simulated = [1, 2, 3, 4].map((seed) => simulatedBiomass(seed));
  for (const clusters of [undefined, 30, 10])
    await printRow("Simulated biomass, t/ha", simulated, { plots: 300, clusters, repeats: 40 });
  if (needsShared.skip) return console.error(`The lidar height was left out: ${needsShared.skip}.`);
  const real = [await lidarHeight()];
  await printRow("Lidar height, m", real, { plots: 230, repeats: 160 });
  for (const clusters of [30, 10]) await printRow("Lidar height, m", real, { plots: 300, clusters, repeats: 160 });
}

void main().then(async () => {
  if (!(await printDesigns([1, 2, 3, 4].map((seed) => simulatedBiomass(seed, 100))))) process.exitCode = 1;
});
