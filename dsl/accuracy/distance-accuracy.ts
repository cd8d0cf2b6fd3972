import { pick, range, type Column, type RowId } from "../common/columns";
import { Described } from "../common/described";
import type { Description } from "../common/description";
import { formatNumber } from "../common/description-text";
import { DataError, OptionError } from "../common/errors";
import { checkOptions, checkValue, is } from "../common/options";
import { warn } from "../common/warn";
import { counted, quote } from "../common/wording";
import type { DataFrame, Series } from "../table/danfo";
import { cellsOfList, toFrame } from "../table/frame";
import { coefficientFigures } from "./coefficients";
import { distanceLinks, fitDistanceCurve, type DistanceCurve, type DistanceLink } from "./distance-curve";
import { figureBlock, figureFrame, notes } from "./figures";
import { pairsOf, somePairs } from "./pairs";

interface DistanceRows {
  ids: RowId[];
  distances: Float64Array;
  /** 1 or 0 for a right or wrong class, or the absolute error of a number. */
  outcomes: Float64Array;
  missing: number;
  /** Of the errors. */
  unit?: string;
}

/** How the accuracy of independent predictions changes with the distance to the nearest neighbour. */
export class DistanceAccuracy extends Described {
  /** The variable that was predicted. */
  readonly variable: string;
  /** What is fitted: `correct` (1 or 0) for a class, or the absolute `error` of a number. */
  readonly outcome: "correct" | "error";
  /** The shape of the fit. */
  readonly link: DistanceLink;
  /**
   * Tests for any relation to distance. For a piecewise fit it allows for the search for the breakpoint. That takes 999
   * shuffles, so it is never below 0.001.
   */
  readonly pValue: number;
  /** Whether `pValue` is below 0.05. If not, a map of distance is no map of accuracy. */
  readonly significant: boolean;
  /** The distance at which a piecewise fit bends. */
  readonly breakpoint: number | undefined;
  /** @internal */
  readonly rows: DistanceRows;
  private readonly curve: DistanceCurve;
  private readonly highest: number;
  private warned = false;

  /** @internal */
  constructor(variable: string, outcome: "correct" | "error", link: DistanceLink, rows: DistanceRows) {
    super();
    this.variable = variable;
    this.outcome = outcome;
    this.link = link;
    this.rows = rows;
    this.curve = fitDistanceCurve(rows.distances, rows.outcomes, link);
    this.highest = outcome === "correct" ? 1 : Infinity;
    // With one outcome throughout, a test would only compare rounding errors.
    this.pValue = rows.outcomes.every((value) => value === rows.outcomes[0]) ? NaN : this.curve.pValue;
    this.significant = this.pValue < 0.05;
    this.breakpoint = this.curve.breakpoint;
  }

  /** A row for each training row: `distance`, and `correct` or `error`. */
  get data(): DataFrame {
    const { ids, distances, outcomes } = this.rows;
    return toFrame(
      [
        ["distance", distances],
        [this.outcome, outcomes],
      ],
      ids,
    );
  }

  /** A row for each term: `estimate`, `stdError`, `statistic` and `pValue`. */
  get coefficients(): DataFrame {
    return figureFrame(coefficientFigures(this.curve.terms, this.curve.coefficients));
  }

  /**
   * The chance of the right class (0 to 1), or the expected absolute error (0 or more), at a distance. Warns, once, if
   * the fit is not significant.
   */
  predict(distance: number): number;
  /** The same for each of several distances. */
  predict(distances: Series | ArrayLike<number>): number[];
  predict(distance: number | Series | ArrayLike<number>): number | number[] {
    if (typeof distance !== "number") return distanceList(distance, "predict").map((each) => this.predict(each));
    if (distance < 0) throw new OptionError(`predict: a distance cannot be negative, as ${distance} is.`);
    if (!this.significant && !this.warned) {
      this.warned = true;
      warn(`${this.verdict()} Accuracy predicted from this fit is unreliable.`);
    }
    return this.bounded(this.curve.at(distance));
  }

