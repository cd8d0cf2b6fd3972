import { Described } from "../../common/described";
import type { Description } from "../../common/description";
import { formatNumber } from "../../common/description-text";
import { DataError } from "../../common/errors";
import { warn } from "../../common/warn";
import { counted, listOf } from "../../common/wording";
import { normalQuantile } from "../../numeric/distributions";
import { sum } from "../../numeric/statistics";
import type { DataFrame } from "../../table/danfo";
import { confusionFrame } from "../../accuracy/class-tables";
import { figureBlock, figureFrame, notes, type Figures } from "../../accuracy/figures";
import { type ClassShares, sharesOfCounts } from "./class-shares";

/** A reference sample. Its strata are the map's classes, unless it is `designed`. */
export interface StratifiedSample {
  classes: readonly string[];
  /** A row for each mapped class and a column for each reference class. */
  counts: readonly (readonly number[])[];
  /** The size of each mapped class, in units of `pixelArea`. */
  pixels: readonly number[];
  /** In hectares, if known. */
  pixelArea?: number;
  /** The figures by the design that was given, and what to say of it. */
  designed?: { shares: ClassShares; notes: (string | false)[] };
}

const areaColumns = ["mappedArea", "area", "stdError", "margin", "share"];
const accuracyColumns = ["usersAccuracy", "usersStdError", "producersAccuracy", "producersStdError", "n"];

/** The area of each class and the accuracy of its map, corrected for the map's errors (Olofsson et al. 2014). */
export class AreaEstimate extends Described {
  /** The unit of every area: hectares, or cells where their size is unknown. */
  readonly unit: "ha" | "pixels";
  /** The confidence level of `margin`. */
  readonly level: number;
  /** The share of the mapped area whose class is right. */
  readonly overall: number;
  /** The standard error of `overall`. */
  readonly overallStdError: number;
  private readonly sample: StratifiedSample;
  private readonly figures: Figures;

  /** @internal */
  constructor(sample: StratifiedSample, level: number) {
    super();
    const { classes, counts, pixels, pixelArea = 1, designed } = sample;
    const sizes = counts.map((row) => sum(row));
    if (!designed) checkStrata(sample, sizes);
    const total = sum(pixels) * pixelArea;
    const shares = designed?.shares ?? sharesOfCounts(counts, pixels);
    const rows = shares.classes.map(({ share, users, producers }, own) => {
      const shareStdError = Math.sqrt(share.variance);
      return {
        mappedArea: pixels[own] * pixelArea,
        area: share.estimate * total,
        stdError: shareStdError * total,
        margin: normalQuantile((1 + level) / 2) * shareStdError * total,
        share: share.estimate,
        shareStdError,
        areaStdError: shareStdError * total,
        usersAccuracy: users.estimate,
        usersStdError: Math.sqrt(users.variance),
        producersAccuracy: producers.estimate,
        producersStdError: Math.sqrt(producers.variance),
        n: sizes[own],
      };
    });
    this.unit = sample.pixelArea === undefined ? "pixels" : "ha";
    this.level = level;
    this.overall = shares.overall.estimate;
    this.overallStdError = Math.sqrt(shares.overall.variance);
    this.sample = sample;
    this.figures = {
      corner: "class",
      index: classes,
      columns: [...areaColumns, ...accuracyColumns, "shareStdError", "areaStdError"],
      rows,
    };
  }

  /**
   * A row for each class: `mappedArea`; the estimated `area` with its `stdError` and `margin` (the confidence interval
   * is `area` ± `margin`); its `share` of the map; `usersAccuracy`, `usersStdError`, `producersAccuracy`,
   * `producersStdError`; `n`, the sample points mapped as it; `shareStdError`; and `areaStdError`, which is `stdError`.
   */
  get table(): DataFrame {
    return figureFrame(this.figures);
  }

  /** Counts of sample points, with a row for each mapped class and a column for each reference class. */
  get confusion(): DataFrame {
    return confusionFrame(this.sample.classes, this.sample.counts);
  }

  /** @internal */
  describe(): Description {
    const points = counted(sum(this.sample.counts.flat()), "reference point");
    return {
      title: `Area estimate from ${points}`,
      blocks: [
        figureBlock(
          { ...this.figures, columns: areaColumns },
          `Areas in ${this.unit}, with ${formatNumber(100 * this.level)}% margins`,
        ),
        figureBlock({ ...this.figures, columns: accuracyColumns }, "Accuracy"),
        {
          kind: "facts",
          facts: [
            ["Overall accuracy", this.overall],
            ["Its standard error", this.overallStdError],
          ],
        },
        ...notes(
          ...(this.sample.designed?.notes ?? [
            "This holds if the points were drawn at random within each mapped class, and did not train the map.",
          ]),
        ),
      ],
    };
  }
}

export function checkStrata({ classes, pixels }: StratifiedSample, sizes: readonly number[]): void {
  if (!sum(pixels)) throw new DataError("estimateArea: the map has no cell with a class.");
  const where = (test: (own: number) => boolean): string => listOf(classes.filter((_, own) => test(own)));
  const unmapped = where((own) => pixels[own] === 0 && sizes[own] > 0);
  if (unmapped)
    throw new DataError(
      `estimateArea: points are mapped as ${unmapped}, which has no cells. Rows of counts are the mapped classes.`,
    );
  const unsampled = where((own) => pixels[own] > 0 && sizes[own] === 0);
  if (unsampled)
    throw new DataError(
      `estimateArea: no reference point lies where the map has ${unsampled}, so nothing is known of that area. ` +
        "Sample every mapped class, merge it with another, or mask it out.",
    );
  const single = where((own) => sizes[own] === 1);
  if (single) warn(`estimateArea: only one point lies where the map has ${single}. Standard errors need two or more.`);
}
