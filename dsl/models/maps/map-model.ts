import type { RowId } from "../../common/columns";
import { OptionError } from "../../common/errors";
import { asList, checkOptions, checkValue, is, type Rules } from "../../common/options";
import type { WorkOptions } from "../../common/work";
import { type Applicability, applicabilityOf } from "../../estimators/applicability";
import { bytesOnThread } from "../../estimators/fitted";
import type { Calibration } from "../../estimators/intervals";
import { trainingRange } from "../../mapping/band-watch";
import { type Layer, type LayerRequest, LAYERS, needsTargets, planLayer } from "../../mapping/layers";
import { lazyMap } from "../../mapping/map";
import { type OutputOptions, outputRules } from "../../mapping/output-path";
import type { PixelDesign } from "../../mapping/pixel-predictors";
import { threadsThatFit } from "../../mapping/thread-limit";
import { materialize } from "../../raster/pipeline/materialize";
import type { PassOptions } from "../../raster/pipeline/pass";
import { isRaster, type Raster } from "../../raster/raster";
import { calibrationsOf } from "../predictions/calibration";
import { resolveHoldout } from "../../holdout/holdout";
import { refuseIndependence } from "../predictions/independent";
import type { Model } from "../model";
import { withOrigin } from "./map-origin";
import { type PredictOptions, predictRules } from "../predictions/predict";
import { targetsOf } from "../targets";
import type { Training } from "../training";
import { checkUnusedInputs } from "../../raster/jobs/unused-inputs";

/** Options of `map`. `groups` and `buffer` serve only to calibrate the `interval` and `applicability` layers. */
export interface MapOptions extends OutputOptions, PredictOptions {
  /**
   * What to map, in order. Default `"response"`, or `"id"` for a formula with no response. Giving `interval` or
   * `threshold` adds that layer to the default.
   */
  layers?: Layer | readonly Layer[];
  /** The probability that the `threshold` layer asks of a class. Default 0.5. */
  threshold?: number;
  /** The level of the `interval` layer. Default 0.9. */
  interval?: number;
  /**
   * `"space"` measures the `applicability` layer in the model's own space alone, or in unweighted predictors if it has
   * none, and may accept a cloud or a lake. Default `"predictors"`: weighted by importance for trees, and rejects
   * values far outside the training range.
   */
  applicabilityMethod?: "predictors" | "space";
  /** One band on the same grid. Where it is 0 or has no data, the map has no data. Default: none. */
  mask?: Raster;
  /** Keep finished windows beside `out`, and go on from them after a crash. Default false. */
  resume?: boolean;
  /** Compute only part `"I/N"` of `out`, counting from 1, for `standin merge` to join. Default: all of it. */
  shard?: string;
}

export const mapRules: Rules<MapOptions> = {
  ...predictRules,
  ...outputRules,
  layers: is.oneOrList(is.oneOf(LAYERS)),
  threshold: is.between(0, 1),
  applicabilityMethod: is.oneOf(["predictors", "space"]),
  mask: isRaster,
  resume: is.boolean,
  shard: is.text,
};

export async function mapModel(model: Model, raster: Raster, options: MapOptions): Promise<Raster> {
  const { raster: lazy } = planMap(model, raster, options);
  await checkUnusedInputs(options.out, lazy.recipe, [raster.recipe]);
  const map = await materialize(lazy, { ...options, ...mappingWork(model, options, lazy.bands.length) });
  return withOrigin(map, { model, predictors: raster, variables: options.variables });
}

export function mappingWork(model: Model, options: WorkOptions, bands: number): PassOptions {
  const { fitted, training } = model;
  const { signal, onProgress } = options;
  const threads = threadsThatFit(options, bytesOnThread(fitted, training.data), bands);
  return { signal, onProgress, threads, task: "Mapping" };
}

/** Some layers of a model's map, as a lazy raster. */
export interface PlannedMap {
  raster: Raster;
  /** Some of those layers. All that it gives share one search, if they are computed in one pass. */
  select(layers: Layer | readonly Layer[]): Raster;
  /** The same layers of another raster, with the same calibration. */
  over(raster: Raster, mask?: Raster): Raster;
}

export function planMap(model: Model, raster: Raster, options: MapOptions, plotIds?: readonly RowId[]): PlannedMap {
  checkValue("map", "the raster", raster, isRaster);
  checkOptions("map", options, mapRules);
  const { training, fitted, estimator } = model;
  const { variables, mask, threshold, precision, interval = 0.9 } = options;
  const layers = layersOf(options, training.responses.length > 0);
  if (!layers.includes("interval") && !layers.includes("applicability")) refuseIndependence(options, "map");
  for (const layer of ["interval", "applicability"] as const)
    if (options[`${layer}Method`] && !layers.includes(layer))
      throw new OptionError(`map: ${layer}Method applies only to the "${layer}" layer. Add that to layers.`);

  const targets = layers.some(needsTargets) ? targetsOf(model, variables, "map") : [];
  let calibrations: (Calibration | undefined)[] | undefined;
  let area: Applicability | undefined;
  const request: LayerRequest = {
    fitted,
    data: training.data,
    targets,
    threshold,
    precision,
    plotIds,
    unitOf: (name) => training.table.unitOf(name),
    calibrations: () => (calibrations ??= calibrationsOf(model, targets, { ...options, interval })),
    applicability: () =>
      (area ??= applicabilityOf(
        estimator,
        fitted,
        resolveHoldout(options, training),
        options.applicabilityMethod === "space",
      )),
  };
  const pixels = pixelDesignOf(training);
  const over: PlannedMap["over"] = (predictors, by) => {
    if (by && by.bands.length > 1)
      throw new OptionError("map: the mask has several bands. Choose one with mask.select(name).");
    return lazyMap(request, pixels, predictors, layers, by);
  };
  const lazy = over(raster, mask);
  const namesIn = (layer: Layer): string[] => planLayer(layer, request).map(({ band }) => band.name);
  return { raster: lazy, over, select: (some) => lazy.select(layersOf({ layers: some }, true).flatMap(namesIn)) };
}

/** Asking for an interval or a threshold, and for no layers, asks for that layer too. */
function layersOf({ layers, variables, interval, threshold }: MapOptions, hasResponse: boolean): Layer[] {
  const implied: Layer[] = [hasResponse || variables ? "response" : "id"];
  if (interval !== undefined) implied.push("interval");
  if (threshold !== undefined) implied.push("threshold");
  const chosen = asList(layers ?? implied).map((layer) => (layer === "class" ? "response" : layer));
  if (!chosen.length) throw new OptionError("map: layers is empty. Name at least one.");
  return [...new Set(chosen)];
}

export function pixelDesignOf({ design, table }: Training): PixelDesign {
  const numeric = design.variables.flatMap(({ columns, levels }) => (levels ? [] : columns));
  const ranges = [...new Set(numeric)].flatMap((name) => {
    const cells = table.cells(name);
    return cells.every(Number.isFinite) ? [[name, trainingRange(Float64Array.from(cells as number[]))] as const] : [];
  });
  return { design, ranges: new Map(ranges) };
}
