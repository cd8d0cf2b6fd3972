// Functions that give one value for each group. As in R, one missing value makes the result missing, unless `na.rm = TRUE`.
import { extremes, type Column, type Label } from "../../common/columns";
import { warn } from "../../common/warn";
import { dot, mean, median, quantile, quantiles, standardDeviation, sum, variance } from "../../numeric/statistics";
import type { Numbers } from "../arithmetic";
import { numberList, setting, type Call, type Evaluator, type ExpressionFunction, type Functions } from "../evaluator";
import { groupStarts, repeated } from "../groups";
import { isLogical, LOGICAL } from "../labels";

type Statistic = (...columns: Numbers[]) => number;

/** A statistic of each group's part of some columns. `na.rm` drops the rows where the first is missing. */
function byGroup(columns: Numbers[], { given }: Call, { groups, rows }: Evaluator, statistic: Statistic): Numbers {
  const { of, count } = groups;
  const dropsMissing = setting(given["na.rm"] ?? given.na_rm, rows, 0) !== 0;
  const full = columns.map((values) => repeated({ values }, of.length).values);
  const [first] = full;
  const starts = groupStarts(groups);
  let ends = starts;
  const sorted = full.map((values) => {
    const out = new Float64Array(of.length);
    const next = (ends = starts.slice());
    for (let row = 0; row < of.length; row++)
      if (!dropsMissing || first[row] === first[row]) out[next[of[row]]++] = values[row];
    return out;
  });
  return new Float64Array(count).map((_, group) =>
    statistic(...sorted.map((values) => values.subarray(starts[group], ends[group]))),
  );
}

const aggregate = (
  parameters: string[],
  compute: (call: Call, evaluator: Evaluator) => Column,
): ExpressionFunction => ({
  parameters,
  kind: "aggregate",
  apply: (call, evaluator) => evaluator.fromGroups(compute(call, evaluator)),
});

const ofNumbers = (statistic: Statistic, names = ["x"], levels?: readonly Label[]): ExpressionFunction =>
  aggregate([...names, "na.rm?"], (call, evaluator) => {
    const columns = names.map((name) => evaluator.rows.numbers(call.given[name]));
    return { values: byGroup(columns, call, evaluator, statistic), levels };
  });

/** For a statistic that takes text too. If it `picksOne` of the values, the result has their type. */
const ofAny = (statistic: Statistic, picksOne: boolean, option = "na.rm?"): ExpressionFunction =>
  aggregate(["x", option], (call, evaluator) => {
    const { values, levels } = evaluator.rows.column(call.given.x);
    return { values: byGroup([values], call, evaluator, statistic), levels: picksOne ? levels : undefined };
  });

const extreme = (name: string, end: 0 | 1): ExpressionFunction =>
  aggregate(["x", "na.rm?"], (call, evaluator) => {
    const column = evaluator.rows.column(call.given.x);
    const { values, levels } = isLogical(column)
      ? { values: evaluator.rows.numbers(call.given.x), levels: undefined }
      : column;
    let isAnyEmpty = false;
    const found = byGroup([values], call, evaluator, (part) => {
      isAnyEmpty ||= !part.length;
      return part.includes(NaN) || (levels && !part.length) ? NaN : extremes(part)[end];
    });
    if (isAnyEmpty && !levels)
      warn(`${name}() had no values in a group, so it gives ${end ? "-" : ""}Inf there, as in R.`);
    return { values: found, levels };
  });

function probabilitiesOf({ given }: Call, evaluator: Evaluator): number[] {
  const probabilities = numberList(given.probs, evaluator.rows);
  if (probabilities.some((each) => each < 0 || each > 1))
    evaluator.fail(given.probs, "a probability must be from 0 to 1.");
  return probabilities;
}

function weightedMean(x: Numbers, weights: Numbers): number {
  return (
    dot(
      x.map((value, at) => (weights[at] === 0 ? 0 : value)),
      weights,
    ) / sum(weights)
  );
}

function correlation(x: Numbers, y: Numbers): number {
  const [a, b] = [x, y].map((values) => {
    const center = mean(values);
    return values.map((value) => value - center);
  });
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

export const AGGREGATES: Functions = {
  n: aggregate([], (_, { groups }) => {
    const starts = groupStarts(groups);
    return { values: new Float64Array(groups.count).map((__, group) => starts[group + 1] - starts[group]) };
  }),
  sum: ofNumbers(sum),
  mean: ofNumbers(mean),
  median: ofNumbers(median),
  sd: ofNumbers(standardDeviation),
  var: ofNumbers(variance),
  min: extreme("min", 0),
  max: extreme("max", 1),
  quantile: {
    ...aggregate(["x", "probs", "na.rm?"], (call, evaluator) => {
      const [probability, ...others] = probabilitiesOf(call, evaluator);
      if (others.length || probability === undefined)
        evaluator.fail(call.given.probs, "give one probability, and a column for each quantile.");
      const values = evaluator.rows.numbers(call.given.x);
      return { values: byGroup([values], call, evaluator, (part) => quantile(part, probability)) };
    }),
    list(call, evaluator) {
      if (evaluator.groups.count > 1)
        evaluator.fail(call, "each group would get other values. Do this before you group.");
      const values = evaluator.rows.numbers(call.given.x);
      const kept = setting(call.given["na.rm"], evaluator, 0) ? values.filter((value) => value === value) : values;
      return quantiles(kept, probabilitiesOf(call, evaluator));
    },
  },
  IQR: ofNumbers((values) => quantiles(values, [0.75, 0.25]).reduce((upper, lower) => upper - lower)),
  "weighted.mean": ofNumbers(weightedMean, ["x", "w"]),
  cor: { ...ofNumbers(correlation, ["x", "y"]), parameters: ["x", "y"] },
  any: ofNumbers((values) => (values.some(Boolean) ? 1 : values.includes(NaN) ? NaN : 0), ["x"], LOGICAL),
  all: ofNumbers((values) => (values.includes(0) ? 0 : values.includes(NaN) ? NaN : 1), ["x"], LOGICAL),
  length: { ...ofAny((values) => values.length, false), parameters: ["x"] },
  n_distinct: ofAny((values) => new Set(values).size, false),
  first: ofAny((values) => values.at(0) ?? NaN, true, "na_rm?"),
  last: ofAny((values) => values.at(-1) ?? NaN, true, "na_rm?"),
};
