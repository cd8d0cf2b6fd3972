import { runWork, type WorkOptions } from "../../common/work";
import { scoreOn } from "../setup";
import { Bootstrap } from "./bootstrap";
import { Comparison, type Entrant, type Trial } from "./comparison";

export type RankOptions = WorkOptions & { level?: number; resamples?: number; seed?: number };

/** Scores every entrant on the same `entries` of the trial, and on the same resamples of them. */
export function rank<Best, Report>(
  trial: Trial,
  entrants: readonly Entrant<Best, Report>[],
  entries: readonly number[],
  options: RankOptions,
  leftOut?: { count: number; text: string },
): Comparison<Best, Report> {
  const { level = 0.95, resamples = 1000, seed = 1 } = options;
  const contenders = entrants.map((entrant) => ({
    ...entrant,
    score: scoreOn(trial, entrant.predicted, entries),
    resampled: new Float64Array(resamples),
  }));
  const bootstrap = new Bootstrap(trial, entries, level, seed);
  runWork("Resampling", resamples, options, (work) => {
    for (let resample = 0; resample < resamples; resample++) {
      const drawn = bootstrap.resample(resample);
      for (const { predicted, resampled } of contenders) resampled[resample] = scoreOn(trial, predicted, drawn);
      work.advance();
    }
  });
  return new Comparison(trial, contenders, bootstrap, leftOut);
}
