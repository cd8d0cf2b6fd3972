import type { Window } from "../grid";
import { summaryOfStat, WeightedValues, type WeightedSummary } from "./area-stats";
import { interpolateUsual } from "./bilinear";
import { endCell, firstCell, type Footprints, type ResampleMethod } from "./footprints";
import { cellAt } from "./placement";
import { Votes } from "./votes";

/** Works out cells of the result from source cells. */
export abstract class Gatherer {
  /** Takes in source cells for one cell. They may come in several strips, top first. */
  abstract add(values: Float64Array, strip: Window, footprints: Footprints, cell: number): void;

  /** Gives that cell's value, and starts on the next. */
  abstract take(): number;

  /** Takes that cell's value into the result. */
  store(result: Float64Array, cell: number): void {
    result[cell] = this.take();
  }

  /** Works out a part of a window, whose source is all at hand. `stride` is the window's width. */
  fill(
    result: Float64Array,
    part: Window,
    stride: number,
    values: Float64Array,
    source: Window,
    footprints: Footprints,
  ): void {
    for (let row = part.top; row < part.top + part.height; row++)
      for (let cell = row * stride + part.left, end = cell + part.width; cell < end; cell++) {
        this.add(values, source, footprints, cell);
        this.store(result, cell);
      }
  }
}

/** The share of a source column or row that a footprint covers. */
const covered = (position: number, centre: number, reach: number): number =>
  Math.min(position + 1, centre + reach) - Math.max(position, centre - reach);

const tent = (position: number, centre: number, reach: number): number => reach - Math.abs(position + 0.5 - centre);

class Nearest extends Gatherer {
  private value = NaN;

  add(values: Float64Array, { left, top, width, height }: Window, { x, y }: Footprints, cell: number): void {
    const column = cellAt(x[cell]) - left;
    const row = cellAt(y[cell]) - top;
    if (column >= 0 && row >= 0 && column < width && row < height) this.value = values[row * width + column];
  }

  take(): number {
    const { value } = this;
    this.value = NaN;
    return value;
  }
}

/** A weighted mean of the cells that have data: by distance, or else by the area covered. */
class Average extends Gatherer {
  private readonly centre = new Nearest();
  private sum = 0;
  private weight = 0;

  constructor(private readonly byDistance: boolean) {
    super();
  }

  add(values: Float64Array, strip: Window, footprints: Footprints, cell: number): void {
    const { byDistance } = this;
    const x = footprints.x[cell],
      reachX = footprints.reachX[cell];
    const y = footprints.y[cell],
      reachY = footprints.reachY[cell];
    const left = Math.max(firstCell(x, reachX), strip.left);
    const right = Math.min(endCell(x, reachX), strip.left + strip.width);
    const bottom = Math.min(endCell(y, reachY), strip.top + strip.height);
    let { sum, weight } = this;
    for (let row = Math.max(firstCell(y, reachY), strip.top); row < bottom; row++) {
      const rowWeight = byDistance ? tent(row, y, reachY) : covered(row, y, reachY);
      if (rowWeight <= 0) continue;
      const start = (row - strip.top) * strip.width - strip.left;
      for (let column = left; column < right; column++) {
        const value = values[start + column];
        const share = rowWeight * (byDistance ? tent(column, x, reachX) : covered(column, x, reachX));
        if (share <= 0 || Number.isNaN(value)) continue;
        sum += share * value;
        weight += share;
      }
    }
    this.sum = sum;
    this.weight = weight;
    if (byDistance) this.centre.add(values, strip, footprints, cell);
  }

  take(): number {
    const mean = this.weight ? this.sum / this.weight : NaN;
    this.sum = this.weight = 0;
    // Interpolation must not spread data into the gaps.
    return this.byDistance && Number.isNaN(this.centre.take()) ? NaN : mean;
  }
}

/** An `Average` by distance, with a short cut for the usual cell: one amid four that have data. */
class Bilinear extends Average {
  constructor() {
    super(true);
  }

  override fill(...given: Parameters<Gatherer["fill"]>): void {
    const [result, , , values, source, footprints] = given;
    if (footprints.reachX[0] > 1 || footprints.reachY[0] > 1) return super.fill(...given);
    for (const cell of interpolateUsual(...given)) {
      this.add(values, source, footprints, cell);
      result[cell] = this.take();
    }
  }
}

/** Hands each source cell, with the share of it that is covered, to `found`. */
abstract class ByArea extends Gatherer {
  protected abstract readonly found: { add(value: number, weight: number): void };

  add(values: Float64Array, strip: Window, { x, y, reachX, reachY }: Footprints, cell: number): void {
    const left = Math.max(firstCell(x[cell], reachX[cell]), strip.left);
    const right = Math.min(endCell(x[cell], reachX[cell]), strip.left + strip.width);
    const bottom = Math.min(endCell(y[cell], reachY[cell]), strip.top + strip.height);
    for (let row = Math.max(firstCell(y[cell], reachY[cell]), strip.top); row < bottom; row++) {
      const rowWeight = covered(row, y[cell], reachY[cell]);
      const start = (row - strip.top) * strip.width - strip.left;
      for (let column = left; column < right; column++)
        this.found.add(values[start + column], rowWeight * covered(column, x[cell], reachX[cell]));
    }
  }
}

/** The value that covers most of the cell. Of equals, the one that got there first. */
class Mode extends ByArea {
  protected readonly found = new Votes();

  take(): number {
    return this.found.take();
  }
}

/** Several statistics from one gathering. The first is the cell's value, and the rest go to `others`. */
export class Statistics extends ByArea {
  protected readonly found = new WeightedValues();
  private readonly summaries: WeightedSummary[];

  constructor(
    stats: readonly string[],
    private readonly others: readonly Float64Array[],
  ) {
    super();
    this.summaries = stats.map((stat) => summaryOfStat(stat)!);
  }

  override store(result: Float64Array, cell: number): void {
    if (this.found.count) this.others.forEach((values, at) => (values[cell] = this.summaries[at + 1](this.found)));
    super.store(result, cell);
  }

  take(): number {
    const value = this.found.count ? this.summaries[0](this.found) : NaN;
    this.found.clear();
    return value;
  }
}

export function gathererFor(method: ResampleMethod): Gatherer {
  return { nearest: new Nearest(), bilinear: new Bilinear(), mean: new Average(false), mode: new Mode() }[method];
}
