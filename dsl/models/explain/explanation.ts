import { figureBlock, figureFrame, type Figures, notes } from "../../accuracy/figures";
import { type Label, range, type RowId } from "../../common/columns";
import { Described } from "../../common/described";
import type { Description } from "../../common/description";
import { dot } from "../../numeric/statistics";
import type { DataFrame } from "../../table/danfo";

/** @internal Each list has an entry for each neighbour, nearest first. */
export interface Evidence {
  /** Such as "row 12". */
  subject: string;
  ids: RowId[];
  areRowNumbers: boolean;
  distances: number[];
  weights: number[];
  /** In a vote on classes, where they differ from `weights`. */
  votes?: number[];
  targets: { name: string; predicted: Label | null; observed?: Label | null; values: (Label | null)[] }[];
  /** A gap is in standard deviations or, for a category, 1 where it differs. */
  predictors: { name: string; own: Label; isCategory: boolean; values: Label[]; gaps: number[] }[];
  notes: string[];
}

/** The neighbours behind one prediction. */
export class Explanation extends Described {
  /** What was predicted, by the variable's name. */
  readonly prediction: Readonly<Record<string, Label | null>>;
  /** @internal */
  readonly evidence: Evidence;

  /** @internal */
  constructor(evidence: Evidence) {
    super();
    this.prediction = Object.fromEntries(evidence.targets.map(({ name, predicted }) => [name, predicted]));
    this.evidence = evidence;
  }

  /**
   * A row for each neighbour, nearest first and indexed by its ID: its `distance`, its `weight`, and its value of each
   * variable. The weights add to 1. Where classes are voted on with other weights, those are in `vote`.
   */
  get neighbors(): DataFrame {
    return figureFrame(this.neighborFigures());
  }

  /**
   * A row for each neighbour, and a column for each predictor: the neighbour's value less the row's own, in standard
   * deviations of the training rows. For a category it is 1 where they differ.
   */
  get differences(): DataFrame {
    const { ids, predictors } = this.evidence;
    return figureFrame(
      figuresOf(
        ids,
        predictors.map(({ name, gaps }) => [name, gaps]),
      ),
    );
  }

  /** @internal The predictors, those in which the neighbours differ most first. */
  get mostDifferent(): Evidence["predictors"] {
    const { predictors, weights } = this.evidence;
    const size = (gaps: number[]): number => dot(weights, gaps.map(Math.abs));
    return [...predictors].sort((a, b) => size(b.gaps) - size(a.gaps));
  }

  /** @internal */
  describe(): Description {
    const { subject, targets, weights } = this.evidence;
    const isKnown = targets.some(({ observed }) => observed !== undefined);
    const outcome = {
      index: isKnown ? ["predicted", "observed"] : ["predicted"],
      columns: targets.map(({ name }) => name),
      rows: [this.prediction, Object.fromEntries(targets.map(({ name, observed }) => [name, observed ?? null]))].slice(
        0,
        isKnown ? 2 : 1,
      ),
    };
    const predictors = this.mostDifferent;
    const rows = predictors.map(({ own, values, gaps, isCategory }) => ({
      here: own,
      neighbours: isCategory ? [...new Set(values)].join(", ") : dot(weights, values as number[]),
      gap: Number(dot(weights, gaps.map(Math.abs)).toFixed(2)),
    }));
    const compared = {
      corner: "predictor",
      index: predictors.map(({ name }) => name),
      columns: ["here", "neighbours", "gap"],
      rows,
    };
    return {
      title: `The neighbours of ${subject}`,
      blocks: [
        ...(targets.length ? [figureBlock(outcome)] : []),
        figureBlock(this.neighborFigures(), "Neighbours"),
        figureBlock(compared, "How they differ, as weighted means", 12),
        ...notes(
          "A gap is an absolute difference, in standard deviations" +
            (predictors.some(({ isCategory }) => isCategory) ? "; for a category, the share that differs." : "."),
          ...this.evidence.notes,
        ),
      ],
    };
  }

  private neighborFigures(): Figures {
    const { ids, distances, weights, votes, targets } = this.evidence;
    const own: Listed[] = [
      ["distance", distances],
      ["weight", weights],
    ];
    if (votes) own.push(["vote", votes]);
    const free = (name: string): string => (own.some(([taken]) => taken === name) ? `${name}.1` : name);
    return figuresOf(ids, [...own, ...targets.map(({ name, values }): Listed => [free(name), values])]);
  }
}

type Listed = [name: string, values: (Label | null)[]];

function figuresOf(ids: RowId[], columns: Listed[]): Figures {
  const rows = range(ids.length).map((row) => Object.fromEntries(columns.map(([name, values]) => [name, values[row]])));
  return { corner: "row", index: ids, columns: columns.map(([name]) => name), rows };
}
