// Columns of labels: their logical kind, and how several come to share one list of levels.
import { categorical, labelText, type Column, type Label } from "../common/columns";
import { recode } from "./arithmetic";

/** The levels of every comparison's result. */
export const LOGICAL: readonly Label[] = [false, true];

export const isLogical = ({ levels }: Column): boolean =>
  !!levels?.length && levels.every((level) => typeof level === "boolean");

/** A logical column as 1, 0 and `NaN`. Any other gives `undefined`, unless it has no value to show its type. */
export function logicalValues({ values, levels }: Column): Float64Array | undefined {
  if (!levels) return values.every(Number.isNaN) ? values : undefined;
  if (levels === LOGICAL) return values;
  return levels.every((level) => typeof level === "boolean") ? recode(values, levels.map(Number)) : undefined;
}

/** Labels as categories with sorted levels. Each distinct label is spelt only once, which is what takes the time. */
export function categoriesOf(labels: ArrayLike<Label | null>): Required<Column> {
  const slots = new Map<Label | null, number>();
  const values = new Float64Array(labels.length);
  for (let row = 0; row < values.length; row++) {
    let slot = slots.get(labels[row]);
    if (slot === undefined) slots.set(labels[row], (slot = slots.size));
    values[row] = slot;
  }
  const distinct = categorical([...slots.keys()]);
  return { values: recode(values, distinct.values), levels: distinct.levels };
}

export const asCategories = (column: Column): Required<Column> =>
  column.levels ? (column as Required<Column>) : categoriesOf(column.values);

/** Categories with these levels. A label that is not among them becomes missing. */
export function withLevels(column: Required<Column>, levels: readonly Label[]): Required<Column> {
  const codes = new Map(levels.map((level, code) => [labelText(level), code]));
  const moved = column.levels.map((level) => codes.get(labelText(level)) ?? NaN);
  return { values: recode(column.values, moved), levels };
}

/** Categories whose labels are changed. Levels that come to be equal merge, and all are sorted anew. */
export function relabelled({ values, levels }: Required<Column>, change: (label: Label) => Label | null): Column {
  const changed = categorical(levels.map(change));
  return { values: recode(values, changed.values), levels: changed.levels };
}

/**
 * Columns as one type, by R's rule: text if any is text, else numbers if any is. Levels are sorted, unless one column
 * has them all, whose order then holds.
 */
export function ofOneType(columns: readonly Column[]): Column[] {
  const typed = columns.filter(({ values, levels }) => (levels ? levels.length : !values.every(Number.isNaN)));
  if (typed.every((column) => !column.levels || isLogical(column))) {
    const levels = typed.length && typed.every(isLogical) ? LOGICAL : undefined;
    return columns.map((column) => ({ values: column.levels ? logicalValues(column)! : column.values, levels }));
  }
  const labelled = columns.map((column) => (column.levels ? asCategories(column) : asText(column)));
  const all = categorical(labelled.flatMap(({ levels }) => levels)).levels;
  const levels = labelled.find((column) => column.levels.length === all.length)?.levels ?? all;
  return labelled.map((column) => withLevels(column, levels));
}

/** Any column as text, with numbers to R's 15 digits. */
export function asText(column: Column): Required<Column> {
  const spell = (label: Label): string => labelText(typeof label === "number" ? Number(label.toPrecision(15)) : label);
  return relabelled(asCategories(column), spell) as Required<Column>;
}

/** The number that a label spells, or `NaN`. */
export const numberIn = (label: Label): number => (typeof label === "string" && !label.trim() ? NaN : Number(label));
