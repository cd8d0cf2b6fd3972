// A small simulated inventory, as files.
import path from "node:path";
import { DataFrame, readInputs, simulateLandscape, writeTable } from "../../../dsl";
import { scratchFolder, withWarnings } from "../../support/checks";

export const land = simulateLandscape({ size: 60, plots: 80 });
export const column = (name, plots = land.plots) => [...plots.data[name].values];
export const folder = scratchFolder();
export const rasters = path.join(folder, "rasters");
export const formula = "height ~ elevation + nir";
export const field = { x: column("x"), y: column("y"), height: column("height") };

export async function writeRasters() {
  for (const name of ["elevation", "nir", "red"])
    await land.predictors.select(name).write(path.join(rasters, `${name}.tif`));
}

let count = 0;

export async function csv(columns) {
  const file = path.join(folder, `plots-${count++}.csv`);
  await writeTable(new DataFrame(columns), file);
  return file;
}

/** Reads some columns as a CSV file of plots. */
export async function read(columns, options = {}) {
  const plots = await csv(columns);
  return (await withWarnings(() => readInputs({ plots, rasters, formula, ...options }))).result;
}
