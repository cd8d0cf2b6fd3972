import { AbortError, StandinError } from "../common/errors";
import { withoutWarnings } from "../common/withheld-warnings";
import type { WorkOptions } from "../common/work";
import type { Method } from "../estimators/knn-options";
import { METHODS } from "../estimators/methods";
import type { Inputs } from "./inputs/inputs";
import { knn, type KnnOptions, type KnnSpecification } from "../models/kinds/knn";
import { prepareTraining } from "../models/training";
import type { FoldOptions } from "../holdout/fold-plan";
import { tune } from "../validation/tune/tune";
import type { Tuning } from "../validation/tune/tuning";

export interface ModelSettings extends Pick<KnnOptions, "nComponents" | "ntree" | "seed"> {
  /** The space, or `"auto"` to choose it by cross-validation. Default `"euclidean"`, or `"gower"` if a predictor is a class. */
  method?: Method | "auto";
  /** How many neighbours make each prediction. Default 5; `"auto"` chooses it too. */
  k?: number;
}

export const FOLD_COUNT = 5;

export const foldsOf = ({ holdout }: Inputs): FoldOptions => ({ kfold: FOLD_COUNT, ...holdout });

function hasClassPredictor({ formula, table }: Inputs): boolean {
  const { design } = withoutWarnings(() => prepareTraining(formula, table, { coding: "native", needsResponse: true }));
  return design.columns.some(({ levels }) => levels);
}

/** Tries every method that suits the data. What those that lose would warn of concerns no one. */
function tuned(base: KnnSpecification, inputs: Inputs, k: number | undefined, work: WorkOptions): Tuning {
  const options = { ...work, folds: foldsOf(inputs), seed: base.options.seed, check: false };
  const faults: StandinError[] = [];
  const suits = (method: Method): boolean => {
    try {
      tune(base.ntree(2), inputs.table, { ...options, method, k: k ?? 1 });
      return true;
    } catch (error) {
      if (!(error instanceof StandinError) || error instanceof AbortError) throw error;
      faults.push(error);
      return false;
    }
  };
  return withoutWarnings(() => {
    const method = METHODS.filter(suits);
    if (!method.length) throw faults.at(-1);
    return tune(base, inputs.table, { ...options, method, k });
  });
}

export function chooseModel(
  inputs: Inputs,
  { method, k, nComponents, ntree, seed }: ModelSettings,
  work: WorkOptions,
): { specification: KnnSpecification; tuning?: Tuning } {
  const base = knn(inputs.formula, { nComponents, ntree, seed });
  if (method !== "auto")
    return {
      specification: base.with({ method: method ?? (hasClassPredictor(inputs) ? "gower" : "euclidean"), k: k ?? 5 }),
    };
  const tuning = tuned(base, inputs, k, work);
  return { specification: tuning.best, tuning };
}
