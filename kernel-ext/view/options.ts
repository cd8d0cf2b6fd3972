import { is, type Rules } from "../../dsl/common/options";
import { type WorkOptions, workRules } from "../../dsl/common/work";
import { isKnnModel, type KnnModel } from "../../dsl/models/kinds/knn-model";
import type { Extent } from "../../dsl/raster/grids";
import { isArea } from "../../dsl/raster/prepare/crop";
import { isRaster, type Raster } from "../../dsl/raster/raster";
import { YearlyEstimates } from "../../dsl/survey/yearly-estimates";
import { ZoneEstimates } from "../../dsl/survey/zone-estimates";
import { isPoints, type Points } from "../../dsl/table/points";
import { Polygons } from "../../dsl/table/polygons";
import type { ColorOptions } from "../plot/maps/band-layers";
import { rasterRules, type RasterPlotOptions } from "../plot/maps/raster";

/** Polygons, or the estimates for some zones. */
export type ViewedZones = Polygons | ZoneEstimates | YearlyEstimates;

/** Options of `view`. */
export interface ViewOptions extends ColorOptions, WorkOptions, Pick<RasterPlotOptions, "rgb" | "legend"> {
  /** The bands to show, a layer for each, by name or by position from 0. Default: the first 20. */
  bands?: string | number | readonly (string | number)[];
  /** Points to show on top, in any CRS. Default: the plots of a `knn` map. */
  points?: Points;
  /** Polygons to outline, in any CRS, or the estimates for zones. Default: none. */
  polygons?: ViewedZones;
  /** The column that colours the polygons, or else the points; for estimates, a column of their table. Default: none, or `"estimate"`. */
  color?: string;
  /** The part to show: `{ xmin, ymin, xmax, ymax }`, or the extent of a raster, points or polygons. Default: all. */
  extent?: Extent | Raster | Points | Polygons;
  /**
   * `false` leaves out the donor plots of a `knn` map. For a map that was read from a file, give the `model` and the
   * `predictors` that made it. Default: shown for a map that `map`, `mapFiles` or `runStudy` gave.
   */
  donors?: boolean | { model: KnnModel; predictors: Raster };
  /** Opens as if the cell or zone at these coordinates had been clicked. Default: none. */
  select?: readonly [x: number, y: number];
  /** The heading. Default: the name of the first layer. */
  title?: string;
  /** The height in a notebook or a report, in pixels. Default 560. */
  height?: number;
}

export const isZones = is.rule("Polygons, as readPolygons gives, or the result of estimateZones", (value) =>
  [Polygons, ZoneEstimates, YearlyEstimates].some((type) => value instanceof type),
);

const isOrigin = is.rule("{ model, predictors }, with a fitted knn model and a raster", (value) => {
  const { model, predictors } = Object(value) as Record<string, unknown>;
  return isKnnModel.test(model) && isRaster.test(predictors);
});

const { bands, rgb, colors, range, sharedScale, categorical, legend } = rasterRules;

export const viewRules: Rules<ViewOptions> = {
  ...{ bands, rgb, colors, range, sharedScale, categorical, legend },
  ...workRules,
  points: isPoints,
  polygons: isZones,
  color: is.text,
  extent: isArea,
  donors: is.either(is.boolean, isOrigin),
  select: is.rule("[x, y]", (value) => Array.isArray(value) && value.length === 2 && value.every(Number.isFinite)),
  title: is.text,
  height: is.integer(240, 4000),
};
