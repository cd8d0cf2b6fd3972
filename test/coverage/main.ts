// `npm run test:coverage`: prints the tables of docs/api/zones.md, and fails if a coverage is out of bounds,
// or if estimates from scattered plots do not beat the map.
import { mask, matchExtent, matchResolution, readRaster, stack } from "../../dsl";
import { needsShared, shared } from "../support/shared";
import { printChecks } from "./checks";
import { printDesigns } from "./designs";
import { simulatedBiomass, type World } from "./samples";
import { scoreChecks } from "./scores";
import { standChecks } from "./stands";
import { coverageOf, type Design, SIZES } from "./study";
import { warningChecks } from "./warnings";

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
  let areMet = true;
  const cells = Object.keys(SIZES).map((size) => {
    const found = results.flat().filter((result) => result.size === size);
    if (!found.length) return "";
    const mean = (name: string) => found.reduce((sum, result) => sum + result[name], 0) / found.length;
    const isMet = design.clusters
      ? mean("coverage") >= 0.88
      : mean("coverage") >= 0.9 && mean("coverage") <= 0.98 && mean("rmse") < mean("mapRmse");
    areMet &&= isMet;
    const errors = `${mean("rmse").toPrecision(2)}; ${mean("mapRmse").toPrecision(2)}`;
    return `${(100 * mean("coverage")).toFixed(0)}% (${errors})${isMet ? "" : " **missed**"}`;
  });
  const sample = design.clusters
    ? `${design.clusters} clusters of up to ${design.plots / design.clusters}`
    : design.plots;
  console.log(`| ${[name, sample, ...cells].join(" | ")} |`);
  return areMet;
}

const forests = (size: number) => [1, 2, 3, 4].map((seed) => simulatedBiomass(seed, size));

async function printSquares(): Promise<boolean> {
  console.log(`| Truth | Plots | ${Object.keys(SIZES).join(" | ")} |\n| --- | --- | --- | --- | --- |`);
  const met = [];
  for (const clusters of [undefined, 30, 10])
    met.push(await printRow("Simulated biomass, t/ha", forests(200), { plots: 300, clusters, repeats: 40 }));
  if (needsShared.skip) console.error(`The lidar height was left out: ${needsShared.skip}.`);
  else {
    const real = [await lidarHeight()];
    for (const design of [{ plots: 230 }, { plots: 300, clusters: 30 }, { plots: 300, clusters: 10 }])
      met.push(await printRow("Lidar height, m", real, { ...design, repeats: 160 }));
  }
  return met.every(Boolean);
}

/** Name some of these on the command line to print only those. */
const TABLES: Record<string, () => Promise<boolean>> = {
  squares: printSquares,
  stands: () => printChecks("Coverage for the forest's own stands", standChecks(forests(200), 6)),
  designs: () => printDesigns(forests(100)),
  warnings: () => printChecks("Samples with a warning", warningChecks(forests(150), 25)),
  scores: () => printChecks("Coverage of R² with 30 plots", scoreChecks(forests(60), 100)),
};

async function main() {
  const names = process.argv.slice(2);
  for (const name of names.length ? names : Object.keys(TABLES)) {
    if (!TABLES[name]) throw new Error(`There is no table "${name}". Choose from ${Object.keys(TABLES).join(", ")}.`);
    if (!(await TABLES[name]())) process.exitCode = 1;
  }
}

void main();
