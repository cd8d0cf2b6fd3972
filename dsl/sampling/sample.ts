import { Described } from "../common/described";
import type { Description } from "../common/description";
import { counted } from "../common/wording";
import { sum } from "../numeric/statistics";
import type { Raster } from "../raster/raster";
import type { DataFrame } from "../table/danfo";
import { frameBlock } from "../table/describe-frame";
import type { Points } from "../table/points";
import { toTable } from "../table/table";
import type { StrataModel } from "./stratify";

/** A stratified random sample of a raster's cells. */
export class Sample extends Described {
  /** @internal */
  constructor(
    /** The centres of the cells, with their `cluster` (from 1) and, unless `xy` was false, `x` and `y`. */
    readonly sample: Points,
    /** The stratum of every cell, in a band named `cluster`. */
    readonly clusterMap: Raster,
    /** The k-means fit. */
    readonly model: StrataModel,
    /** A row for each stratum: its `cells`, their `share` of all, the points `wanted` and the `points` drawn. */
    readonly strata: DataFrame,
  ) {
    super();
  }

  /**
   * The sampling design, as options for `estimateZones`, `estimateArea`, `accuracy` and the rest. The areas are in
   * cells. A stratum too small to be given a point is left out.
   *
   * @example await estimateZones(model, raster, stands, drawn.design)
   */
  get design(): { strata: string; strataAreas: Record<string, number> } {
    const table = toTable(this.strata, "design");
    const [cells, wanted] = ["cells", "wanted"].map((name) => table.column(name).values);
    const areas = table.ids.flatMap((stratum, row) => (wanted[row] ? [[stratum, cells[row]]] : []));
    return { strata: "cluster", strataAreas: Object.fromEntries(areas) };
  }

  /** @internal */
  describe(): Description {
    const { algorithm, bands, centers, sizes, withinSS, totalSS } = this.model;
    const index = centers.map((_, stratum) => stratum + 1);
    const explained = totalSS ? Math.round(100 * (1 - sum(withinSS) / totalSS)) : 0;
    return {
      title: `${counted(this.sample.length, "point")} in ${counted(centers.length, "stratum", "strata")}`,
      blocks: [
        { ...frameBlock(this.strata), corner: "cluster" },
        { kind: "table", title: "Centres", corner: "cluster", columns: bands, index, rows: centers },
        {
          kind: "note",
          text: `K-means (${algorithm}) on ${counted(sum(sizes), "cell")} explains ${explained}% of their variance.`,
        },
      ],
    };
  }
}
