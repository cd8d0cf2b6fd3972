import { categorical, cellsOf, labelFinder, pick, range, type Column, type Label } from "../common/columns";
import { DataError } from "../common/errors";
import { counted, quote } from "../common/wording";
import { pickDesign, type RowDesign } from "../design/design";

/** What was observed of one variable and what was predicted, row by row. */
export interface Assessed {
  name: string;
  unit?: string;
  observed: Column;
  predicted: Column;
  design?: RowDesign;
}

/** The rows of a variable that have both values. For classes, both hold positions in the same `levels`. */
export interface Pairs {
  name: string;
  unit?: string;
  observed: Float64Array;
  predicted: Float64Array;
  levels?: readonly Label[];
  /** Where each pair stood in the input. */
  rows: number[];
  /** How many rows lacked either value. */
  missing: number;
  /** How each pair was sampled, if a design was given. */
  design?: RowDesign;
  /**
   * The pairs stand for all `n` cells of a raster. Of numbers they are a random few, and `sums` are over all. Of classes
   * they are the distinct ones, and `repeats` counts each.
   */
  census?: {
    n: number;
    sums?: NumberSums;
    repeats?: Float64Array;
    bins?: { from: number; to: number; pairs: Pairs }[];
  };
}

/**
 * The sums of the errors, of their sizes and of their squares; the observed mean, and the sum of squares about it; and
 * the sum of each error times the observed value's distance from that mean.
 */
export type NumberSums = Record<"errors" | "sizes" | "squares" | "center" | "spread" | "products", number>;

export function pairsOf({ name, unit, observed, predicted, design }: Assessed): Pairs {
  const count = observed.values.length;
  if (predicted.values.length !== count)
    throw new DataError(
      `${quote(name)} has ${counted(count, "observed value")} but ${counted(predicted.values.length, "prediction")}. ` +
        "Give one of each for every row.",
    );
  const rows = range(count).filter(
    (row) => !Number.isNaN(observed.values[row]) && !Number.isNaN(predicted.values[row]),
  );
  const [seen, told] = [observed, predicted].map(({ values, levels }) => ({ values: pick(values, rows), levels }));
  const common = { name, rows, missing: count - rows.length, ...(design && { design: pickDesign(design, rows) }) };
  if (seen.levels || told.levels) return { ...common, ...sharedLevels(seen, told) };
  const infinite = rows.find((_, pair) => !Number.isFinite(seen.values[pair]) || !Number.isFinite(told.values[pair]));
  if (infinite !== undefined)
    throw new DataError(
      `${quote(name)} has an infinite value at row position ${infinite}. Correct or remove that row.`,
    );
  return { ...common, ...(unit && { unit }), observed: seen.values, predicted: told.values };
}

/** A prediction of 9, as read from a raster, is the observed class "09". */
function sharedLevels(observed: Column, predicted: Column): Pick<Pairs, "observed" | "predicted" | "levels"> {
  const [seen, told] = [observed, predicted].map((column) => cellsOf(column) as Label[]);
  const spellLike = (labels: Label[], others: Label[]): Label[] => {
    const known = categorical(others).levels;
    const find = labelFinder(known);
    return labels.map((label) => (typeof label === "number" ? (known[find(label) ?? -1] ?? label) : label));
  };
  const { values, levels } = categorical([...spellLike(seen, told), ...spellLike(told, seen)]);
  return { observed: values.slice(0, seen.length), predicted: values.slice(seen.length), levels };
}

/** Some of the pairs, by their positions among the pairs. */
export function somePairs(pairs: Pairs, chosen: ArrayLike<number>): Pairs {
  const rows = Array.from(chosen, (pair) => pairs.rows[pair]);
  const design = pickDesign(pairs.design, chosen);
  return { ...pairs, observed: pick(pairs.observed, chosen), predicted: pick(pairs.predicted, chosen), rows, design };
}
