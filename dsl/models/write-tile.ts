import { checkValue, is } from "../common/options";
import { withOutputPath } from "../mapping/output-path";
import type { Raster } from "../raster/raster";
import { type MapOptions, mapRules } from "./map-model";
import { isModel, type Model } from "./model";

/** `model.map` with an output file. */
export async function writeTile(
  model: Model,
  raster: Raster,
  out: string,
  options: Omit<MapOptions, "out"> = {},
): Promise<Raster> {
  checkValue("writeTile", "the model", model, isModel);
  checkValue("writeTile", "the output path", out, is.text);
  return model.map(raster, withOutputPath<MapOptions>("writeTile", out, options, mapRules));
}
