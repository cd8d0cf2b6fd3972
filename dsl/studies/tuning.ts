import { figureBlock, figureFrame, notes, type Figures } from "../accuracy/figures";
import { Described } from "../common/described";
import type { Description } from "../common/description";
import type { Method } from "../estimators/knn-options";
import type { KnnSpecification } from "../models/knn";
import type { Aggregate } from "../neighbors/aggregate";
import type { DataFrame } from "../table/danfo";
import { byScore, chosenScoreCaveat, measureOf, type Study } from "./study";

/** One combination of settings, and how it did. */
export interface Trial<Text extends string> {
  method: Method;
  k: number;
  aggregate: Aggregate;
  specification: KnnSpecification<Text>;
  score: number;
}

const mostShown = 10;

/** The cross-validated score of every combination of settings that was tried. */
export class Tuning<Text extends string = string> extends Described {
  /** The model with the best settings, ready to `fit`. A tie goes to the one tried first. */
  readonly best: KnnSpecification<Text>;
  /** Its score. Being the best of many, it is optimistic. */
  readonly score: number;
  /** What the scores measure, such as "R²". */
  readonly measure: string;
  private readonly figures: Figures;
  private readonly scheme: string;

  /** @internal */
  constructor(study: Study, trials: readonly Trial<Text>[]) {
    super();
    const ranked = [...trials].sort(byScore);
    this.best = ranked[0].specification;
    this.score = ranked[0].score;
    this.measure = measureOf(study);
    this.scheme = study.scheme;
    this.figures = {
      corner: "rank",
      index: ranked.map((_, position) => position + 1),
      columns: ["method", "k", "aggregate", "score"],
      rows: ranked.map(({ method, k, aggregate, score }) => ({ method, k, aggregate, score })),
    };
  }

  /** A row for each combination, indexed by rank from 1: `method`, `k`, `aggregate` and `score`. */
  get table(): DataFrame {
    return figureFrame(this.figures);
  }

  /** @internal */
  describe(): Description {
    const { rows } = this.figures;
    return {
      title: `Tuning by ${this.measure} (${this.scheme})`,
      blocks: [
        figureBlock(this.figures, undefined, mostShown),
        ...notes(
          rows.length > 1 && chosenScoreCaveat(rows.length),
          Number(rows[0].k) > 1 && "The larger k is, the less of the plots' variation the map keeps. See agreement.",
        ),
      ],
    };
  }
}
