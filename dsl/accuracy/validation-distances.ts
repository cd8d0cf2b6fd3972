import { Described } from "../common/described";
import type { Description } from "../common/description";
import { adviceFor } from "../common/message";
import { warn } from "../common/warn";
import { roughly } from "../common/wording";
import type { Holdout } from "../holdout/holdout";
import { median, quantiles } from "../numeric/statistics";
import type { DataFrame } from "../table/danfo";
import { figureBlock, figureFrame, type Figures, notes } from "./figures";

/** How far on the ground a map's cells lie from the plots, beside how far the plots that were tested lay from the rest. */
export class ValidationDistances extends Described {
  /** @internal */
  constructor(
    /** From a sample of the raster's cells to the nearest plot: in map units, or metres for longitude and latitude. */
    readonly map: Float64Array,
    /** From each plot to the nearest that was allowed to predict it. */
    readonly validation: Float64Array,
    /** From each plot to the nearest other, as in plain leave-one-out. */
    readonly leaveOneOut: Float64Array,
  ) {
    super();
  }

  /** A row for each of `map`, `validation` and `leaveOneOut`, with the quartiles `lower`, `median` and `upper`. */
  get table(): DataFrame {
    return figureFrame(this.figures());
  }

  /** @internal A sentence if no way of holding plots out came near the map's distances. */
  get shortfall(): string | undefined {
    const [map, validation] = [median(this.map), median(this.validation)];
    if (validation >= 0.6 * map) return undefined;
    return (
      `The raster's cells typically lie ${roughly(map / validation)} times as far from a plot as the held-out plots do, ` +
      `so the figures are still optimistic. ${adviceFor("map-too-far", "Map a smaller area")}, or measure plots in the parts that have none.`
    );
  }

  /** @internal */
  describe(): Description {
    return { title: "Distance to the nearest plot", blocks: [figureBlock(this.figures()), ...notes(this.shortfall)] };
  }

  private figures(): Figures {
    const index = ["map", "validation", "leaveOneOut"] as const;
    const rows = index.map((name) => {
      const [lower, median, upper] = quantiles(this[name], [0.25, 0.5, 0.75]);
      return { lower, median, upper };
    });
    return { corner: "from", index, columns: ["lower", "median", "upper"], rows };
  }
}

/** The distances of `like`, from its buffers or else from the `tests` of its folds. It warns if they fall short. */
export function matchedDistances({ matching, buffer }: Holdout, tests?: number[][]): ValidationDistances | undefined {
  if (!matching) return undefined;
  const tested = tests ? matching.distancesInFolds(tests) : matching.distancesBeyond(buffer!.distance as Float64Array);
  const distances = new ValidationDistances(matching.fromCells, tested, matching.distancesBeyond());
  if (distances.shortfall) warn(distances.shortfall);
  return distances;
}
