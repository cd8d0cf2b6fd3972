// Draws many samples from a landscape whose truth is known, and counts how often the intervals for zones hold it.
import { createRaster, estimateZones, knn, points, type Raster, zonal } from "../../dsl";
import { pick, range } from "../../dsl/common/columns";
import { Random } from "../../dsl/common/random";
import { withWarnings } from "../support/checks";
import type { World } from "./samples";

export interface Design {
  plots: number;
  clusters?: number;
  repeats: number;
}

/** Squares of 10 and of 20 cells, at 30 m. */
export const SIZES = { "9 ha": 10, "36 ha": 20, Quarters: 0 };

function squares({ width, height, transform, crs }: Raster, side: number): Raster {
  const [across, down] = side ? [side, side] : [Math.ceil(width / 2), Math.ceil(height / 2)];
  const zone = range(width * height).map(
    (cell) => Math.floor(cell / width / down) * width + Math.floor((cell % width) / across),
  );
  return createRaster({ width, height, transform, crs, bands: { zone } });
}

/** Cells with data, each with its cluster. A cluster is scattered about a random place, and loses what falls off the map. */
function drawCells(
  truth: Float64Array,
  width: number,
  { plots, clusters }: Design,
  random: Random,
): Map<number, number> {
  const cells = new Map<number, number>();
  const [size, spread] = clusters ? [plots / clusters, 0.5 * Math.sqrt(plots / clusters)] : [1, 0];
  for (let cluster = 0; cluster < plots / size;) {
    const [centre, before] = [random.below(truth.length), cells.size];
    for (let plot = 0; plot < size; plot++) {
      const column = (centre % width) + Math.round(spread * random.normal());
      const cell = (Math.floor(centre / width) + Math.round(spread * random.normal())) * width + column;
      if (column >= 0 && column < width && Number.isFinite(truth[cell]) && !cells.has(cell)) cells.set(cell, cluster);
    }
    if (cells.size > before) cluster++;
  }
  return cells;
}

/** For each size of zone: the share whose 95% interval held the truth, and the RMSE of the estimates and of the map. */
export async function coverageOf({ predictors, truth }: World, design: Design, sizes = Object.keys(SIZES)) {
  const { width, transform: t, crs } = truth;
  const actual = await truth.values();
  const bands = await Promise.all(predictors.bands.map((band) => predictors.values(band)));
  const inMemory = createRaster({ ...truth.grid, bands: Object.fromEntries(bands.map((band, i) => [`b${i}`, band])) });
  const trials = [];
  for (const size of sizes) {
    const zones = squares(truth, SIZES[size]);
    const means = (await zonal(truth, zones)).column(truth.bands[0]).values;
    trials.push({ size, zones, means, count: 0, held: 0, squares: 0, mapSquares: 0 });
  }
  for (let repeat = 0; repeat < design.repeats; repeat++) {
    const drawn = drawCells(actual, width, design, new Random(repeat + 1));
    const cells = [...drawn.keys()];
    const table = {
      x: cells.map((cell) => t[0] + ((cell % width) + 0.5) * t[1]),
      y: cells.map((cell) => t[3] + (Math.floor(cell / width) + 0.5) * t[5]),
      value: pick(actual, cells),
      ...Object.fromEntries(bands.map((band, i) => [`b${i}`, pick(band, cells)])),
    };
    const model = knn(`value ~ ${inMemory.bands.join(" + ")}`, { k: 5 }).fit(points(table, { crs }));
    const options = { groups: design.clusters ? [...drawn.values()] : undefined, threads: 1 };
    for (const trial of trials) {
      const { result } = await withWarnings(() => estimateZones(model, inMemory, trial.zones, options));
      result.content.measures[0].zones.forEach(({ estimate, lower, upper, mapMean }, zone) => {
        const mean = trial.means[zone];
        if (Number.isNaN(mean)) return;
        trial.count++;
        // A zone with no interval counts as a miss.
        trial.held += Number(lower <= mean && mean <= upper);
        trial.squares += (estimate - mean) ** 2;
        trial.mapSquares += (mapMean - mean) ** 2;
      });
    }
  }
  return trials.map(({ size, count, held, squares, mapSquares }) => ({
    size,
    coverage: held / count,
    rmse: Math.sqrt(squares / count),
    mapRmse: Math.sqrt(mapSquares / count),
  }));
}