  /** @internal What `predict` uses, if the link is linear. */
  get line(): Record<"intercept" | "slope" | "highest", number> {
    const [intercept, slope] = this.curve.coefficients.map(({ estimate }) => estimate || 0);
    return { intercept, slope, highest: this.highest };
  }

  /** The fitted curve with its confidence limits (default `level` 0.95): `distance`, `fit`, `lower` and `upper`. */
  band(distances: Series | ArrayLike<number>, options: { level?: number } = {}): DataFrame {
    checkOptions("band", options, { level: is.fraction });
    const list = distanceList(distances, "band");
    const limits = list.map((distance) => this.curve.limits(distance, options.level ?? 0.95));
    return toFrame([
      ["distance", list],
      ["fit", list.map((distance) => this.bounded(this.curve.at(distance)))],
      ["lower", limits.map(([lower]) => this.bounded(lower))],
      ["upper", limits.map(([, upper]) => this.bounded(upper))],
    ]);
  }

  /** @internal */
  describe(): Description {
    const { terms, coefficients, doubts } = this.curve;
    const { ids, missing } = this.rows;
    return {
      title: `${this.variable}: ${this.outcome} ~ distance (${this.link}, ${counted(ids.length, "row")})`,
      blocks: [
        figureBlock(coefficientFigures(terms, coefficients)),
        ...notes(
          this.breakpoint !== undefined &&
            `The breakpoint is at ${formatNumber(this.breakpoint)}. The p-values of the bend and of the whole fit ` +
              "come from repeating its search on shuffled data, and cannot fall below 0.001.",
          this.verdict(),
          missing > 0 && `${counted(missing, "row")} left out, for lack of a distance, a value or a prediction.`,
          ...doubts,
        ),
      ],
    };
  }

  private bounded(value: number): number {
    return Math.min(this.highest, Math.max(0, value));
  }

  private verdict(): string {
    const subject = `The accuracy of ${quote(this.variable)}`;
    if (Number.isNaN(this.pValue)) return `${subject} cannot be related to distance: one of the two never varies.`;
    const relation = this.significant ? "changes significantly" : "does not change significantly";
    return `${subject} ${relation} with distance (p = ${formatNumber(Number(this.pValue.toPrecision(3)))}).`;
  }
}

function distanceList(distances: Series | ArrayLike<number>, caller: string): number[] {
  const cells = cellsOfList(distances, caller).map((cell) => cell ?? NaN);
  const distance = is.rule("a number, 0 or more", (value) => typeof value === "number" && !(value < 0));
  checkValue(caller, "the distances", cells, is.listOf(distance));
  return cells as number[];
}

export function distanceAccuracyOf(
  input: {
    variable: string;
    unit?: string;
    ids: readonly RowId[];
    distances: ArrayLike<number>;
    observed: Column;
    predicted: Column;
  },
  { link = "linear" }: { link?: DistanceLink } = {},
): DistanceAccuracy {
  checkValue("distanceAccuracy", "link", link, is.oneOf(distanceLinks));
  const all = pairsOf({ name: input.variable, ...input });
  const measured = range(all.rows.length).filter((pair) => Number.isFinite(input.distances[all.rows[pair]]));
  const { observed, predicted, levels, rows } = somePairs(all, measured);
  if (link === "logit" && !levels)
    throw new OptionError(
      `distanceAccuracy: the logit link is for classes, and ${quote(input.variable)} is a number. ` +
        'Use "linear" or "piecewise", or write factor() around it in the formula.',
    );
  if (rows.length < 3)
    throw new DataError(`distanceAccuracy needs 3 or more rows with a prediction, but there are ${rows.length}.`);
  return new DistanceAccuracy(input.variable, levels ? "correct" : "error", link, {
    ids: rows.map((row) => input.ids[row]),
    distances: pick(input.distances, rows),
    outcomes: observed.map((seen, pair) => (levels ? +(seen === predicted[pair]) : Math.abs(predicted[pair] - seen))),
    unit: all.unit,
    missing: input.ids.length - rows.length,
  });
}
