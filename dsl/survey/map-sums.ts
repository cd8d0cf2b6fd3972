import { range } from "../common/columns";
import { withoutWarnings } from "../common/withheld-warnings";
import type { WorkOptions } from "../common/work";
import { bytesOnThread } from "../estimators/fitted";
import type { Target } from "../estimators/training-data";
import { donorCount } from "../mapping/donors";
import { lazyMap } from "../mapping/map";
import { threadsThatFit } from "../mapping/thread-limit";
import { KnnModel } from "../models/kinds/knn-model";
import { pixelDesignOf } from "../models/maps/map-model";
import type { Model } from "../models/model";
import { sum } from "../numeric/statistics";
import type { Grid } from "../raster/grid";
import { legendFor } from "../raster/legend";
import { cellAt, cellToMap, mapToCell } from "../raster/prepare/placement";
import type { Raster } from "../raster/raster";
import type { Location } from "../table/table";
import { coveredShares } from "../zones/covered";
import { gatherZones } from "../zones/gather";
import { ZoneSums } from "../zones/sums";
import type { Zoning } from "../zones/zoning";
import { maskAround } from "../zones/zones-mask";
import { mapReducer } from "./map-reducer";
import { PlotWeights } from "./plot-weights";
import type { MappedZones, Survey } from "./survey";
import type { Transform } from "./transforms";

/** What a model predicts, and how that is turned back into the variable that is wanted. */
export interface Mapped {
  target: Target;
  transform?: Transform;
}

export interface MapSumsOptions extends WorkOptions {
  mask?: Raster;
  written?: Raster;
  /** Changes the lazy map before it is summed. */
  adapt?(map: Raster): Raster;
}

/** All that one pass over a model's map tells of some zones. */
export interface MapSums {
  zones: MappedZones;
  /** For each variable, its mean in each zone or, for a class, each level's share. */
  means: Float64Array[][];
  /** Whether the map has data in each plot's cell. Only cells near a zone are looked at. */
  isMapped: Uint8Array;
  weights?: PlotWeights;
  /** An even sample of the zones' cells with data. */
  ground: Location;
}

const GROUND_CELLS = 1000;

/** Draws cells evenly from the windows' samples, whose cells stand for different numbers of others. */
function groundOf(samples: readonly Float64Array[], { transform, crs }: Grid): Location {
  const cells = samples.flatMap((sample) => range(sample.length / 3).map((at) => sample.subarray(3 * at, 3 * at + 3)));
  const step = sum(cells.map(([, , weight]) => weight)) / GROUND_CELLS;
  const toMap = cellToMap(transform);
  const drawn: number[][] = [];
  let passed = 0;
  for (const [column, row, weight] of cells)
    for (passed += weight; (drawn.length + 0.5) * step < passed;) drawn.push(toMap(column + 0.5, row + 0.5));
  const [x, y] = [0, 1].map((axis) => Float64Array.from(drawn, (cell) => cell[axis]));
  return { x, y, crs };
}

/**
 * Maps the windows that the zones touch, and keeps only their sums. The plots' `location` is in the raster's CRS.
 * A map of the variables that is already `written` is read instead, and gives no weights.
 */
export async function sumMap(
  model: Model,
  variables: readonly Mapped[],
  raster: Raster,
  zoning: Zoning,
  location: Pick<Location, "x" | "y"> | undefined,
  { mask, written, adapt = (map) => map, ...work }: MapSumsOptions,
): Promise<MapSums> {
  const { fitted, training } = model;
  const { data } = training;
  const donors = model instanceof KnnModel && !written ? donorCount(model.estimator.aggregation) : 0;
  const targets = [...new Set(variables.map(({ target }) => target))];
  const map =
    written ??
    lazyMap(
      { fitted, data, targets },
      pixelDesignOf(training),
      raster,
      donors ? ["response", "donors"] : ["response"],
      mask,
    );

  const toCell = mapToCell(zoning.grid.transform);
  const cells = data.ids.map((_, row) =>
    location ? toCell(location.x[row], location.y[row]).map(cellAt) : [NaN, NaN],
  );
  const [columns, rows] = [0, 1].map((axis) => Float64Array.from(cells, (cell) => cell[axis]));
  const planned = variables.map(({ target, transform }) => ({
    band: targets.indexOf(target),
    isClass: Boolean(target.levels),
    transform,
  }));
  const advice = (band: number): string => `Leave ${variables[band].target.name} out of variables.`;
  const sums = new ZoneSums(
    zoning.ids.length,
    planned.map(({ isClass }) => isClass),
    advice,
  );
  const [isMapped, weights] = [new Uint8Array(cells.length), new PlotWeights(cells.length)];
  const threads = threadsThatFit(work, bytesOnThread(fitted, data), map.bands.length);
  const options = { ...work, threads, task: "Estimating" };
  const samples: Float64Array[] = [];
  const probes = Math.ceil(GROUND_CELLS / zoning.windows.length);
  await gatherZones(
    adapt(map),
    zoning,
    mapReducer,
    { variables: planned, targets: targets.length, donors, columns, rows, probes },
    options,
    ([ofZones, plots, ofPlots, sample]) => {
      samples.push(sample.slice());
      sums.add(ofZones);
      for (const plot of plots) isMapped[plot] = 1;
      weights.addPacked(ofPlots);
    },
  );

  const means = sums.bands.map(({ totals, classes, hectares }, band) => {
    const { levels } = variables[band].target;
    const areas = levels && Array.from(legendFor(levels).pixelValues, (value) => classes.get(value));
    return (areas ?? [totals]).map((amounts) => hectares.map((area, zone) => (amounts?.[zone] ?? 0) / area));
  });
  const counts = sums.hectares.map((_, zone) => Math.max(...sums.bands.map((band) => band.cells[zone])));
  return {
    zones: { ids: zoning.ids, hectares: sums.hectares, cells: counts, ...coveredShares(zoning, sums) },
    means,
    isMapped,
    ground: groundOf(samples, zoning.grid),
    weights: donors ? weights : undefined,
  };
}

/** The plots' weights in the zones that have any `members`. Other cells are not mapped. */
export async function weightsAround(
  model: Model,
  variables: readonly Mapped[],
  raster: Raster,
  zoning: Zoning,
  members: Survey["members"],
  { signal, onProgress, threads }: WorkOptions,
): Promise<PlotWeights | undefined> {
  const sampled = range(members.length).filter((zone) => members[zone].length);
  const options = { signal, onProgress, threads, mask: maskAround({ ...zoning, grid: raster.grid }, sampled) };
  return (await withoutWarnings(() => sumMap(model, variables.slice(0, 1), raster, zoning, undefined, options)))
    .weights;
}
