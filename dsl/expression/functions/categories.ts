import { extremes, labelFinder, labelText, range, type Column, type Label } from "../../common/columns";
import { counted } from "../../common/wording";
import { recode } from "../arithmetic";
import { numberList, setting, type Call, type Evaluator, type Functions } from "../evaluator";
import { asCategories } from "../labels";
import type { Node } from "../syntax";

/** Codes with these labels, in this order. Codes with one label merge. */
function labelled(codes: Float64Array, labels: readonly Label[]): Column {
  const levels = [...new Set(labels)];
  const positions = new Map(levels.map((level, code) => [level, code]));
  return {
    values: recode(
      codes,
      labels.map((label) => positions.get(label)!),
    ),
    levels,
  };
}

function labelsOf(node: Node, count: number, noun: string, evaluator: Evaluator): Label[] {
  const labels = evaluator.list(node);
  if (labels.some(Number.isNaN)) evaluator.fail(node, "a label cannot be missing.");
  if (labels.length !== count)
    evaluator.fail(node, `this gives ${counted(labels.length, "label")} for ${counted(count, noun)}.`);
  return labels.map(labelText);
}

function factor({ given }: Call, evaluator: Evaluator): Column {
  const column = asCategories(evaluator.column(given.x, true));
  // A copy of the logical levels: `factor(a > b)` is categorical even where a bare comparison counts as 0 or 1.
  const levels = given.levels
    ? evaluator.list(given.levels).filter((level) => !Number.isNaN(level))
    : [...column.levels];
  if (!given.levels && !given.labels) return { values: column.values, levels };
  const find = labelFinder(levels);
  const codes = recode(
    column.values,
    column.levels.map((level) => find(level) ?? NaN),
  );
  return labelled(codes, given.labels ? labelsOf(given.labels, levels.length, "level", evaluator) : levels);
}

/** C's `%g`, with which R spells a break. */
function spellBreak(value: number, digits: number): string {
  if (!Number.isFinite(value)) return value > 0 ? "Inf" : "-Inf";
  // JavaScript rounds an exact tie up, and C to the even digit.
  const exact = value.toExponential(digits + 20);
  const isTieBelowEven = new RegExp(`^-?(?=[\\d.]{${digits + 1}}50+e)[\\d.]*[02468]\\.?50+e`).test(exact);
  const rounded = (isTieBelowEven ? value * (1 - 1e-15) : value).toExponential(digits - 1);
  const [mantissa, exponent] = rounded.split("e").map(Number);
  if (exponent >= -4 && exponent < digits) return String(Number(rounded));
  return `${mantissa}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function intervalLabels(breaks: number[], isRight: boolean, includesEnd: boolean, digits: number): string[] {
  const texts = breaks.map((value) => spellBreak(value, digits));
  if (new Set(texts).size < texts.length && digits < 17)
    return intervalLabels(breaks, isRight, includesEnd, digits + 1);
  return texts.slice(1).map((upper, at) => {
    const opening = !isRight || (includesEnd && at === 0) ? "[" : "(";
    return `${opening}${texts[at]},${upper}${isRight || (includesEnd && at === texts.length - 2) ? "]" : ")"}`;
  });
}

/** Equal intervals over the values' range, whose ends move out by a thousandth of it. */
function equalBreaks(values: Float64Array, count: number): number[] {
  const [low, high] = extremes(values);
  const margin = (high - low || Math.abs(low) || 1) / 1000;
  const [from, to] = high > low ? [low, high] : [low - margin, high + margin];
  const inner = range(count).map((at) => from + at * ((to - from) / count));
  return [low - margin, ...inner.slice(1), high + margin];
}

function cut({ given }: Call, evaluator: Evaluator): Column {
  const values = evaluator.numbers(given.x);
  let breaks = numberList(given.breaks, evaluator).sort((a, b) => a - b);
  if (breaks.length === 1 && breaks[0] >= 2 && breaks[0] <= 10_000) {
    if (evaluator.groups.count > 1)
      evaluator.fail(given.breaks, "each group would get other breaks. Cut before you group.");
    breaks = equalBreaks(values, Math.floor(breaks[0]));
  }
  if (breaks.length < 2 || !breaks.slice(1).every((value, at) => value > breaks[at]))
    evaluator.fail(given.breaks, "cut() needs two or more different breaks, such as c(0, 10, Inf).");
  const isRight = setting(given.right, evaluator, 1) !== 0;
  const includesEnd = setting(given["include.lowest"], evaluator, 0) !== 0;
  const codes = intervalsOf(values, Float64Array.from(breaks), isRight, includesEnd);
  if (given.labels?.kind === "constant" && given.labels.value === false)
    return { values: codes.map((code) => code + 1) };
  if (given.labels) return labelled(codes, labelsOf(given.labels, breaks.length - 1, "interval", evaluator));
  const digits = Math.min(17, Math.max(1, Math.floor(setting(given["dig.lab"], evaluator, 3))));
  return { values: codes, levels: intervalLabels(breaks, isRight, includesEnd, digits) };
}

function intervalsOf(values: Float64Array, breaks: Float64Array, isRight: boolean, includesEnd: boolean): Float64Array {
  const codes = new Float64Array(values.length);
  const last = breaks.length - 1;
  const openEnd = includesEnd ? NaN : breaks[isRight ? 0 : last];
  for (let row = 0; row < codes.length; row++) {
    const value = values[row];
    let low = 0;
    for (let high = last; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (isRight ? value > breaks[middle] : value >= breaks[middle]) low = middle;
      else high = middle;
    }
    codes[row] = value >= breaks[0] && value <= breaks[last] && value !== openEnd ? low : NaN;
  }
  return codes;
}

export const CATEGORIES: Functions = {
  factor: { parameters: ["x", "levels?", "labels?"], apply: factor },
  "as.factor": { parameters: ["x"], apply: factor },
  cut: { parameters: ["x", "breaks", "labels?", "include.lowest?", "right?", "dig.lab?"], apply: cut },
};
