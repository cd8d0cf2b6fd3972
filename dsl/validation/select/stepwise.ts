import { DataError, OptionError } from "../../common/errors";
import { asList } from "../../common/options";
import { matchName, quote, suggestion } from "../../common/wording";
import type { WorkOptions } from "../../common/work";
import { resolveFormula } from "../../formula/resolve";
import type { KnnOptions } from "../../models/kinds/knn";
import type { Specification } from "../../models/specification";
import { predictFolds, refitting, type FoldPredictor } from "../refit";
import type { Search, Step } from "./selection";
import { byScore, predictedByAll, scoreOn, type ValidationSetup } from "../setup";

export interface StepwiseOptions {
  /** `"forward"` adds the most useful term at each step; `"backward"` removes the least useful. Default `"forward"`. */
  direction?: "forward" | "backward";
  /** Terms that always stay. Default: none. */
  keep?: string | readonly string[];
  /** The choice is the fewest terms whose score is within this of the best. Default 0.005. */
  tolerance?: number;
  /** The search stops after this many steps that did not change the choice. Default 3. */
  patience?: number;
}

/** A search among the terms `all`, ready to be run on any folds. */
export function stepwise(
  specification: Specification,
  all: readonly string[],
  { keep = [], direction = "forward", tolerance = 0.005, patience = 3 }: StepwiseOptions,
): (setup: ValidationSetup, work: WorkOptions) => Search<Specification> {
  const settings = { all, kept: keptTerms(all, keep), direction, tolerance, patience };
  return (setup, work) => search(setup, specification, settings, work);
}

type Settings = Required<Omit<StepwiseOptions, "keep">> & Record<"all" | "kept", readonly string[]>;

function search(
  setup: ValidationSetup,
  specification: Specification,
  { all, kept, direction, tolerance, patience }: Settings,
  options: WorkOptions,
): Search<Specification> {
  // Every set is scored on the rows that the full model can predict, so that dropping hard rows earns nothing.
  const [full] = predictFolds(setup, [refitting(specification)], { ...options, task: "Trying every predictor" });
  const entries = predictedByAll(full);
  const fullScore = scoreOn(setup, full, entries);
  const steps: Step<Specification>[] = [];
  let tried = 0;
  const takeBest = (moves: { change: string; terms: readonly string[] }[]): void => {
    const models = moves.map(({ terms }) => withTerms(specification, setup, terms));
    const task = `Selecting predictors, step ${steps.length + 1}`;
    const predictions = predictFolds(
      setup,
      models.map((model) => leniently(model, setup)),
      { ...options, task },
    );
    const scored = predictions.map((predicted, i) => {
      const complete = predicted.every((values) => entries.every((entry) => !Number.isNaN(values[entry])));
      return { ...moves[i], specification: models[i], score: complete ? scoreOn(setup, predicted, entries) : NaN };
    });
    steps.push(scored.sort(byScore)[0]);
    tried += moves.length;
  };

  if (direction === "backward")
    steps.push({ change: "all", terms: all, specification: withTerms(specification, setup, all), score: fullScore });
  else if (kept.length) takeBest([{ change: "kept", terms: kept }]);
  while (!steps.length || steps.length - 1 - steps.indexOf(choice(steps, tolerance)) < patience) {
    const terms = steps.at(-1)?.terms ?? [];
    const moves =
      direction === "forward"
        ? all.filter((term) => !terms.includes(term)).map((term) => ({ change: `+ ${term}`, terms: [...terms, term] }))
        : terms
            .filter((term) => terms.length > 1 && !kept.includes(term))
            .map((term) => ({ change: `- ${term}`, terms: terms.filter((other) => other !== term) }));
    if (!moves.length) break;
    takeBest(moves);
  }
  return { direction, steps, chosen: choice(steps, tolerance), fullScore, tried };
}

/** The fewest terms within `tolerance` of the best score. */
function choice<Spec>(steps: readonly Step<Spec>[], tolerance: number): Step<Spec> {
  const [best] = [...steps].sort(byScore);
  const near = steps.filter(({ score }) => score >= best.score - tolerance);
  return near.reduce((fewest, step) => (step.terms.length < fewest.terms.length ? step : fewest), best);
}

function keptTerms(all: readonly string[], keep: string | readonly string[]): string[] {
  const terms = asList(keep).map((name) => {
    const term = matchName(name, all) ?? matchName(`\`${name}\``, all);
    if (term !== undefined) return term;
    throw new OptionError(
      `selectPredictors: keep names ${quote(name)}, which is not a term of the model. ${suggestion(name, all)}`,
    );
  });
  return [...new Set(terms)];
}

function withTerms(specification: Specification, { table }: ValidationSetup, terms: readonly string[]): Specification {
  const { responses, intercept } = resolveFormula(specification.formula, table.names);
  const text = `${responses.map(({ label }) => label).join(" + ")} ~ ${terms.join(" + ")}${intercept ? "" : " - 1"}`;
  const { mtry = 0, nComponents = 0 } = specification.options as KnnOptions;
  return specification.withFormula(text).with({
    ...(mtry > terms.length && { mtry: terms.length }),
    ...(nComponents > terms.length && { nComponents: terms.length }),
  });
}

/** Some sets cannot be fitted in some fold, as when their only term is constant there. Those sets lose. */
function leniently(specification: Specification, { observed }: ValidationSetup): FoldPredictor {
  return (train, test, work) => {
    try {
      return refitting(specification)(train, test, work);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      return [observed.map((response) => ({ ...response, values: new Float64Array(test.rowCount).fill(NaN) }))];
    }
  };
}
