import { categorical, extremes, type Label, pick, range } from "../common/columns";
import { DataError } from "../common/errors";
import { rowsByKey } from "../common/group-by";
import { Random } from "../common/random";
import { counted, listOf, matchName, quote } from "../common/wording";
import type { WorkOptions } from "../common/work";
import { kindOf, type Band } from "../raster/band";
import { requireSameGrid } from "../raster/grids";
import { recyclePixels } from "../raster/operation";
import { eachWindow } from "../raster/pipeline/collect";
import type { Raster } from "../raster/raster";
import { stack } from "../raster/stack";
import { binOf, type Bins, binsFrom, edgesOf } from "./bins";
import { type Factors, factorTest } from "./observations";
import { type NumberSums, type Pairs, pairsOf } from "./pairs";
import { AccuracyReport } from "./report";

const MOST_CLASSES = 1000;
/** The pairs that are kept for a picture. */
const MOST_KEPT = 4000;

/** Gathers one variable, window by window, in a fixed amount of memory. */
interface Census {
  add(observed: Float64Array, predicted: Float64Array): void;
  pairs(): Pairs;
}

function numberCensus(name: string): Census {
  const sums: NumberSums = { errors: 0, sizes: 0, squares: 0, center: 0, spread: 0, products: 0 };
  const random = new Random(1);
  let [n, chance, skip] = [0, 1, 0];
  let kept: [number, number][] = [];
  const keep = (pair: [number, number]): void => {
    if (kept.push(pair) > MOST_KEPT) [kept, chance] = [kept.filter(() => random.next() < 0.75), 0.75 * chance];
    skip = Math.floor(Math.log(1 - random.next()) / Math.log(1 - chance));
  };
  return {
    add(observed, predicted) {
      if ([...extremes(observed), ...extremes(predicted)].some((end, side) => end === (side % 2 ? 1 : -1) * Infinity))
        throw new DataError(`accuracy: ${quote(name)} has an infinite value. Make it no data with calc.`);
      for (let cell = 0; cell < observed.length; cell++) {
        const error = predicted[cell] - observed[cell];
        if (Number.isNaN(error)) continue;
        const step = observed[cell] - sums.center;
        sums.center += step / ++n;
        sums.spread += step * (observed[cell] - sums.center);
        sums.errors += error;
        sums.sizes += Math.abs(error);
        sums.products += step * (error - sums.errors / n);
        sums.squares += error * error;
        if (skip-- <= 0) keep([observed[cell], predicted[cell]]);
      }
    },
    pairs() {
      const [observed, predicted] = [0, 1].map((side) => ({ values: Float64Array.from(kept, (pair) => pair[side]) }));
      return { ...pairsOf({ name, observed, predicted }), census: { n, sums } };
    },
  };
}

/** A census of numbers, with one more for each range of the observed value. */
function binnedCensus(name: string, edges: readonly number[]): Census {
  const [whole, ...parts] = range(edges.length + 2).map(() => numberCensus(name));
  return {
    add(observed, predicted) {
      whole.add(observed, predicted);
      for (const [bin, cells] of rowsByKey(observed.map((value) => binOf(value, edges))))
        parts[bin].add(pick(observed, cells), pick(predicted, cells));
    },
    pairs() {
      const all = whole.pairs();
      const bins = binsFrom(
        parts.map((part) => part.pairs()),
        edges,
      );
      return { ...all, census: { ...all.census!, bins } };
    },
  };
}

/** The edges for a band, which is read once more if they depend on its least and greatest values. */
async function edgesFor(truth: Raster, bins: Bins, work: WorkOptions): Promise<readonly number[]> {
  let ends = extremes([]);
  if (typeof bins !== "object")
    await eachWindow(truth, { ...work, task: "Reading" }, (_, bands) => {
      ends = extremes([...ends, ...extremes(bands[0])].filter(Number.isFinite));
      recyclePixels(bands);
    });
  return edgesOf(bins, ends);
}

