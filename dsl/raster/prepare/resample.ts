import type { Route } from "../../crs/transformer";
import type { Grid, Window } from "../grid";
import { defineOperation, recyclePixels, takePixels, type Reader } from "../operation";
import { footprintsOf, sourceWindow, type Footprints, type Ratios, type ResampleMethod } from "./footprints";
import { gathererFor, Statistics } from "./gatherers";
import { betweenGrids } from "./placement";

interface Resampling {
  grid: Grid;
  /** From the result's CRS to the source's. */
  route: Route;
  method: ResampleMethod;
  ratios: Ratios;
  /** Each band gives one band for each of these, in place of its mean. */
  stats?: readonly string[];
}

/** Most source values, over all bands, that one read may hold. */
const READ_VALUES = 2 ** 20;

function halvesOf(part: Window): Window[] {
  const [start, size] = part.width > part.height ? (["left", "width"] as const) : (["top", "height"] as const);
  const half = part[size] >> 1;
  return [
    { ...part, [size]: half },
    { ...part, [start]: part[start] + half, [size]: part[size] - half },
  ];
}

async function resampleWindow(
  input: Reader,
  window: Window,
  footprints: Footprints,
  { method, stats }: Resampling,
): Promise<Float64Array[]> {
  const results = input.bands.map(() =>
    (stats ?? [method]).map(() => takePixels(window.width * window.height).fill(NaN)),
  );
  const gatherers = results.map(([, ...others]) => (stats ? new Statistics(stats, others) : gathererFor(method)));
  const mostCells = Math.max(2 ** 16, READ_VALUES / input.bands.length);
  const parts = [{ ...window, left: 0, top: 0 }];
  for (let part = parts.pop(); part; part = parts.pop()) {
    const source = sourceWindow(footprints, part, window.width, input.grid);
    if (!source) continue;
    if (source.width * source.height <= mostCells) {
      const bands = await input.read(source);
      for (const [band, values] of bands.entries())
        gatherers[band].fill(results[band][0], part, window.width, values, source, footprints);
      recyclePixels(bands);
    } else if (part.width * part.height > 1) parts.push(...halvesOf(part).reverse());
    else {
      // Even one cell covers too much, so its source comes in strips.
      const cell = part.top * window.width + part.left;
      const [rows, bottom] = [Math.ceil(mostCells / source.width), source.top + source.height];
      for (let top = source.top; top < bottom; top += rows) {
        const strip = { ...source, top, height: Math.min(rows, bottom - top) };
        (await input.read(strip)).forEach((values, band) => gatherers[band].add(values, strip, footprints, cell));
      }
      gatherers.forEach((gatherer, band) => gatherer.store(results[band][0], cell));
    }
  }
  recyclePixels([footprints.x, footprints.y, footprints.reachX, footprints.reachY]);
  return results.flat();
}

export const resampleOp = defineOperation<Resampling>(__filename, "resampleOp", (resampling, [input]) => {
  const { grid, route, method, ratios } = resampling;
  const mapping = betweenGrids(grid, route, input.grid);
  return (window) => resampleWindow(input, window, footprintsOf(window, mapping, method, ratios), resampling);
});
