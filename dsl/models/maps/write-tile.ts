import { checkValue, is } from "../../common/options";
import { withOutputPath } from "../../mapping/output-path";
import type { Raster } from "../../raster/raster";
import type { RastersByYear } from "../../raster/years";
import { type YearlyMapOptions, yearlyMapRules } from "./map-years";
import { isModel, type Model } from "../model";

/**
 * `model.map` with an output file.
 * @example await writeTile(model, predictors, "map.tif")
 */
export async function writeTile(
  model: Model,
  raster: Raster | RastersByYear,
  out: string,
  options: Omit<YearlyMapOptions, "out"> = {},
): Promise<Raster> {
  checkValue("writeTile", "the model", model, isModel);
  checkValue("writeTile", "the output path", out, is.text);
  return model.map(
    raster as RastersByYear,
    withOutputPath<YearlyMapOptions>("writeTile", out, options, yearlyMapRules),
  );
}