/** Classes meet by their labels. A band with no legend is read through the other's. */
function classCensus(name: string, truth: Band, map: Band): Census {
  const counts = new Map<number, Map<number, number>>();
  return {
    add(observed, predicted) {
      for (let cell = 0; cell < observed.length; cell++) {
        if (Number.isNaN(observed[cell] + predicted[cell])) continue;
        const row = counts.get(observed[cell]) ?? counts.set(observed[cell], new Map()).get(observed[cell])!;
        row.set(predicted[cell], (row.get(predicted[cell]) ?? 0) + 1);
      }
      if (counts.size > MOST_CLASSES || [...counts.values()].some(({ size }) => size > MOST_CLASSES))
        throw new DataError(
          `accuracy: ${quote(name)} has more than ${counted(MOST_CLASSES, "class", "classes")}. ` +
            "Make both bands classes, or both numbers; calc gives a band without its legend.",
        );
    },
    pairs() {
      const cells = [...counts].flatMap(([seen, row]) => [...row].map(([told, count]) => [seen, told, count]));
      const [observed, predicted] = [truth.levels ?? map.levels, map.levels ?? truth.levels].map((legend, side) =>
        categorical(cells.map((cell): Label => legend?.get(cell[side]) ?? cell[side])),
      );
      const fraction = cells.flat().find((value) => !Number.isInteger(value));
      if (fraction !== undefined && !truth.levels !== !map.levels)
        throw new DataError(
          `accuracy: ${quote(name)} has classes in one raster and numbers, such as ${fraction}, in the other. Select bands of one kind.`,
        );
      const repeats = Float64Array.from(cells, (cell) => cell[2]);
      const n = repeats.reduce((total, count) => total + count, 0);
      return { ...pairsOf({ name, observed, predicted }), census: { n, repeats } };
    },
  };
}

/** The bands that the rasters share by name, or the only band of each. */
function sharedBands(truth: Raster, map: Raster): [observed: string, predicted: string][] {
  if (truth.bands.length === 1 && map.bands.length === 1) return [[truth.bands[0], map.bands[0]]];
  const shared = map.bands.flatMap((name): [string, string][] => {
    const match = matchName(name, truth.bands);
    return match === undefined ? [] : [[match, name]];
  });
  if (shared.length) return shared;
  throw new DataError(
    `accuracy: the truth (${listOf(truth.bands)}) and the map (${listOf(map.bands)}) have no band in common. ` +
      "Give their bands the same names with rename, or select one band of each.",
  );
}

/** A report on every cell that has data in both rasters. */
export async function accuracyOfRasters(
  truth: Raster,
  map: Raster,
  { factors = false, bins, ...work }: WorkOptions & { factors?: Factors; bins?: Bins },
): Promise<AccuracyReport> {
  requireSameGrid([truth, map], "accuracy");
  const shared = sharedBands(truth, map);
  const names = shared.map(([name]) => name);
  const isFactor = factorTest("accuracy", factors, names);
  const both = stack(
    shared.flatMap(([seen, told], i) => [
      truth.select(seen).rename(`observed${i}`),
      map.select(told).rename(`predicted${i}`),
    ]),
  );
  const censuses: Census[] = [];
  for (const [i, name] of names.entries()) {
    const [seen, told] = both.bandInfo.slice(2 * i);
    if ([seen, told].some((band) => kindOf(band) === "class") || isFactor(name))
      censuses.push(classCensus(name, seen, told));
    else censuses.push(bins ? binnedCensus(name, await edgesFor(truth.select(name), bins, work)) : numberCensus(name));
  }
  const missing = names.map(() => 0);
  await eachWindow(both, { ...work, task: "Comparing" }, (_, bands) => {
    censuses.forEach((census, i) => {
      census.add(bands[2 * i], bands[2 * i + 1]);
      missing[i] += countUnpaired(bands[2 * i], bands[2 * i + 1]);
    });
    recyclePixels(bands);
  });
  const variables = censuses.map((census, i) => {
    const pairs = census.pairs();
    const unit = pairs.levels ? undefined : (both.bandInfo[2 * i].unit ?? both.bandInfo[2 * i + 1].unit);
    return { ...pairs, unit, missing: missing[i] };
  });
  if (!variables.some(({ census }) => census!.n))
    throw new DataError("Accuracy cannot be measured: no cell has data in both rasters.");
  return new AccuracyReport(variables, { title: "Accuracy over every cell", bins });
}

/** Cells with no data in either raster lie outside the map, and are not missed. */
function countUnpaired(observed: Float64Array, predicted: Float64Array): number {
  let count = 0;
  for (let cell = 0; cell < observed.length; cell++)
    if (Number.isNaN(observed[cell]) !== Number.isNaN(predicted[cell])) count++;
  return count;
}
