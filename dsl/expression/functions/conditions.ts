import type { Column } from "../../common/columns";
import { applyOperator, type Numbers } from "../arithmetic";
import type { Evaluator, Functions } from "../evaluator";
import { LOGICAL, ofOneType } from "../labels";
import type { Node, NodeOf } from "../syntax";

const MISSING: Column = { values: Float64Array.of(NaN) };

/** `yes` where the test holds, `no` where it does not, and `unknown` where it is missing. */
function choose(test: Numbers, yes: Numbers, no: Numbers, unknown: Numbers): Numbers {
  const all = [test, yes, no, unknown];
  const out = new Float64Array(all.find(({ length }) => length !== 1)?.length ?? 1);
  const [t, y, n, u] = all.map(({ length }) => (length === 1 ? 0 : -1));
  for (let i = 0; i < out.length; i++)
    out[i] = test[i & t] ? yes[i & y] : test[i & t] === 0 ? no[i & n] : unknown[i & u];
  return out;
}

const branches = (nodes: (Node | undefined)[], evaluator: Evaluator): Column[] =>
  ofOneType(nodes.map((node) => (node ? evaluator.column(node) : MISSING)));

function ifElse(test: Node, nodes: (Node | undefined)[], evaluator: Evaluator): Column {
  const [yes, no, unknown] = branches(nodes, evaluator);
  return { values: choose(evaluator.numbers(test), yes.values, no.values, unknown.values), levels: yes.levels };
}

const missingIn = (values: Numbers): Numbers => values.map((value) => Number(Number.isNaN(value)));

const firstPresent = (columns: Column[]): Column =>
  columns.reduce((a, b) => ({ values: choose(missingIn(a.values), b.values, a.values, a.values), levels: a.levels }));

export const CONDITIONS: Functions = {
  ifelse: {
    parameters: ["test", "yes", "no"],
    apply: ({ given }, evaluator) => ifElse(given.test, [given.yes, given.no, undefined], evaluator),
  },
  if_else: {
    parameters: ["condition", "true", "false", "missing?"],
    apply: ({ given }, evaluator) => ifElse(given.condition, [given.true, given.false, given.missing], evaluator),
  },
  case_when: {
    parameters: ["...", ".default?"],
    apply({ given, rest }, evaluator) {
      const cases = rest.map((node) => (node as NodeOf<"chain">).operands);
      const [otherwise, ...results] = branches([given[".default"], ...cases.map(([, result]) => result)], evaluator);
      const values = cases.reduceRight(
        (later, [test], at) => choose(evaluator.numbers(test), results[at].values, later, later),
        otherwise.values,
      );
      return { values, levels: otherwise.levels };
    },
  },
  "is.na": {
    parameters: ["x"],
    apply: ({ given }, evaluator) => ({ values: missingIn(evaluator.column(given.x).values), levels: LOGICAL }),
  },
  "is.finite": {
    parameters: ["x"],
    apply: ({ given }, evaluator) => ({
      values: evaluator.numbers(given.x).map((value) => Number(Number.isFinite(value))),
      levels: LOGICAL,
    }),
  },
  coalesce: { parameters: ["..."], apply: ({ rest }, evaluator) => firstPresent(branches(rest, evaluator)) },
  replace_na: {
    parameters: ["data", "replace"],
    apply: ({ given }, evaluator) => firstPresent(branches([given.data, given.replace], evaluator)),
  },
  na_if: {
    parameters: ["x", "y"],
    apply({ given }, evaluator) {
      const [x, y] = branches([given.x, given.y], evaluator);
      return { ...x, values: choose(applyOperator("==", x.values, y.values), MISSING.values, x.values, x.values) };
    },
  },
  between: {
    parameters: ["x", "left", "right"],
    apply({ given }, evaluator) {
      const [x, left, right] = [given.x, given.left, given.right].map((node) => evaluator.numbers(node));
      return {
        values: applyOperator("&", applyOperator(">=", x, left), applyOperator("<=", x, right)),
        levels: LOGICAL,
      };
    },
  },
};
