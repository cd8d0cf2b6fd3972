import { range } from "../common/columns";
import { MOST_CODES } from "../common/kinds";
import { isFloat } from "./band";
import type { Window } from "./grid";
import { runPass } from "./pipeline/pass";
import { mayHoldCodes, warnIfCodes } from "./prepare/watch-codes";
import type { Raster } from "./raster";
import { overlap, wholeWindow } from "./windows";

/** The sample is taken a few windows at a time, until it has enough cells with data. */
const [SIDE, WINDOWS_AT_ONCE, MOST_WINDOWS, ENOUGH_CELLS] = [64, 4, 64, 30_000];

/** Small windows that spread evenly over a raster, from its middle on. */
function sampleWindow(raster: Raster, turn: number): Window {
  const [left, top] = [raster.width, raster.height].map((side, axis) =>
    Math.max(0, Math.floor(((0.5 + turn * [0.7549, 0.5698][axis]) % 1) * side) - SIDE / 2),
  );
  return overlap({ left, top, width: SIDE, height: SIDE }, wholeWindow(raster));
}

interface Sample {
  distinct: Set<number>;
  count: number;
  /** How many cells equal the one before. */
  repeats: number;
  areWhole: boolean;
}

async function sampleOf(band: Raster, check: () => void): Promise<Sample> {
  const distinct = new Set<number>();
  let [count, repeats, areWhole] = [0, 0, true];
  for (let turn = 0; turn < MOST_WINDOWS && count < ENOUGH_CELLS && areWhole; turn += WINDOWS_AT_ONCE) {
    const windows = range(WINDOWS_AT_ONCE).map((next) => sampleWindow(band, turn + next));
    const pass = { recipe: band.recipe, windows, work: { check, advance: check }, options: { threads: 1 } };
    await runPass<Float64Array>(pass, (_, { bands: [values] }) =>
      values.forEach((value, cell) => {
        if (Number.isNaN(value)) return;
        areWhole &&= Number.isInteger(value);
        distinct.add(value);
        count++;
        if (value === values[cell - 1]) repeats++;
      }),
    );
  }
  return { distinct, count, repeats, areWhole };
}

/** For a verb that averages: warns of each band of numbers that looks like class codes. */
export async function warnOfCodedBands(raster: Raster, verb: string): Promise<void> {
  for (const [at, band] of raster.bandInfo.entries())
    if (mayHoldCodes(band)) warnIfCodes(band, (await sampleOf(raster.select(at), () => {})).distinct, verb);
}

/**
 * Whether a band may hold classes or IDs, whatever its name: whole numbers that are few, or that lie in patches. That
 * is enough to choose a method that is safe for both, but not to warn.
 */
export async function seemsCoded(band: Raster, check: () => void): Promise<boolean> {
  const { distinct, count, repeats, areWhole } = await sampleOf(band, check);
  return count ? areWhole && (distinct.size <= MOST_CODES || repeats >= count / 2) : !isFloat(band.bandInfo[0].type);
}
