import { spawnSync } from "node:child_process";
import path from "node:path";
import { knn, readRaster, stack } from "../../../dsl";
import { noise, rasterOf, scratch } from "../../dsl/raster/support";
import { cliPath } from "../notebooks";

/** Runs the built command. `before` are options of Node itself. */
export const standin = (words, { before = [], ...options } = {}) =>
  spawnSync(process.execPath, [...before, cliPath, ...words], { encoding: "utf8", ...options });

/** A saved model, its rasters, and the map that the library makes of them, in a folder with an awkward name. */
export async function mapJob() {
  const root = scratch();
  const folder = process.platform === "win32" ? "it's é 100%j" : `it's "é" $(touch oops) \`x\` 100%j;`;
  const at = (name = "") => path.join(root(folder), name);
  const [width, height] = [5000, 4];
  await rasterOf(width, height, { dem: noise(width * height, 1) }).write(at("tile/dem.tif"));
  await rasterOf(width, height, { ndvi: noise(width * height, 2) }).write(at("ndvi.tif"));
  const [dem, ndvi] = [3, 4].map((seed) => [...noise(40, seed, false)]);
  const model = knn("type ~ dem + ndvi").fit({ dem, ndvi, type: dem.map((value) => (value > 500 ? "fir" : "pine")) });
  await model.save(at("forest.model"));
  const rasters = await Promise.all([at("tile/dem.tif"), at("ndvi.tif")].map((file) => readRaster(file)));
  await model.map(stack(rasters), { out: at("single.tif"), layers: ["response", "distance"] });
  return { at, words: ["forest.model", "tile", "ndvi.tif", "--layers", "response,distance"] };
}
