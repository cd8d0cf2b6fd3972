import type { Grid } from "../grid";
import { WINDOW_SIDE } from "../windows";
import { bandsByStep, defineOperation, recipeOf, type Channel, type Recipe, type Step } from "./recipe";
import { recyclePixels, takePixels } from "./spare-pixels";

/** For each of `count` coarse cells from `first`, the fine cell under its centre. */
export function centres(first: number, count: number, fineCount: number, coarseCount: number): Int32Array {
  return Int32Array.from({ length: count }, (_, cell) => Math.floor(((first + cell + 0.5) * fineCount) / coarseCount));
}

/** Some coarse cells, by position, and the fine cells to read for them. */
interface Run {
  start: number;
  end: number;
  from: number;
  count: number;
}

/** Those cells by the square of the fine grid that they lie in. */
function runsOf(cells: Int32Array, fineCount: number): Run[] {
  const squareAt = (position: number): number => cells[position] - (cells[position] % WINDOW_SIDE);
  const starts = [...cells.keys()].filter(
    (position) => position === 0 || squareAt(position) !== squareAt(position - 1),
  );
  return starts.map((start, run) => {
    const from = squareAt(start);
    return { start, end: starts[run + 1] ?? cells.length, from, count: Math.min(WINDOW_SIDE, fineCount - from) };
  });
}

/**
 * A run of only the rows that it needs. A user's function is read a few rows at a time, and each such slice would
 * compute its whole square again. A run that needs nearly all of a full square keeps it, as files are tiled so.
 */
function trimmed(run: Run, rows: Int32Array): Run {
  const [from, last] = [rows[run.start], rows[run.end - 1]];
  return last - from >= 0.9 * WINDOW_SIDE ? run : { ...run, from, count: last - from + 1 };
}

export const thinOp = defineOperation<Grid>(__filename, "thinOp", (grid, [input]) => async (window) => {
  const columns = centres(window.left, window.width, input.grid.width, grid.width);
  const rows = centres(window.top, window.height, input.grid.height, grid.height);
  const results = input.bands.map(() => takePixels(window.width * window.height));
  for (const down of runsOf(rows, input.grid.height).map((run) => trimmed(run, rows)))
    for (const across of runsOf(columns, input.grid.width)) {
      const square = await input.read({ left: across.from, top: down.from, width: across.count, height: down.count });
      square.forEach((fine, band) => {
        const coarse = results[band];
        for (let row = down.start; row < down.end; row++)
          for (let column = across.start; column < across.end; column++)
            coarse[row * window.width + column] =
              fine[(rows[row] - down.from) * across.count + columns[column] - across.from];
      });
      recyclePixels(square);
    }
  return results;
});

/** The same ground in fewer, larger cells. */
export function resizedGrid(grid: Grid, width: number, height: number): Grid {
  const [t, across, down] = [grid.transform, grid.width / width, grid.height / height];
  return {
    width,
    height,
    transform: [t[0], t[1] * across, t[2] * down, t[3], t[4] * across, t[5] * down],
    crs: grid.crs,
  };
}

/** Some bands of a step, on a coarser grid. */
function thinChannels(step: Step, wanted: number[], grid: Grid, isExact: boolean): readonly Channel[] {
  const thin = step.pixelwise
    ? { ...step, grid, inputs: step.inputs.map((input) => thinRecipe(input, grid, isExact)) }
    : !isExact && step.coarser?.(grid);
  if (thin) return wanted.map((band) => ({ step: thin, band }));
  const [coarsest] = [step, ...(isExact ? [] : (step.source?.overviews ?? []))]
    .filter((level) => level.grid.width >= grid.width && level.grid.height >= grid.height)
    .sort((a, b) => a.grid.width - b.grid.width);
  const bands = wanted.map((band) => step.bands[band]);
  const input = { grid: coarsest.grid, bands, channels: wanted.map((band) => ({ step: coarsest, band })) };
  return recipeOf({ operation: thinOp, params: grid, inputs: [input], grid, bands, cost: 0.01 }).channels;
}

/**
 * A raster on a coarser grid, each cell the one under its centre. Unless it `isExact`, it reads a file's overviews where
 * it can, which hold a nearby cell or an average.
 */
export function thinRecipe(recipe: Recipe, { width, height }: Pick<Grid, "width" | "height">, isExact = false): Recipe {
  if (width === recipe.grid.width && height === recipe.grid.height) return recipe;
  const grid = resizedGrid(recipe.grid, width, height);
  const wanted = bandsByStep(recipe);
  const thinned = new Map([...wanted].map(([step, bands]) => [step, thinChannels(step, bands, grid, isExact)]));
  const channels = recipe.channels.map(({ step, band }) => thinned.get(step)![wanted.get(step)!.indexOf(band)]);
  return { grid, bands: recipe.bands, channels };
}

/** A raster subsampled until neither side is over `maxSide`. */
export function thinToFit(recipe: Recipe, maxSide: number): Recipe {
  const sides = [recipe.grid.width, recipe.grid.height];
  const factor = Math.max(1, ...sides.map((side) => side / maxSide));
  const [width, height] = sides.map((side) => Math.max(1, Math.round(side / factor)));
  return thinRecipe(recipe, { width, height });
}
