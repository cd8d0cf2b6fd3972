import { range } from "../../common/columns";
import { DataError } from "../../common/errors";
import { checkValue, is, type Rules } from "../../common/options";
import { listOf, matchName, quote } from "../../common/wording";
import { bytesOnThread } from "../../estimators/fitted";
import { type DistanceKernel, type DistanceSpace, distanceSpaces } from "../../estimators/pair-distances";
import { selectDesignColumns } from "../../formula/design";
import { joinTo } from "../../mapping/join";
import { type OutputOptions, outputRules, withOutputPath } from "../../mapping/output-path";
import { sharedFitted } from "../../estimators/shared-fitted";
import { lazySiteDistance } from "../../mapping/site-distance";
import { threadsThatFit } from "../../mapping/thread-limit";
import { materialize } from "../../raster/pipeline/materialize";
import { isRaster, type Raster } from "../../raster/raster";
import type { Table } from "../../table/table";
import { isKnnModel, type KnnModel } from "../kinds/knn-model";
import { pixelDesignOf } from "./map-model";
import { checkUnusedInputs } from "../../raster/jobs/unused-inputs";

export interface NnErrMapOptions extends OutputOptions {
  /**
   * Replaces the model's distance. It gets the cell's and the site's coordinates in `space`. `gower` and the tree
   * spaces have no coordinates, so there it gets the predictors. Default: none.
   */
  kernel?: DistanceKernel;
  /** Turns each distance into an error, and the band's name into `error`. Default: none. */
  weight?: (distance: number) => number;
  /** Where to measure. Default `"model"`; `"raw"` is in the predictors' own units. */
  space?: DistanceSpace;
}

const rules: Rules<NnErrMapOptions> = {
  ...outputRules,
  kernel: is.function,
  weight: is.function,
  space: is.oneOf(distanceSpaces),
};

/**
 * The distance from each cell to the plot that `idLayer` names: by the training column of that band's name, else by
 * row ID. `raster` holds the predictors.
 *
 * @example await nnErrMap(model, await model.map(tile, { layers: "id" }), tile)
 */
export async function nnErrMap(
  model: KnnModel,
  idLayer: Raster,
  raster: Raster,
  out?: string | NnErrMapOptions | null,
  options?: NnErrMapOptions,
): Promise<Raster> {
  checkValue("nnErrMap", "the model", model, isKnnModel);
  checkValue("nnErrMap", "the ID layer", idLayer, isRaster);
  checkValue("nnErrMap", "the raster", raster, isRaster);
  const settings = withOutputPath("nnErrMap", out, options, rules);
  const { kernel, weight, space = "model", precision } = settings;
  const { training, fitted } = model;
  const { table, data } = training;

  const ids = idBand(idLayer, table);
  const column = matchName(ids.bands[0], table.names);
  const keys = column === undefined ? table.ids : table.cells(column);
  const join = joinTo(ids.bandInfo[0], keys, `nnErrMap: the band ${quote(ids.bands[0])}`);
  // The sites are given, so the class that chose them is not needed.
  const design = selectDesignColumns(training.design, range(data.x.length));
  const sent = space === "model" ? sharedFitted(fitted, data) : fitted;
  const params = { pixels: pixelDesignOf({ ...training, design }), fitted: sent, data, join, space, kernel, weight };
  const threads = threadsThatFit(settings, bytesOnThread(fitted, data), 1);
  const lazy = lazySiteDistance(params, ids, raster, precision);
  await checkUnusedInputs(settings.out, lazy.recipe, [idLayer.recipe, raster.recipe]);
  return materialize(lazy, {
    ...settings,
    threads,
    task: "Measuring distances",
  });
}

function idBand(raster: Raster, table: Table): Raster {
  const namesRows = (band: string): boolean =>
    table.names.includes(band) && raster.levels(band).size > 0 && new Set(table.cells(band)).size === table.rowCount;
  const name =
    raster.bands.length === 1
      ? raster.bands[0]
      : (raster.bands.find((band) => band === "id1") ?? raster.bands.find(namesRows));
  if (name !== undefined) return raster.select(name);
  throw new DataError(
    `nnErrMap: none of the bands ${listOf(raster.bands)} is clearly the ID layer. Choose it with idLayer.select(name).`,
  );
}
