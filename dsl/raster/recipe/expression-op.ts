// The step that computes the expressions of `mutate`, on any thread.
import { labelText, type Column, type Label } from "../../common/columns";
import { DataError } from "../../common/errors";
import { quote } from "../../common/wording";
import { recode } from "../../expression/arithmetic";
import { Evaluation, type TypedExpression } from "../../expression/evaluate";
import { labeller } from "../legend";
import { defineOperation } from "./recipe";
import { recyclePixels } from "./spare-pixels";

export interface BandExpression {
  bound: TypedExpression;
  /** For each of its columns, a slot and the legend to read it by, if any. Slots are the input's bands, then the results. */
  sources: { slot: number; legend?: ReadonlyMap<number, string> }[];
  /** The value of each label in the new band. Without it, numbers stay as they are, and true and false are 1 and 0. */
  codes?: ReadonlyMap<string, number>;
}

/** Reads a band's values as categories, in the legend's order. A value that the legend lacks is its own label. */
export function legendReader(legend: ReadonlyMap<number, string>): (values: Float64Array) => Required<Column> {
  const labelOf = labeller(new Map(legend));
  const known = [...new Set([...legend.keys()].map(labelOf))];
  const positions = new Map(known.map((label, position) => [label, position]));
  const codes = new Map([...legend.keys()].map((value) => [value, positions.get(labelOf(value))!]));
  return (values) => {
    const others = new Map<number, number>();
    const codeOfOther = (value: number): number =>
      others.get(value) ?? others.set(value, known.length + others.size).get(value)!;
    const coded = values.map((value) => (Number.isNaN(value) ? NaN : (codes.get(value) ?? codeOfOther(value))));
    return { values: coded, levels: others.size ? [...known, ...[...others.keys()].map(labelOf)] : known };
  };
}

/** Computes the expression from the values in each slot. */
export function evaluatorOf({ bound, sources }: BandExpression): (slots: Float64Array[]) => Column {
  const readers = sources.map(({ legend }) => legend && legendReader(legend));
  return (slots) => {
    const columns = sources.map(({ slot }, at) => readers[at]?.(slots[slot]) ?? { values: slots[slot] });
    return new Evaluation(bound, (name) => columns[bound.columns.indexOf(name)], {}).column();
  };
}

function pixelsOf({ values, levels }: Column, { bound, codes }: BandExpression): Float64Array {
  if (!levels) return values;
  const table = levels.map((level: Label) => (codes ? (codes.get(labelText(level)) ?? NaN) : Number(level)));
  const unknown = table.findIndex((value, code) => Number.isNaN(value) && values.includes(code));
  if (unknown >= 0)
    throw new DataError(
      `mutate: ${bound.expression} gives the label ${quote(levels[unknown])}, which is in no legend. ` +
        "List the labels, as in factor(x, levels = c('a', 'b')).",
    );
  return recode(values, table);
}

/** All are one step, so that a result that several others use is computed once. */
export const expressionOp = defineOperation<BandExpression[]>(__filename, "expressionOp", (expressions, [input]) => {
  const evaluators = expressions.map(evaluatorOf);
  const first = input.bands.length;
  return async (window, _, wanted) => {
    const needed = new Set(wanted.map((band) => first + band));
    for (const slot of needed)
      if (slot >= first) for (const source of expressions[slot - first].sources) needed.add(source.slot);
    const order = [...needed].sort((a, b) => a - b);
    const read = order.filter((slot) => slot < first);
    const bands = read.length ? await input.select(read).read(window) : [];
    const slots: Float64Array[] = [];
    for (const [at, slot] of order.entries()) {
      if (slot < first) slots[slot] = bands[at];
      else {
        const values = pixelsOf(evaluators[slot - first](slots), expressions[slot - first]);
        // One value may be a constant that the language keeps, so it is never handed on.
        slots[slot] = values.length === 1 ? new Float64Array(window.width * window.height).fill(values[0]) : values;
      }
    }
    const results = slots.slice(first);
    recyclePixels(bands.filter((band) => !results.includes(band)));
    return results;
  };
});
