// The step that computes one expression of `mutate`, on any thread.
import { labelText, type Column, type Label } from "../../common/columns";
import { DataError } from "../../common/errors";
import { quote } from "../../common/wording";
import { recode } from "../../expression/arithmetic";
import { Evaluation, type TypedExpression } from "../../expression/evaluate";
import { repeated } from "../../expression/groups";
import { labeller } from "../legend";
import { defineOperation } from "./recipe";
import { recyclePixels } from "./spare-pixels";

export interface BandExpression {
  bound: TypedExpression;
  /** For each of its columns, the input's band, and the legend to read it by, if any. */
  sources: { band: number; legend?: ReadonlyMap<number, string> }[];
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

/** Computes the expression from a window's bands. */
export function evaluatorOf({ bound, sources }: BandExpression): (bands: Float64Array[]) => Column {
  const readers = sources.map(({ legend }) => legend && legendReader(legend));
  return (bands) => {
    const columns = sources.map(({ band }, at) => readers[at]?.(bands[band]) ?? { values: bands[band] });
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

export const expressionOp = defineOperation<BandExpression>(__filename, "expressionOp", (expression, [input]) => {
  const evaluate = evaluatorOf(expression);
  return async (window) => {
    const bands = await input.read(window);
    const values = pixelsOf(evaluate(bands), expression);
    // One value may be a constant that the language keeps, so it is never handed on.
    const pixels = values.length === 1 ? repeated({ values }, bands[0].length).values.slice() : values;
    recyclePixels(bands.filter((band) => band !== pixels));
    return [pixels];
  };
});
