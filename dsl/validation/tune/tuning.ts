import { figureBlock, figureFrame, notes, type Figures } from "../../accuracy/figures";
import { Described } from "../../common/described";
import type { Description } from "../../common/description";
import { checkValue, is } from "../../common/options";
import type { Method } from "../../estimators/knn-options";
import type { KnnSpecification } from "../../models/kinds/knn";
import type { Aggregate } from "../../neighbors/aggregate";
import type { DataFrame } from "../../table/danfo";
import { choiceCaveat, chosenScoreNote, heldOutFact, withShortScores } from "../chosen";
import { withShortRmse } from "../rmse-columns";
import { byScore, measureOf, type ValidationSetup } from "../setup";

/** One combination of settings, and how it did. */
export interface Trial<Text extends string> {
  method: Method;
  k: number;
  aggregate: Aggregate;
  specification: KnnSpecification<Text>;
  score: number;
  /** By the name of its column. */
  rmse: Record<string, number>;
}

const mostShown = 10;

/** The cross-validated score of every combination of settings that was tried. */
export class Tuning<Text extends string = string> extends Described {
  /** The model with the best settings, ready to `fit`. A tie goes to the one tried first. */
  readonly best: KnnSpecification<Text>;
  /** Its score. Being the best of many, it is optimistic. */
  readonly score: number;
  /** The score to report: each fold is predicted with the settings that the other folds choose. `NaN` for one holdout. */
  readonly heldOutScore: number;
  /** What the scores measure, such as "R²". */
  readonly measure: string;
  private readonly ranked: readonly Trial<Text>[];
  private readonly figures: Figures;
  private readonly setup: Pick<ValidationSetup, "scheme" | "caveats">;

  /** @internal */
  constructor(setup: ValidationSetup, trials: readonly Trial<Text>[], heldOutScore: number) {
    super();
    const ranked = [...trials].sort(byScore);
    const { specification } = ranked[0];
    const caveat = trials.length > 1 ? choiceCaveat("settings", setup, heldOutScore) : undefined;
    // Selecting predictors overestimates accuracy more, and its held-out score is the one to report.
    this.best = specification.chosen(specification.choice ?? caveat);
    this.heldOutScore = heldOutScore;
    this.ranked = ranked;
    this.score = ranked[0].score;
    this.measure = measureOf(setup);
    this.setup = { scheme: setup.scheme, caveats: setup.caveats };
    this.figures = {
      corner: "rank",
      index: ranked.map((_, position) => position + 1),
      columns: ["method", "k", "aggregate", "score", ...Object.keys(ranked[0].rmse)],
      rows: ranked.map(({ method, k, aggregate, score, rmse }) => ({ method, k, aggregate, score, ...rmse })),
    };
  }

  /**
   * A row for each combination, indexed by rank from 1: `method`, `k`, `aggregate`, `score` and, for a number, `rmse`.
   * With several numbers, each has its own, such as `rmse_height`.
   */
  get table(): DataFrame {
    return figureFrame(this.figures);
  }

  /** The model with the best settings for one of the methods that were tried, ready to `fit` or `compare`. */
  bestOf(method: Method): KnnSpecification<Text> {
    checkValue("bestOf", "the method", method, is.oneOf([...new Set(this.ranked.map((trial) => trial.method))]));
    const { specification } = this.ranked.find((trial) => trial.method === method)!;
    return specification === this.ranked[0].specification ? this.best : specification;
  }

  /** @internal */
  describe(): Description {
    const { rows } = this.figures;
    const facts = heldOutFact(this);
    return {
      title: `Tuning by ${this.measure} (${this.setup.scheme})`,
      blocks: [
        ...(facts.length ? [{ kind: "facts", facts } as const] : []),
        figureBlock(withShortScores({ ...this.figures, rows: rows.map(withShortRmse) }), undefined, mostShown),
        ...notes(
          rows.length > 1 && chosenScoreNote(rows.length, this.heldOutScore),
          Number(rows[0].k) > 1 && "The larger k is, the less of the plots' variation the map keeps. See agreement.",
          ...this.setup.caveats,
        ),
      ],
    };
  }
}
