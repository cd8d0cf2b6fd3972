import { DataError } from "../common/errors";
import { summarisingWarnings, warningOnce } from "../common/withheld-warnings";
import { runWork, type WorkOptions } from "../common/work";
import type { Fold } from "./folds";

export interface FoldRun extends WorkOptions {
  /** The name on the progress bar. */
  task?: string;
  /** The steps of progress in a fold. `predict` calls `advance` between them. */
  steps?: number;
  /** The warnings already given of all rows. With them, the folds give one new warning of each kind; else each once. */
  said?: ReadonlySet<string>;
}

/**
 * The loop behind every fit in folds. It reports progress, keeps the folds from repeating each other's warnings, and
 * names a fold that fails. `predict` must fit with `work`, which keeps the fit's own progress quiet.
 */
export function runFolds<T>(
  folds: readonly Fold[],
  { task = "Cross-validating", steps = 1, said, signal, threads, onProgress }: FoldRun,
  predict: (fold: Fold, work: WorkOptions, advance: () => void) => T,
): T[] {
  const run = (): T[] =>
    runWork(task, folds.length * steps, { signal, onProgress }, (work) =>
      folds.map((fold, position) => {
        try {
          const result = predict(fold, { signal, threads, onProgress: () => {} }, () => work.advance());
          work.advance();
          return result;
        } catch (error) {
          if (error instanceof DataError) error.message = `In fold ${position + 1}: ${error.message}`;
          throw error;
        }
      }),
    );
  return said ? summarisingWarnings(run, said) : warningOnce(run);
}
