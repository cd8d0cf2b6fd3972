import { pick, type Column, type Label, type RowId } from "../../../dsl/common/columns";
import { areFewCodes, mayBeClasses } from "../../../dsl/common/kinds";
import { withUnit } from "../../../dsl/common/units";
import { asCategories } from "../../../dsl/expression/labels";
import { classColors, MOST_CLASSES } from "../colors";
import { dots, dotStyle, field, hover, named } from "../marks";
import type { PlotlyTrace } from "../plotly";
import { checkColorLabels, chosenColors, numberScale, type Colors } from "../scales";
import { escapeText, shortText } from "../text";

export type NamedColumn = Column & { name: string; unit?: string };

export interface Group {
  label: Label;
  color: string;
  /** Its place in the legend. */
  rank: number;
  rows: number[];
}

export const MISSING = "#bbbbbb";

/** Gives some rows by their class, with a last group for those that have none. */
export function colorGroups({ values, levels = [] }: Column, colors?: Colors): (rows: readonly number[]) => Group[] {
  checkColorLabels(colors, levels);
  const palette = classColors(levels, chosenColors(levels, colors, true));
  return (rows) => {
    const groups: Group[] = palette.map((color, rank) => ({ label: levels[rank], color, rank, rows: [] }));
    const missing: Group = { label: "(missing)", color: MISSING, rank: levels.length, rows: [] };
    for (const row of rows) (groups[values[row]] ?? missing).rows.push(row);
    return [...groups, missing].filter((group) => group.rows.length);
  };
}

export const groupsOf = (column: Column, rows: readonly number[], colors?: Colors): Group[] =>
  colorGroups(column, colors)(rows);

/** A column to colour by. A few whole numbers under a name such as `SPCD` are codes of classes, unlike `I(SPCD)`. */
export function codesAsClasses(column: NamedColumn): NamedColumn {
  const { name, values, levels } = column;
  const areCodes =
    !levels && !name.includes("(") && mayBeClasses(name) && areFewCodes(new Set(values.filter(Number.isFinite)));
  return areCodes ? { name, ...asCategories(column) } : column;
}

interface Dots {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** The rows to draw. */
  rows: number[];
  ids?: readonly RowId[];
  /** The hover's lines about x and y. */
  place: string;
  color?: NamedColumn;
  colors?: Colors;
  /** The colour of all dots, if no column colours them. */
  paint?: string;
}

/** Dots in one colour, on a colour scale, or by class with a legend. */
export function coloredDots({ x, y, rows, ids, place, color, colors, paint }: Dots): PlotlyTrace[] {
  const some = (chosen: number[], detail?: string, more?: Partial<PlotlyTrace>): PlotlyTrace =>
    dots(pick(x, chosen), pick(y, chosen), {
      ...(ids && { text: chosen.map((row) => escapeText(ids[row])) }),
      hovertemplate: hover(ids && "row %{text}", detail, place),
      ...more,
    });
  if (!color) return [some(rows, undefined, { marker: dotStyle(rows.length, paint) })];
  const style = (fill: unknown): object => ({
    ...dotStyle(rows.length, fill),
    opacity: 0.9,
    line: { color: "#0006", width: 0.5 },
  });
  if (!color.levels) {
    const [known, missing] = [true, false].map((wanted) =>
      rows.filter((row) => Number.isFinite(color.values[row]) === wanted),
    );
    const values = [...pick(color.values, known)];
    checkColorLabels(colors, []);
    const { colorscale, low, high } = numberScale([color.values], { colors });
    const colorbar = { title: { text: shortText(withUnit(color), 40), side: "right" } };
    const marker = { ...style(values), colorscale, cmin: low, cmax: high, colorbar };
    const grey = missing.length ? [some(missing, undefined, { marker: style(MISSING), ...named("(missing)") })] : [];
    return [...grey, some(known, field(color.name, "marker.color"), { marker })];
  }
  const groups = groupsOf(color, rows, colors);
  if (groups.length <= MOST_CLASSES + 1)
    return groups.map((group) =>
      some(group.rows, escapeText(group.label), {
        marker: style(group.color),
        ...named(group.label),
        legendrank: group.rank + 1,
      }),
    );
  const each = <T>(of: (group: Group) => T): T[] => groups.flatMap((group) => group.rows.map(() => of(group)));
  const more = { marker: style(each((group) => group.color)), hovertext: each((group) => escapeText(group.label)) };
  return [
    some(
      groups.flatMap((group) => group.rows),
      "%{hovertext}",
      more,
    ),
  ];
}
