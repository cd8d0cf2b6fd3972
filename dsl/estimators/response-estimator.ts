import type { Columns } from "../common/columns";
import type { WorkOptions } from "../common/work";
import { batchesOf } from "./batches";
import type { Estimate, Estimates, Estimator, ImportanceValues, Needs } from "./estimator";
import { type FoldSettings, makeFolds } from "./folds";
import type { Independence } from "./independence";
import { runFolds } from "./run-folds";
import { pickRows, subset, type Target, type TrainingData } from "./training-data";

/** One array for a number, or the probabilities of each class. */
export type Outputs = Float64Array[];

/** The most to hold at once, unless they are asked for. */
const MOST_PROBABILITIES = 2 ** 23;

/** An estimator made of one fitted part for each response: all but the nearest-neighbour models. */
export abstract class ResponseEstimator<Part> implements Estimator {
  private readonly predictors = new Map<Part, (x: Columns) => Outputs>();

  constructor(
    readonly data: TrainingData,
    protected readonly parts: readonly Part[],
  ) {}

  protected abstract predictor(part: Part): (x: Columns) => Outputs;
  protected abstract independentOutputs(response: number, independence: Independence): Outputs;
  abstract importance(work: WorkOptions): ImportanceValues;

  estimate(x: Columns, targets: readonly Target[], needs: Needs = {}): Estimates {
    const estimates = targets.map((target) =>
      target.levels && !needs.probabilities
        ? this.winners(target, x)
        : decide(target, this.outputs(this.positionOf(target), x)),
    );
    return { estimates };
  }

  independent(targets: readonly Target[], independence: Independence): Estimates {
    const outputs = (target: Target): Outputs => this.independentOutputs(this.positionOf(target), independence);
    return { estimates: targets.map((target) => decide(target, outputs(target))) };
  }

  protected positionOf(target: Target): number {
    return this.data.responses.findIndex(({ name }) => name === target.name);
  }

  protected outputs(response: number, x: Columns): Outputs {
    const part = this.parts[response];
    if (!this.predictors.has(part)) this.predictors.set(part, this.predictor(part));
    return this.predictors.get(part)!(x);
  }

  /** Predicts each fold's rows of one response from a part that `refit` makes without them. */
  protected crossValidated(
    response: number,
    independence: Independence,
    folds: FoldSettings,
    refit: (data: TrainingData, work: WorkOptions) => Part,
  ): Outputs {
    const data = { ...this.data, responses: [this.data.responses[response]] };
    const all: Outputs = [];
    runFolds(makeFolds(independence, data.ids, folds), independence.work ?? {}, ({ train, test }, work) =>
      this.predictor(refit(subset(data, train), work))(pickRows(data.x, test)).forEach((values, output) => {
        all[output] ??= new Float64Array(data.ids.length);
        test.forEach((row, i) => (all[output][row] = values[i]));
      }),
    );
    return all;
  }

  /** The likeliest classes alone, a few rows at a time: thousands of classes in a whole window would take gigabytes. */
  private winners(target: Target, x: Columns): Estimate {
    const size = Math.ceil(MOST_PROBABILITIES / target.levels!.length);
    const [values, confidence] = [new Float64Array(x[0].length), new Float64Array(x[0].length)];
    batchesOf(x, size).forEach((batch, position) => {
      const decided = decide(target, this.outputs(this.positionOf(target), batch));
      values.set(decided.values, position * size);
      confidence.set(decided.confidence!, position * size);
    });
    return { values, levels: target.levels, confidence };
  }
}

/** Picks the likeliest class. A tie goes to the commoner one in training, and then to the one seen first. */
function decide({ values: observed, levels }: Target, outputs: Outputs): Estimate {
  if (!levels) return { values: outputs[0] };
  const counts = new Float64Array(levels.length);
  for (const code of observed) counts[code]++;
  const preferred = [...new Set(observed)].sort((a, b) => counts[b] - counts[a]);

  const values = new Float64Array(outputs[0].length).fill(NaN);
  const confidence = values.slice();
  for (const code of preferred) {
    const shares = outputs[code];
    for (let row = 0; row < values.length; row++) {
      if (Number.isNaN(shares[row]) || shares[row] <= confidence[row]) continue;
      values[row] = code;
      confidence[row] = shares[row];
    }
  }
  return { values, levels, confidence, probabilities: outputs };
}
