import { figureBlock, figureFrame, notes, type Figures } from "../../accuracy/figures";
import { scoreText } from "../../accuracy/known-digits";
import { Described } from "../../common/described";
import type { Description } from "../../common/description";
import type { Specification } from "../../models/specification";
import type { DataFrame } from "../../table/danfo";
import { choiceCaveat, chosenScoreNote, heldOutFact, withShortScores } from "../chosen";
import { measureOf, type ValidationSetup } from "../setup";

/** One set of terms on the way. */
export interface Step<Spec> {
  /** Such as "+ dem". */
  change: string;
  terms: readonly string[];
  specification: Spec;
  score: number;
}

export interface Search<Spec> {
  direction: "forward" | "backward";
  steps: Step<Spec>[];
  chosen: Step<Spec>;
  fullScore: number;
  tried: number;
}

/** The predictors that a stepwise search chose, and the way there. */
export class PredictorSelection<Spec extends Specification = Specification> extends Described {
  /** The model with the chosen predictors, ready to `fit`. */
  readonly best: Spec;
  /** The chosen terms; in a forward search, in the order that they were added. */
  readonly predictors: readonly string[];
  /** The score to report: that of the whole search, on rows that had no part in it. `NaN` with `nested: false`. */
  readonly heldOutScore: number;
  /** Their score in the search. Being the best of many, it is optimistic. */
  readonly score: number;
  /** What the scores measure, such as "R²". */
  readonly measure: string;
  /** Whether terms were added or removed. */
  readonly direction: "forward" | "backward";
  /** The step of `table` that was chosen. */
  readonly chosenStep: number;
  private readonly figures: Figures;
  private readonly setup: Pick<ValidationSetup, "scheme" | "caveats">;
  private readonly fullScore: number;
  private readonly tried: number;

  /** @internal */
  constructor(setup: ValidationSetup, search: Search<Spec>, heldOutScore: number) {
    super();
    const { steps, chosen } = search;
    const firstStep = steps[0].change.startsWith("+") ? 1 : 0;
    this.best = chosen.specification.chosen(choiceCaveat("predictors", setup, heldOutScore));
    this.heldOutScore = heldOutScore;
    this.predictors = chosen.terms;
    this.score = chosen.score;
    this.measure = measureOf(setup);
    this.direction = search.direction;
    this.chosenStep = firstStep + steps.indexOf(chosen);
    this.setup = { scheme: setup.scheme, caveats: setup.caveats };
    this.fullScore = search.fullScore;
    this.tried = search.tried;
    this.figures = {
      corner: "step",
      index: steps.map((_, position) => firstStep + position),
      columns: ["change", "predictors", "score"],
      rows: steps.map(({ change, terms, score }) => ({ change, predictors: terms.length, score })),
    };
  }

  /** A row for each step: the `change` made, the number of `predictors` after it, and their `score`. */
  get table(): DataFrame {
    return figureFrame(this.figures);
  }

  /** @internal */
  describe(): Description {
    const facts = [
      ...heldOutFact(this),
      ["Chosen", `${this.best.formula.summary()} (step ${this.chosenStep})`],
      ["Its score in the search", scoreText(this.score)],
      ["With every predictor", scoreText(this.fullScore)],
    ] as const;
    return {
      title: `${this.direction === "forward" ? "Forward" : "Backward"} selection by ${this.measure} (${this.setup.scheme})`,
      blocks: [
        { kind: "facts", facts },
        figureBlock(withShortScores(this.figures)),
        ...notes(chosenScoreNote(this.tried, this.heldOutScore), ...this.setup.caveats),
      ],
    };
  }
}
