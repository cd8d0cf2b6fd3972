import { range } from "../../common/columns";
import { DataError, OptionError } from "../../common/errors";
import { asList, checkOptions, checkValue, is, type Rules } from "../../common/options";
import { Random } from "../../common/random";
import { counted } from "../../common/wording";
import type { Specification } from "../../models/specification";
import { mean, sumOfSquares } from "../../numeric/statistics";
import type { Table, TableInput } from "../../table/table";
import { type FoldPredictor, predictFolds, refitting } from "../refit";
import { rmseColumns } from "../rmse-columns";
import { type SampledOptions, sampledRules } from "../sample-options";
import {
  isSpecification,
  predictedByAll,
  prepareValidation,
  scoreOn,
  type ValidationOptions,
  validationRules,
  type ValidationSetup,
} from "../setup";
import { LearningCurve } from "./curve";

export interface LearningCurveOptions extends ValidationOptions, SampledOptions {
  /** The numbers of plots to train on. Default: all that a fold trains on, and up to five halvings of that, down to 20. */
  sizes?: number | readonly number[];
  /** How many times the plots are drawn. Default 5. */
  repeats?: number;
  /** Settles the draws, and the folds unless they have a seed of their own. Default 1. */
  seed?: number;
}

const rules: Rules<LearningCurveOptions> = {
  ...validationRules,
  ...sampledRules,
  sizes: is.oneOrList(is.integer(2)),
  repeats: is.integer(1, 1000),
};

/**
 * Cross-validates a model that is trained on more and more plots, to show what more field work would gain. Every size
 * is tested on the same plots. Training plots are drawn at random, group by group if the folds keep groups together.
 *
 * @example plot(learningCurve(knn("height ~ red + nir").k(5), plots, { sizes: [25, 50, 100, 200] }))
 */
export function learningCurve(
  specification: Specification,
  data: TableInput,
  options: LearningCurveOptions = {},
): LearningCurve {
  checkValue("learningCurve", "the model", specification, isSpecification);
  checkOptions("learningCurve", options, rules);
  const { repeats = 5, seed = 1 } = options;
  const setup = prepareValidation("learningCurve", [specification], data, options);
  const sizes = sizesFor(setup, specification, options.sizes);
  const draws = range(repeats).map((repeat) => drawOf(setup, new Random(seed, repeat + 1)));
  const predictors = sizes.flatMap((size) => draws.map((draw) => trainedOn(size, draw, specification)));
  const predictions = predictFolds(setup, predictors, { ...options, task: "Learning curve", said: setup.warnings });
  const entries = predictedByAll(predictions.flat());
  const rows = sizes.map((n, step) => {
    const own = predictions.slice(step * repeats, (step + 1) * repeats);
    const scores = Float64Array.from(own, (predicted) => scoreOn(setup, predicted, entries));
    const errors = own.map((predicted) => rmseColumns(setup, predicted, entries));
    const rmse = Object.keys(errors[0]).map((name) => [name, mean(errors.map((each) => each[name]))] as const);
    const scoreSd = repeats > 1 ? Math.sqrt(sumOfSquares(scores) / (repeats - 1)) : NaN;
    return { n, score: mean(scores), scoreSd, ...Object.fromEntries(rmse) };
  });
  return new LearningCurve(setup, rows, specification, repeats, setup.tested.length - entries.length);
}

function sizesFor(
  { folds }: ValidationSetup,
  { options }: Specification,
  given: LearningCurveOptions["sizes"],
): number[] {
  const most = folds.reduce((fewest, { train }) => Math.min(fewest, train.length), Infinity);
  const least = Math.max(Math.min(20, most / 4), ((options as { k?: number }).k ?? 1) + 1);
  const usual = range(6).map((halvings) => Math.round(most / 2 ** halvings));
  const sizes = [...new Set(asList(given ?? usual.filter((size) => size >= least || size === most)))].sort(
    (a, b) => a - b,
  );
  if (!sizes.length)
    throw new OptionError("learningCurve: sizes is an empty list. Give some numbers of plots, or leave it out.");
  if (sizes.at(-1)! <= most) return sizes;
  throw new OptionError(
    `learningCurve: a fold has only ${counted(most, "plot")} to train on, as the rest are held out, so sizes cannot ` +
      `include ${sizes.at(-1)}. Give sizes up to ${most}.`,
  );
}

/** Takes the first rows of a part of the table, in one random order of its units. So a size holds every smaller one. */
type Draw = (part: Table, size: number) => Table;

function drawOf({ table, units }: ValidationSetup, random: Random): Draw {
  const unitOf = (row: number): number => units?.[row] ?? row;
  const turns = new Map(
    random.shuffle([...new Set(range(table.rowCount).map(unitOf))]).map((unit, turn) => [unit, turn]),
  );
  const turnOf = new Map(table.ids.map((id, row) => [id, turns.get(unitOf(row))!]));
  return (part, size) => {
    const own = part.ids.map((id) => turnOf.get(id)!);
    const chosen = range(part.rowCount).sort((a, b) => own[a] - own[b]);
    return part.take(chosen.slice(0, size).sort((a, b) => a - b));
  };
}

function trainedOn(size: number, draw: Draw, specification: Specification): FoldPredictor {
  return (train, test, work) => {
    try {
      return refitting(specification)(draw(train, size), test, work);
    } catch (error) {
      if (error instanceof DataError || error instanceof OptionError)
        error.message += ` That was with ${counted(size, "plot")}: give learningCurve larger sizes.`;
      throw error;
    }
  };
}
