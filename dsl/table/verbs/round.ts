import { keepHints } from "../../common/kinds";
import { checkValue, is } from "../../common/options";
import type { FrameData, HeldColumn } from "../held-columns";

/** Rounds the numbers as Danfo's own method does, and leaves text, classes and missing values alone. */
export function round(data: FrameData, digits: number): FrameData {
  checkValue("round", "the number of decimals", digits, is.integer(-20, 20));
  const step = 10 ** -digits;
  const rounded = (value: number): number =>
    (digits < 0 ? Math.round(value / step) * step : Number(value.toFixed(digits))) + 0;
  const columns = data.columns.map((column): HeldColumn => {
    if (!Array.isArray(column)) return column.levels ? column : { values: column.values.map(rounded) };
    const hasNumbers = column.some((cell) => typeof cell === "number");
    return hasNumbers ? column.map((cell) => (typeof cell === "number" ? rounded(cell) : cell)) : column;
  });
  return { ...data, columns: columns.map((column, at) => keepHints(data.columns[at], column)) };
}
