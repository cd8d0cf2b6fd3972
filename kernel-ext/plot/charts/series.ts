// The colours of a chart: one for each class of a column, or for each of several y.
import { range } from "../../../dsl/common/columns";
import { DataError, OptionError } from "../../../dsl/common/errors";
import { is, type Rules } from "../../../dsl/common/options";
import { counted, matchName, quote } from "../../../dsl/common/wording";
import type { Raster } from "../../../dsl/raster/raster";
import type { Table } from "../../../dsl/table/table";
import { BLUE, chroma, seriesColor } from "../colors";
import { named } from "../marks";
import { warnIfGiven } from "../options";
import type { PlotlyTrace } from "../plotly";
import { chosenColors, isColor, isColors, type Colors } from "../scales";
import { colorGroups, type Group, type NamedColumn } from "./colored-dots";
import { findNames, namesOf } from "./variables";

/** Options of a chart that has colours. */
export interface SeriesOptions {
  /** A column whose classes each get a colour; or one colour, such as `"darkgreen"`. Default: blue. */
  color?: string;
  /** A scale's name, a list of colours, or colours by class. Default: as for a raster. */
  colors?: Colors;
}

export const seriesRules: Rules<SeriesOptions> = { color: is.text, colors: isColors };

/** The rows that are drawn in one colour, and their column of values. */
export type Series = Group & { y: NamedColumn };

/** The column that `color` names or, if it names no column but a colour, that colour. */
export function colorChoice(
  caller: string,
  source: Raster | Table,
  options: SeriesOptions,
  ys = 1,
): { by?: string; paint?: string } {
  const { color } = options;
  const isPaint = color !== undefined && matchName(color, namesOf(source)) === undefined && isColor(color);
  if (color !== undefined && ys > 1) throw new OptionError(`${caller}: give color or several y, not both.`);
  if ((isPaint || color === undefined) && ys < 2) warnIfGiven(caller, options, ["colors"], "color names no column");
  return isPaint ? { paint: chroma()(color).hex("rgb") } : { by: findNames(caller, source, color)[0] };
}

/** Gives the series of some rows. A class has the same colour and rank in every panel. */
export function seriesMaker(
  ys: NamedColumn[],
  by: NamedColumn | undefined,
  { colors, paint = BLUE }: { colors?: Colors; paint?: string },
): (rows: number[]) => Series[] {
  if (by) {
    const groupsIn = colorGroups(by, colors);
    return (rows) => groupsIn(rows).map((group) => ({ ...group, y: ys[0] }));
  }
  const chosen = new Map(
    ys.length > 1
      ? chosenColors(
          ys.map(({ name }) => name),
          colors,
          true,
        )
      : [],
  );
  const colorOf = (name: string, rank: number): string => chroma()(chosen.get(name) ?? seriesColor(rank)).hex("rgb");
  return (rows) =>
    ys.map((y, rank) => ({ label: y.name, color: ys.length > 1 ? colorOf(y.name, rank) : paint, rank, rows, y }));
}

export const legendEntry = ({ label, rank }: Group, isShown: boolean): Partial<PlotlyTrace> => ({
  ...named(label, isShown),
  legendrank: rank + 1,
});

/** Where a series stands among the `count` that share each class's place on the axis, and how wide it is. */
export function dodged(rank: number, count: number): { shift: number; width: number } {
  const width = 0.8 / count;
  return { shift: count > 1 ? (rank + 0.5) * width - 0.4 : 0, width };
}

/** How many series stand side by side. A colour that only repeats x takes no room. */
export const slotCount = (ys: NamedColumn[], x: NamedColumn | undefined, by: NamedColumn | undefined): number =>
  !by ? ys.length : by.name === x?.name ? 1 : by.levels!.length + Number(by.values.some(Number.isNaN));

export function checkNumbers(caller: string, role: string, columns: NamedColumn[]): void {
  const classes = columns.find(({ levels }) => levels);
  if (classes) throw new DataError(`${caller}: ${role} must hold numbers, but ${quote(classes.name)} holds classes.`);
}

/** A note of the values that cannot be drawn, as they or their x are missing. */
export function missingNote(x: NamedColumn | undefined, ys: NamedColumn[], noun: string): string | false {
  const isAbsent = (y: NamedColumn, row: number): boolean => !Number.isFinite(y.values[row] + (x?.values[row] ?? 0));
  const count = ys.reduce((total, y) => total + range(y.values.length).filter((row) => isAbsent(y, row)).length, 0);
  return count > 0 && `${counted(count, noun)} left out, for lack of a value`;
}
