// All that the manual's examples take for granted: some variables, and files of the simulated landscape.
import fs from "node:fs";
import path from "node:path";
import { projectRoot } from "../../kernel-ext/notebooks";
import { scratchFolder } from "../../support/checks";
import { serve } from "../../support/server";

/** A module of the built package, which is what a user has. */
export const built = (name) => require(path.join(projectRoot, "dist", name));

export const library = built("kernel-ext");
const { crop, knn, matchResolution, stack, writeTable } = library;

const landscapes = new Map();

/** Simulates each landscape once, as nearly every page opens with the same one. */
export function simulateLandscape(options = {}) {
  const key = JSON.stringify(options);
  if (!landscapes.has(key)) landscapes.set(key, library.simulateLandscape(options));
  return landscapes.get(key);
}

const SPECTRAL = ["blue", "green", "red", "nir", "swir1", "swir2"];
const MEASURED = ["plotID", "x", "y", "height", "cover", "biomass", "forestType"];

/** For the compiler: the names that `variables` gives, and the kernel's `display`. */
export const DECLARATIONS =
  "const { plots, predictors, truth, stands, trees } = simulateLandscape(); " +
  'const model = knn("height + forestType ~ red + nir + swir1 + elevation + wetness", { k: 5 }).fit(plots); ' +
  "declare function display(value: unknown): Promise<void>;";

export function variables(simulate = simulateLandscape) {
  const landscape = simulate();
  const model = knn("height + forestType ~ red + nir + swir1 + elevation + wetness", { k: 5 }).fit(landscape.plots);
  return { ...landscape, model, simulateLandscape: simulate };
}

/** The plots as a field crew brings them: with no predictors. */
const measured = (plots, more = []) =>
  library.points(plots.data.loc({ columns: [...MEASURED, ...more] }).resetIndex(), { crs: plots.crs });

/** A random sample of the truth, without the cells of the plots. */
function checkedPoints(plots) {
  const taken = new Set(Array.from(plots.x, (x, row) => `${x} ${plots.y[row]}`));
  const { data, x, y, crs } = simulateLandscape({ plots: 600 }).plots;
  const rows = data["forestType"].values.map((forestType, row) => ({ x: x[row], y: y[row], forestType }));
  return library.points(
    rows.filter(({ x, y }) => !taken.has(`${x} ${y}`)),
    { crs },
  );
}

/** The imagery in four pieces, named as Earth Engine names them, and a finer elevation model. */
async function writeExport({ predictors }, to) {
  const [west, , , north] = predictors.transform;
  const offset = (cells) => String(cells).padStart(10, "0");
  for (const row of [0, 100])
    for (const column of [0, 100]) {
      const [xmin, ymax] = [west + 30 * column, north - 30 * row];
      const piece = crop(predictors.select(SPECTRAL), { xmin, xmax: xmin + 3000, ymin: ymax - 3000, ymax });
      await piece.write(to(`export/landsat-${offset(row)}-${offset(column)}.tif`));
    }
  await matchResolution(predictors.select("elevation"), 20).write(to("export/elevation.tif"));
}

/** Three years of imagery, between which old stands are felled, and a third of the plots measured in each. */
async function writeYears({ predictors, truth, stands, plots }, to) {
  const ages = library.rasterize(stands, predictors, { column: "age" });
  const [oldest] = [...stands.data["age"].values].sort((a, b) => b - a);
  const cleared = { blue: 0.06, green: 0.09, red: 0.1, nir: 0.24, swir1: 0.27, swir2: 0.17, biomass: 3 };
  const all = stack([predictors.select(SPECTRAL), truth.select("biomass")]);
  const years = {};
  for (const [step, year] of [2016, 2020, 2024].entries()) {
    const bands = Object.entries(cleared).map(([name, bare]) =>
      stack([all.select(name), ages]).calc(
        (value, age) => (age > oldest * (1 - 0.12 * step) ? 0.2 * value + 0.8 * bare : value),
        { name },
      ),
    );
    await stack(bands.slice(0, -1)).write(to(`landsat-${year}.tif`), { precision: "float32" });
    years[year] = bands.at(-1);
  }
  const { plotID, x, y, biomass } = plots.data;
  // Dealing the plots to the years in order of biomass makes each year's third represent the land.
  const [ids, amounts] = [plotID.values, biomass.values];
  const ranked = [...ids.keys()].sort((a, b) => amounts[a] - amounts[b]);
  const schedule = {
    plotID: ids,
    x: x.values,
    y: y.values,
    year: ids.map((_, row) => 2016 + 4 * (ranked.indexOf(row) % 3)),
  };
  const visits = await library.extractPoints(years, library.points(schedule, { crs: plots.crs }));
  await visits.write(to("visits.gpkg"));
}

/** The simulated plots and trees, under the column names of a national inventory. */
async function writeInventory({ plots, trees }, to) {
  const CN = plots.data["plotID"].values;
  const tables = {
    plots: { CN, COUNTYCD: CN.map((id) => 1 + (id % 3)) },
    design: { CN, stratum: CN.map((id) => (id % 4 ? "forest" : "open")) },
    strata: { stratum: ["forest", "open"], acres: [6000, 2900] },
    trees: {
      PLT_CN: trees["plotID"].values,
      STATUSCD: trees["plotID"].values.map(() => 1),
      VOLCFNET: trees["volume"].values,
      TPA_UNADJ: trees["perHectare"].values,
    },
  };
  for (const [name, table] of Object.entries(tables)) await writeTable(table, to(`inventory/${name}.csv`));
}

/** Writes the files that examples may read. */
export async function writeFiles(folder) {
  const given = variables();
  const { plots, predictors, truth, stands, trees, model } = given;
  const to = (name) => path.join(folder, name);
  await predictors.select(SPECTRAL).write(to("rasters/landsat.tif"));
  await predictors.select(["elevation", "slope", "northness", "wetness"]).write(to("rasters/terrain.tif"));
  await truth.select(["height", "cover"]).write(to("lidar.tif"));
  // Two imperfect maps of height, for the examples that assess downloaded ones.
  for (const [name, formula] of [
    ["glad.tif", "height ~ red + nir"],
    ["eth.tif", "height ~ red + nir + swir1 + elevation"],
  ])
    await library
      .lm(formula)
      .fit(simulateLandscape({ plots: 600 }).plots)
      .map(predictors, { out: to(name) });
  for (const name of ["plots.csv", "plots.gpkg"]) await measured(plots).write(to(name));
  for (const name of ["stands.shp", "stands.gpkg"]) await stands.write(to(name));
  await measured(simulateLandscape({ clusters: 30 }).plots, ["cluster"]).write(to("clusters.gpkg"));
  await checkedPoints(plots).write(to("checked.gpkg"));
  await writeTable(trees, to("trees.csv"));
  await model.save(to("forest.model"));
  await writeExport(given, to);
  await writeYears(given, to);
  await writeInventory(given, to);
}

/** A page's own copy of the files, so that it can rely on nothing that another page wrote. */
export function copyOf(folder) {
  const copy = path.join(copies, String(fs.readdirSync(copies).length));
  fs.cpSync(folder, copy, { recursive: true });
  return copy;
}
const copies = scratchFolder();

/** Serves the files on loopback until `context` ends, and gives their origin. */
export async function serveFolder(context, folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => path.extname(name));
  const bytes = names.map((name) => [`/${name.replaceAll(path.sep, "/")}`, fs.readFileSync(path.join(folder, name))]);
  return (await serve(context, Object.fromEntries(bytes))).origin;
}
