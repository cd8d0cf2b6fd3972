import { type Column, type Columns, pick, range } from "../common/columns";
import { Random } from "../common/random";
import { runWork, type WorkOptions } from "../common/work";
import type { Estimate, ImportanceValues } from "./estimator";
import type { TrainingData } from "./training-data";

const SHUFFLES = 5;

/** Names the loss that shuffling raises. */
export function lossName(responses: readonly Column[]): string {
  const names = new Set(responses.map(({ levels }) => (levels ? "error rate" : "mean squared error")));
  return [...names].join(" or ");
}

/** Over the rows that have a prediction. */
function loss(observed: Column, { values }: Estimate): number {
  let [total, count] = [0, 0];
  observed.values.forEach((value, row) => {
    if (Number.isNaN(values[row])) return;
    total += observed.levels ? Number(value !== values[row]) : (value - values[row]) ** 2;
    count++;
  });
  return total / count;
}

/** The rise in each response's loss when one term's values are shuffled among the rows. */
export function permutationImportance(
  data: TrainingData,
  predict: (x: Columns) => Estimate[],
  { seed = 1, ...options }: WorkOptions & { seed?: number },
): ImportanceValues {
  const terms = [...new Set(data.predictors.filter(({ name }) => name !== "(Intercept)").map(({ term }) => term))];
  const losses = (x: Columns): number[] => predict(x).map((estimate, i) => loss(data.responses[i], estimate));
  const before = losses(data.x);
  const rises = data.responses.map(() => new Float64Array(terms.length));
  runWork("Shuffling predictors", terms.length * SHUFFLES, options, (work) => {
    for (let shuffle = 0; shuffle < SHUFFLES; shuffle++) {
      const order = new Random(seed, shuffle).shuffle(range(data.ids.length));
      terms.forEach((term, position) => {
        const shuffled = data.x.map((column, j) => (data.predictors[j].term === term ? pick(column, order) : column));
        losses(shuffled).forEach((after, i) => (rises[i][position] += (after - before[i]) / SHUFFLES));
        work.advance();
      });
    }
  });
  return {
    measure: `Rise in ${lossName(data.responses)} when permuted`,
    predictors: terms,
    byResponse: data.responses.map(({ name }, i) => [name, rises[i]]),
  };
}
