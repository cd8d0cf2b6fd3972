import { counted } from "../../../dsl/common/wording";
import type { Sample } from "../../../dsl/sampling/sample";
import type { RasterFigure } from "../figure";
import { plotRaster, type RasterPlotOptions } from "./raster";

/** The sample's points on its strata. */
export function plotSample({ sample, clusterMap }: Sample, options: RasterPlotOptions): RasterFigure {
  const title = `Sample of ${counted(sample.length, "point")}`;
  return plotRaster(clusterMap, { title, legend: "Stratum", categorical: true, points: sample, ...options });
}
