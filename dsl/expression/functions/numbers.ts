import { applyMath, applyOperator, MATH, recode } from "../arithmetic";
import { setting, type Call, type Evaluator, type ExpressionFunction, type Functions } from "../evaluator";
import { numberIn } from "../labels";
import type { Node } from "../syntax";

const MOST_IN_SEQUENCE = 100_000;

const mathFunction = (name: string): ExpressionFunction => ({
  parameters: ["x"],
  apply: ({ given }, evaluator) => ({ values: applyMath(name, evaluator.numbers(given.x)) }),
});

const extreme = (name: string): ExpressionFunction => ({
  parameters: ["...", "na.rm?"],
  apply({ given, rest }, evaluator) {
    const symbol = setting(given["na.rm"], evaluator, 0) ? `${name} of present` : name;
    return { values: rest.map((node) => evaluator.numbers(node)).reduce((a, b) => applyOperator(symbol, a, b)) };
  },
});

/** The nearer of the two candidates, and the even one in a tie. */
function round(value: number, digits: number): number {
  const [size, scale] = [Math.abs(value), 10 ** Math.abs(digits)];
  const scaled = digits < 0 ? size / scale : size * scale;
  if (!(scaled < 2 ** 52)) return value;
  const [floor, ceiling] = [Math.floor(scaled), Math.ceil(scaled)];
  const [down, up] = digits < 0 ? [floor * scale, ceiling * scale] : [floor / scale, ceiling / scale];
  const goesDown = size - down < up - size || (size - down === up - size && floor % 2 === 0);
  return Math.sign(value) * (goesDown ? down : up) + 0;
}

/** Labels give the numbers that they spell, never their positions among the levels. */
function asNumbers(node: Node, evaluator: Evaluator): Float64Array {
  const { values, levels } = evaluator.column(node, true);
  return levels ? recode(values, levels.map(numberIn)) : values;
}

export function sequence(from: number, to: number, step: number, place: Node | Call, evaluator: Evaluator): number[] {
  const length = Math.floor((to - from) / step + 1e-10) + 1;
  if (!(length >= 1 && length <= MOST_IN_SEQUENCE))
    evaluator.fail(place, `a sequence must reach its end within ${MOST_IN_SEQUENCE.toLocaleString("en")} steps.`);
  return Array.from({ length }, (_, position) => from + position * step);
}

const notAColumn: ExpressionFunction["apply"] = (call, evaluator) =>
  evaluator.fail(call, "a list has no value for each row. To test for any of its values, write x %in% c(1, 2).");

export const NUMBERS: Functions = {
  ...Object.fromEntries(Object.keys(MATH).map((name) => [name, mathFunction(name)])),
  round: {
    parameters: ["x", "digits?"],
    apply({ given }, evaluator) {
      const digits = Math.max(-308, Math.round(setting(given.digits, evaluator, 0)));
      return { values: evaluator.numbers(given.x).map((value) => round(value, digits)) };
    },
  },
  pmin: extreme("min"),
  pmax: extreme("max"),
  "as.numeric": { parameters: ["x"], apply: ({ given }, evaluator) => ({ values: asNumbers(given.x, evaluator) }) },
  "as.integer": {
    parameters: ["x"],
    apply: ({ given }, evaluator) => ({ values: applyMath("trunc", asNumbers(given.x, evaluator)) }),
  },
  c: {
    parameters: ["..."],
    apply: notAColumn,
    list: ({ rest }, evaluator) => rest.flatMap((node) => evaluator.list(node)),
  },
  seq: {
    parameters: ["from", "to", "by?"],
    apply: notAColumn,
    list(call, evaluator) {
      const [from, to] = [call.given.from, call.given.to].map((node) => setting(node, evaluator, 0));
      return sequence(from, to, setting(call.given.by, evaluator, to < from ? -1 : 1), call, evaluator);
    },
  },
};
