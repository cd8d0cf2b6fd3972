import { type Columns, range } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { asList } from "../common/options";
import { counted, matchName, quote, suggestion } from "../common/wording";
import { standardDeviation } from "../numeric/statistics";
import { methodOf, type NeighborOptions } from "./knn-options";
import type { Target, TrainingData } from "./training-data";

// How the responses shape a space: which of them, in what form, and with which predictors and weights.

type Responses = Pick<TrainingData, "ids" | "responses">;

/** Below this standard deviation a column is constant. */
export const LEAST_SPREAD = 1e-10;

function positionAmong(names: string[], name: string, option: string, kind: string): number {
  const bare = names.map((each) => each.replace(/^`(.*)`$/, "$1"));
  const match = matchName(name, names) ?? matchName(name, bare);
  if (match !== undefined) return names.includes(match) ? names.indexOf(match) : bare.indexOf(match);
  throw new OptionError(`knn: ${option} names ${quote(name)}, which is not a ${kind}. ${suggestion(name, bare)}`);
}

export function shapingResponses(responses: readonly Target[], { fitOn }: NeighborOptions): Target[] {
  if (fitOn === undefined) return [...responses];
  const names = responses.map(({ name }) => name);
  const positions = asList(fitOn).map((name) => positionAmong(names, name, "fitOn", "response of the formula"));
  return [...new Set(positions)].map((position) => responses[position]);
}

/** Numbers as they are, and a class as one column of 0 and 1 for each level. */
function asNumbers(responses: readonly Target[]): Float64Array[] {
  return responses.flatMap(({ values, levels }) =>
    levels ? levels.map((_, level) => values.map((code) => Number(code === level))) : [values],
  );
}

/** The columns that `msn` and `msn2` correlate with the predictors. */
export function varyingResponses(data: TrainingData, options: NeighborOptions): Columns {
  return asNumbers(varyingTargets(data, options)).filter(varies);
}

const varies = (values: Float64Array): boolean => standardDeviation(values) >= LEAST_SPREAD;

/** The shaping responses that are not constant. */
export function varyingTargets({ responses }: TrainingData, options: NeighborOptions): Target[] {
  const varying = shapingResponses(responses, options).filter(({ values }) => varies(values));
  if (varying.length) return varying;
  throw new DataError({
    code: "constant-responses",
    text: `The "${methodOf(options)}" method needs a response that varies, and all are constant.`,
    advice: 'Use "euclidean".',
  });
}

/** The columns that `gnn` ordinates. */
export function abundances(data: Responses, options: NeighborOptions): Columns {
  const present = asNumbers(nonNegativeResponses(data, options)).filter((y) => y.some((value) => value > 0));
  if (present.length) return present;
  throw new DataError({
    code: "constant-responses",
    text: '"gnn" needs abundances, and every response is 0 throughout.',
    advice: 'Use "euclidean".',
  });
}

/** The rows that have none of anything. */
export function emptyRows(data: Responses, options: NeighborOptions): number[] {
  const shaping = nonNegativeResponses(data, options);
  if (!shaping.length) return [];
  return range(data.ids.length).filter((row) => shaping.every(({ values, levels }) => !levels && values[row] === 0));
}

function nonNegativeResponses({ ids, responses }: Responses, options: NeighborOptions): Target[] {
  const shaping = shapingResponses(responses, options);
  for (const { name, values } of shaping) {
    const row = values.findIndex((value) => value < 0);
    if (row >= 0)
      throw new DataError(
        `"gnn" treats responses as abundances, but ${quote(name)} is ${values[row]} in row ${quote(ids[row])}. ` +
          'Leave that response out with fitOn, or use "msn".',
      );
  }
  return shaping;
}

/** What the options set for each shaping response's trees. */
export function perResponse(
  data: TrainingData,
  shaping: Target[],
  options: NeighborOptions,
): { subsets?: number[][]; forestWeights?: number[] } {
  return { subsets: predictorSubsets(data, shaping, options), forestWeights: responseWeights(shaping, options) };
}

/** `rfXsubsets` as predictor positions for each shaping response. */
function predictorSubsets(data: TrainingData, shaping: Target[], options: NeighborOptions): number[][] | undefined {
  if (!options.rfXsubsets) return undefined;
  const predictors = data.predictors.map(({ name }) => name);
  const names = shaping.map(({ name }) => name);
  const subsets = shaping.map(() => range(predictors.length));
  for (const [response, chosen] of Object.entries(options.rfXsubsets)) {
    const positions = chosen.map((name) => positionAmong(predictors, name, "rfXsubsets", "predictor in use"));
    subsets[positionAmong(names, response, "rfXsubsets", "response that is used to fit the distance")] = [
      ...new Set(positions),
    ];
  }
  return subsets;
}

/** `forestWeights` in the order of the shaping responses. */
function responseWeights(shaping: Target[], { forestWeights }: NeighborOptions): number[] | undefined {
  if (!forestWeights) return undefined;
  const names = shaping.map(({ name }) => name);
  let weights = Object.values(forestWeights);
  if (!Array.isArray(forestWeights)) {
    const positions = Object.keys(forestWeights).map((name) =>
      positionAmong(names, name, "forestWeights", "response that is used to fit the distance"),
    );
    weights = names.flatMap((_, position) =>
      positions.includes(position) ? [weights[positions.indexOf(position)]] : [],
    );
  }
  if (weights.length !== names.length || !weights.some((weight) => weight > 0))
    throw new OptionError(
      `knn: forestWeights has ${counted(weights.length, "weight")} for ${counted(names.length, "response")}. ` +
        "Give one for each response that is used to fit the distance, and at least one above 0.",
    );
  return weights;
}
