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
import { ratio } from "../../accuracy/measures";

/** A reference sample whose strata are a map's classes. */
export interface StratifiedSample {
  classes: readonly string[];
  /** A row for each mapped class and a column for each reference class. */
  counts: readonly (readonly number[])[];
  /** The size of each mapped class, in units of `pixelArea`. */
  pixels: readonly number[];
  /** In hectares, if known. */
  pixelArea?: number;
}

const areaColumns = ["mappedArea", "area", "stdError", "margin", "share"];
const accuracyColumns = ["usersAccuracy", "usersStdError", "producersAccuracy", "producersStdError", "n"];

/** The area of each class and the accuracy of its map, corrected for the map's errors (Olofsson et al. 2014). */
export class AreaEstimate extends Described {
  /** The unit of every area: hectares, or pixels where their size is unknown. */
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
    const { classes, counts, pixels, pixelArea = 1 } = sample;
    const sizes = counts.map((row) => sum(row));
    checkStrata(sample, sizes);
    const total = sum(pixels) * pixelArea;
    // Each cell's share of the whole map, and that share's variance.
    const cells = counts.map((row, mapped) =>
      row.map((count) => {
        const [weight, within] = [pixels[mapped] / sum(pixels), count / sizes[mapped]];
        if (!weight) return { share: 0, variance: 0 };
        return { share: weight * within, variance: (weight ** 2 * within * (1 - within)) / (sizes[mapped] - 1) };
      }),
    );
    const rows = classes.map((_, own) => {
      const share = sum(cells.map((row) => row[own].share));
      const variance = sum(cells.map((row) => row[own].variance));
      const omitted = sum(cells.map((row, mapped) => (mapped === own ? 0 : row[own].variance)));
      const [users, producers] = [ratio(counts[own][own], sizes[own]), ratio(cells[own][own].share, share)];
      return {
        mappedArea: pixels[own] * pixelArea,
        area: share * total,
        stdError: Math.sqrt(variance) * total,
        margin: normalQuantile((1 + level) / 2) * Math.sqrt(variance) * total,
        share,
        usersAccuracy: users,
        usersStdError: Math.sqrt((users * (1 - users)) / (sizes[own] - 1)),
        producersAccuracy: producers,
        producersStdError:
          Math.sqrt((1 - producers) ** 2 * cells[own][own].variance + producers ** 2 * omitted) / share,
        n: sizes[own],
      };
    });
    this.unit = sample.pixelArea === undefined ? "pixels" : "ha";
    this.level = level;
    this.overall = sum(cells.map((row, own) => row[own].share));
    this.overallStdError = Math.sqrt(sum(cells.map((row, own) => row[own].variance)));
    this.sample = sample;
    this.figures = { corner: "class", index: classes, columns: [...areaColumns, ...accuracyColumns], rows };
  }

  /**
   * A row for each class: `mappedArea`; the estimated `area` with its `stdError` and `margin` (the confidence interval
   * is `area` ± `margin`); its `share` of the map; `usersAccuracy`, `usersStdError`, `producersAccuracy`,
   * `producersStdError`; and `n`, the sample points mapped as it.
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
        ...notes("This holds if the points were drawn at random within each mapped class, and did not train the map."),
      ],
    };
  }
}

function checkStrata({ classes, pixels }: StratifiedSample, sizes: readonly number[]): void {
  if (!sum(pixels)) throw new DataError("estimateArea: the map has no pixel with a class.");
  const where = (test: (own: number) => boolean): string => listOf(classes.filter((_, own) => test(own)));
  const unmapped = where((own) => pixels[own] === 0 && sizes[own] > 0);
  if (unmapped)
    throw new DataError(
      `estimateArea: points are mapped as ${unmapped}, which has no pixels. Rows of counts are the mapped classes.`,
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
