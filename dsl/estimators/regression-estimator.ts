import { type Columns, range } from "../common/columns";
import type { WorkOptions } from "../common/work";
import { leaveOneOutLinear, leaveOneOutLogistic } from "../numeric/leave-one-out";
import { Qr } from "../numeric/qr";
import { fitLinear, fitLogistic, linearPredictor, logistic, type RegressionFit } from "../numeric/regression";
import type { ImportanceValues } from "./estimator";
import { excludesOthers, type Independence } from "./independence";
import { permutationImportance } from "./permutation";
import { type Outputs, ResponseEstimator } from "./response-estimator";
import type { TrainingData } from "./training-data";

interface Regression {
  coefficients: Float64Array;
  /** Columns that were sums of the others in the fitted rows. The fit says nothing of a row in which one is not. */
  aliases?: { column: number; weights: Float64Array }[];
}

/** Enough folds to leave out each row or group alone in any ordinary table. */
const MOST_FOLDS = 1000;

/** Linear for a number, and logistic for two classes. */
export function fitRegression({ x, responses }: TrainingData, response: number): RegressionFit {
  const { values, levels } = responses[response];
  return levels ? fitLogistic(x, values) : fitLinear(x, values);
}

export class RegressionEstimator extends ResponseEstimator<Regression> {
  constructor(data: TrainingData, coefficients: readonly Float64Array[]) {
    super(
      data,
      coefficients.map((each) => ({ coefficients: each })),
    );
  }

  importance(work: WorkOptions): ImportanceValues {
    return permutationImportance(this.data, (x) => this.estimate(x, this.data.responses).estimates, work);
  }

  protected predictor({ coefficients, aliases = [] }: Regression): (x: Columns) => Outputs {
    return (x) => {
      const values = linearPredictor(x, coefficients, x[0].length);
      for (const { column, weights } of aliases)
        linearPredictor(x, weights, values.length).forEach((implied, row) => {
          if (Math.abs(x[column][row] - implied) > 1e-6 * (1 + Math.abs(implied))) values[row] = NaN;
        });
      return this.isLogistic ? bothClasses(values.map(logistic)) : [values];
    };
  }

  protected independentOutputs(response: number, independence: Independence): Outputs {
    const { x, responses } = this.data;
    if (excludesOthers(independence)) return this.crossValidated(response, independence, { count: MOST_FOLDS }, refit);
    const y = responses[response].values;
    return this.isLogistic ? bothClasses(leaveOneOutLogistic(x, y, independence.work)) : [leaveOneOutLinear(x, y)];
  }

  private get isLogistic(): boolean {
    return this.data.responses[0].levels !== undefined;
  }
}

function bothClasses(second: Float64Array): Outputs {
  return [second.map((probability) => 1 - probability), second];
}

function refit(data: TrainingData): Regression {
  const { coefficients } = fitRegression(data, 0);
  const aliased = range(coefficients.length).filter((column) => Number.isNaN(coefficients[column]));
  const qr = aliased.length ? new Qr(data.x) : undefined;
  return { coefficients, aliases: aliased.map((column) => ({ column, weights: qr!.solve(data.x[column]) })) };
}
