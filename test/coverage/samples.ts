// Landscapes in memory, and the samples that are drawn from them.
import { createRaster, knn, points, type Raster, simulateLandscape } from "../../dsl";
import { range } from "../../dsl/common/columns";
import type { Random } from "../../dsl/common/random";

/** `truth` is one band, with data wherever the predictors have. */
export interface World {
  predictors: Raster;
  truth: Raster;
}

const landscapes = new Map<string, ReturnType<typeof simulateLandscape>>();

/** A simulated landscape, with its `stands` and all its `truths`. Each is simulated once. */
export function simulatedBiomass(seed: number, size = 200) {
  const key = `${seed} ${size}`;
  if (!landscapes.has(key)) landscapes.set(key, simulateLandscape({ seed, size }));
  const { predictors, truth, stands } = landscapes.get(key);
  return { predictors, truth: truth.select("biomass"), truths: truth, stands };
}

export const named = (bands) => Object.fromEntries(bands.map((band, at) => [`b${at}`, band]));

export async function inMemory({ predictors, truth }: World) {
  const actual = await truth.values();
  const bands = await Promise.all(predictors.bands.map((band) => predictors.values(band)));
  const cells = range(actual.length).filter((cell) => Number.isFinite(actual[cell]));
  return { grid: truth.grid, actual, bands, cells, raster: createRaster({ ...truth.grid, bands: named(bands) }) };
}

export function draw(cells: number[], count: number, random: Random): number[] {
  const drawn = new Set<number>();
  while (drawn.size < count) drawn.add(cells[random.below(cells.length)]);
  return [...drawn];
}

/** 200 plots in the richer half and 100 in the poorer, and the options that say so. */
export function richerHalf({ actual, bands, cells }) {
  const ranked = [...cells].sort((a, b) => actual[a] - actual[b]);
  const [poor, rich] = [ranked.slice(0, ranked.length >> 1), ranked.slice(ranked.length >> 1)];
  return {
    design: { strata: "stratum", strataAreas: { poor: poor.length, rich: rich.length } },
    visits: (random: Random) => [
      { actual, bands, stratum: "poor", cells: draw(poor, 100, random) },
      { actual, bands, stratum: "rich", cells: draw(rich, 200, random) },
    ],
  };
}

export const nearest = (k: number) => (formula: string) => knn(formula, { k });

/** Fits to the visits to some cells in each of some states of the landscape. */
export function fitTo({ width, transform: t, crs }, visits, specify: (formula: string) => { fit } = nearest(5)) {
  const rows = visits.flatMap(({ cells, actual, bands, ...columns }) =>
    cells.map((cell) => ({
      x: t[0] + ((cell % width) + 0.5) * t[1],
      y: t[3] + (Math.floor(cell / width) + 0.5) * t[5],
      value: actual[cell],
      ...named(bands.map((band) => band[cell])),
      ...columns,
    })),
  );
  return specify(`value ~ ${Object.keys(named(visits[0].bands)).join(" + ")}`).fit(points(rows, { crs }));
}
