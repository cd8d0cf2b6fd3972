import type { Figures } from "../accuracy/figures";
import { scoreText } from "../accuracy/known-digits";
import { measureOf, type ValidationSetup } from "./setup";

// What is said of a model that was chosen by its score, which is then partly luck.

export function heldOutFact({ heldOutScore, measure }: { heldOutScore: number; measure: string }): [string, string][] {
  return Number.isNaN(heldOutScore) ? [] : [[`Held-out ${measure}`, scoreText(heldOutScore)]];
}

export function chosenScoreNote(tried: number, heldOutScore: number): string {
  return (
    `The choice was made among ${tried} candidates on these same folds, so its score is optimistic. ` +
    (Number.isNaN(heldOutScore)
      ? "Report its accuracy on plots that were not used to make the choice."
      : "Report the held-out score, from nested cross-validation: the choice was repeated without each fold, and tested on that fold.")
  );
}

/** For the reports of the chosen model. `what` was chosen, such as "predictors". */
export function choiceCaveat(what: string, setup: ValidationSetup, heldOutScore: number): string {
  return (
    `The ${what} were chosen by their score, so these figures, from the same plots, overestimate accuracy.` +
    (Number.isNaN(heldOutScore)
      ? ""
      : ` The held-out ${measureOf(setup)} of that choice is ${scoreText(heldOutScore)}.`)
  );
}

/** Three decimals still tell one try from the next. */
export function withShortScores(figures: Figures): Figures {
  return { ...figures, rows: figures.rows.map((row) => ({ ...row, score: Number(Number(row.score).toFixed(3)) })) };
}
