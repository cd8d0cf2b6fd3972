// What each thread makes of a window of a model's map.
import { rowsByKey } from "../common/group-by";
import type { Window } from "../raster/grid";
import { WINDOW_SIDE } from "../raster/windows";
import { defineZoneReducer, type ZoneCells } from "../zones/gather";
import { WindowSums } from "../zones/sums";
import { type Transform, undo } from "./transforms";

export interface MapPlan {
  variables: { band: number; isClass: boolean; transform?: Transform }[];
  /** So many bands hold predictions. */
  targets: number;
  /** So many bands of neighbours follow. */
  donors: number;
  /** The cell of each plot; `NaN` for one with no coordinates. */
  columns: Float64Array;
  rows: Float64Array;
  /** The most cells to sample from each window, for the test for clusters. */
  probes: number;
}

/** Only one covered cell in so many can be sampled. It is a prime, so that the sample does not line up with the zones. */
const PROBE_STEP = 13;

/** An even sample of at most `most` of a window's cells. For each: its column, its row, and how many it stands for. */
function evenSample(cells: readonly number[], most: number, { left, top, width }: Window): Float64Array {
  const count = Math.min(most, cells.length);
  const sample = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    const cell = cells[Math.floor(((i + 0.5) * cells.length) / count)];
    sample.set([left + (cell % width), top + Math.floor(cell / width), cells.length / count], 3 * i);
  }
  return sample;
}

/** The hectares that each plot stands for, zone after zone. A thread keeps one for a whole pass. */
class WindowWeights {
  private readonly sums: Float64Array;
  private readonly used: Int32Array;
  /** For each zone: its position, a count of plots, their positions, and their hectares. */
  private packed = new Float64Array(1024);
  private length = 0;

  constructor(plotCount: number) {
    this.sums = new Float64Array(plotCount);
    this.used = new Int32Array(plotCount + 1);
  }

  /** `donors` are the bands of `donorBands`. */
  add(zone: number, { count, at, hectares }: ZoneCells, donors: Float64Array[]): void {
    const { sums, used } = this;
    let found = 0;
    for (const band of donors)
      for (let i = 0; i < count; i++) {
        const donor = band[at[i]];
        const plot = donor | 0;
        const weight = 2 * (donor - plot) * hectares[i];
        if (!(weight > 0)) continue;
        used[found] = plot;
        found += Number(sums[plot] === 0);
        sums[plot] += weight;
      }
    this.pack(zone, found);
  }

  take(): Float64Array {
    const packed = this.packed.slice(0, this.length);
    this.length = 0;
    return packed;
  }

  private pack(zone: number, found: number): void {
    const { sums, used, length: start } = this;
    this.length += 2 + 2 * found;
    if (this.length > this.packed.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.packed);
      this.packed = larger;
    }
    const { packed } = this;
    packed[start] = zone;
    packed[start + 1] = found;
    for (let i = 0; i < found; i++) {
      packed[start + 2 + i] = used[i];
      packed[start + 2 + found + i] = sums[used[i]];
      sums[used[i]] = 0;
    }
  }
}

const squareOf = (column: number, row: number): string =>
  `${Math.floor(column / WINDOW_SIDE)} ${Math.floor(row / WINDOW_SIDE)}`;

/** Gives the zones' sums, the plots whose cells have data, the plots' weights, and a sample of the zones' cells with data. */
export const mapReducer = defineZoneReducer<MapPlan>(
  __filename,
  "mapReducer",
  ({ variables, targets, donors, columns, rows, probes }) => {
    const isClass = variables.map((variable) => variable.isClass);
    const weights = new WindowWeights(columns.length);
    const plotsBySquare = rowsByKey(Array.from(columns, (column, plot) => squareOf(column, rows[plot])));
    const mappedPlots = (bands: Float64Array[], { left, top, width, height }: Window): number[] =>
      (plotsBySquare.get(squareOf(left, top)) ?? []).filter((plot) => {
        const [across, down] = [columns[plot] - left, rows[plot] - top];
        return across < width && down < height && bands.some((band) => !Number.isNaN(band[down * width + across]));
      });
    return (pixels, cover, window) => {
      const predictions = variables.map(({ band, transform }) => undo(pixels[band], transform));
      const ranks = pixels.slice(targets, targets + donors);
      const sums = new WindowSums(predictions, isClass);
      const candidates: number[] = [];
      let next = 0;
      cover((zone, cells) => {
        sums.add(zone, cells);
        if (donors) weights.add(zone, cells, ranks);
        for (; next < cells.count; next += PROBE_STEP)
          if (!Number.isNaN(predictions[0][cells.at[next]])) candidates.push(cells.at[next]);
        next -= cells.count;
      });
      const plots = Float64Array.from(mappedPlots(predictions, window));
      return [sums.packed(), plots, weights.take(), evenSample(candidates, probes, window)];
    };
  },
);
