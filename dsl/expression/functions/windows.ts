// Functions whose value in a row depends on the other rows of its group.
import type { Column } from "../../common/columns";
import type { Numbers } from "../arithmetic";
import { setting, type Evaluator, type ExpressionFunction, type Functions } from "../evaluator";
import { groupsOf, groupStarts, repeated, sortedRows, valuesAt } from "../groups";

function withinGroups(column: Column, { groups }: Evaluator, change: (values: Numbers) => Numbers): Numbers {
  const full = repeated(column, groups.of.length);
  const out = new Float64Array(groups.of.length);
  const { rowsOf } = sortedRows(groups);
  for (let group = 0; group < groups.count; group++) {
    const rows = rowsOf(group);
    change(valuesAt(full, rows).values).forEach((value, at) => (out[rows[at]] = value));
  }
  return out;
}

/** `rank` is given how many values are smaller, how many equal, and how many distinct ones are smaller. */
const ranking = (rank: (below: number, ties: number, distinctBelow: number) => number): ExpressionFunction => ({
  parameters: ["x"],
  kind: "window",
  apply: ({ given }, evaluator) => ({
    values: withinGroups(evaluator.column(given.x), evaluator, (values) => {
      const ties = groupsOf([values], values.length);
      const starts = groupStarts(ties);
      return values.map((value, at) => {
        const tie = ties.of[at];
        return Number.isNaN(value) ? NaN : rank(starts[tie], starts[tie + 1] - starts[tie], tie);
      });
    }),
  }),
});

const shift = (sign: number): ExpressionFunction => ({
  parameters: ["x", "n?"],
  kind: "window",
  apply({ given }, evaluator) {
    const [column, step] = [evaluator.column(given.x), sign * setting(given.n, evaluator, 1)];
    const values = withinGroups(column, evaluator, (part) => part.map((_, at) => part[at + step] ?? NaN));
    return { values, levels: column.levels };
  },
});

function runningSum(values: Numbers): Numbers {
  let total = 0;
  return values.map((value) => (total += value));
}

export const WINDOWS: Functions = {
  row_number: {
    parameters: [],
    kind: "window",
    apply: (_, evaluator) => ({ values: withinGroups({ values: Float64Array.of(1) }, evaluator, runningSum) }),
  },
  cumsum: {
    parameters: ["x"],
    kind: "window",
    apply: ({ given }, evaluator) => ({
      values: withinGroups({ values: evaluator.numbers(given.x) }, evaluator, runningSum),
    }),
  },
  rank: ranking((below, ties) => below + (ties + 1) / 2),
  min_rank: ranking((below) => below + 1),
  dense_rank: ranking((_, __, distinctBelow) => distinctBelow + 1),
  lag: shift(-1),
  lead: shift(1),
  desc: {
    parameters: ["x"],
    kind: "window",
    apply: ({ given }, evaluator) => ({ values: evaluator.column(given.x).values.map((value) => 0 - value) }),
  },
};
