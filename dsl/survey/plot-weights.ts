import { release } from "../common/release";

/** Some plots, as positions among the training rows, and the hectares that each stands for. */
export interface Weighted {
  plots: Int32Array;
  hectares: Float64Array;
}

/** Each plot's weight in each zone, added up from parts. A zone takes no more memory than a number or two for each plot. */
export class PlotWeights {
  private readonly parts: (Weighted[] | undefined)[] = [];
  private readonly sums: Float64Array;

  constructor(private readonly plotCount: number) {
    this.sums = new Float64Array(plotCount);
  }

  /** For each of some zones: its position, a count of plots, their positions, and their hectares. */
  addPacked(packed: Float64Array): void {
    let total = 0;
    for (let at = 0; at < packed.length; at += 2 + 2 * packed[at + 1]) total += packed[at + 1];
    // Two buffers for each zone would keep the garbage collector busy.
    const [plots, hectares] = [new Int32Array(total), new Float64Array(total)];
    for (let at = 0, to = 0; at < packed.length; at += 2 + 2 * packed[at + 1]) {
      const [start, count] = [at + 2, packed[at + 1]];
      const part = { plots: plots.subarray(to, to + count), hectares: hectares.subarray(to, (to += count)) };
      part.plots.set(packed.subarray(start, start + count));
      part.hectares.set(packed.subarray(start + count, start + 2 * count));
      this.add(packed[at], part);
    }
    release(packed);
  }

  private add(zone: number, part: Weighted): void {
    const parts = (this.parts[zone] ??= []);
    parts.push(part);
    if (parts.reduce((count, { plots }) => count + plots.length, 0) > 2 * this.plotCount)
      this.parts[zone] = [this.of(zone)];
  }

  /** A zone's weighted mean of the plots' values: of `all` that have one, and of the `others` than its `own`. */
  meansOf(zone: number, values: Float64Array, own: readonly number[]): { all: number; others: number } {
    const isOwn = new Set(own);
    let [area, total, otherArea, otherTotal] = [0, 0, 0, 0];
    for (const { plots, hectares } of this.parts[zone] ?? [])
      for (let at = 0; at < plots.length; at++) {
        const amount = hectares[at] * values[plots[at]];
        if (Number.isNaN(amount)) continue;
        area += hectares[at];
        total += amount;
        if (isOwn.has(plots[at])) continue;
        otherArea += hectares[at];
        otherTotal += amount;
      }
    return { all: total / area, others: otherTotal / otherArea };
  }

  /** The plots that have any weight in a zone, in their own order. */
  of(zone: number): Weighted {
    const { sums } = this;
    const used: number[] = [];
    for (const { plots, hectares } of this.parts[zone] ?? [])
      plots.forEach((plot, at) => {
        if (!sums[plot]) used.push(plot);
        sums[plot] += hectares[at];
      });
    const plots = Int32Array.from(used).sort();
    const hectares = Float64Array.from(plots, (plot) => sums[plot]);
    for (const plot of plots) sums[plot] = 0;
    return { plots, hectares };
  }
}
