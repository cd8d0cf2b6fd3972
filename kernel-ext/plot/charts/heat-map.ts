import { labelText } from "../../../dsl/common/columns";
import { checkOptions } from "../../../dsl/common/options";
import type { Table } from "../../../dsl/table/table";
import { compose } from "../compose";
import { Figure } from "../figure";
import { hover, labelAxis, plain } from "../marks";
import { figureRules, type FigureOptions } from "../options";
import { isColors, isRange, numberScale, type Colors } from "../scales";
import { escapeText, rounded } from "../text";

/** Options of the heat map of a square table, such as `cor` gives. */
export interface HeatMapOptions extends FigureOptions {
  /** A scale's name or a list of colours. Default: `diverging` for correlations. */
  colors?: Colors;
  /** The values at the ends of the colour scale. Default: −1 and 1 for correlations. */
  range?: readonly [low: number, high: number];
}

/** With more columns than this, the cells are too small to hold their numbers. */
const MOST_WRITTEN = 14;

/** Whether a table holds numbers, and has the same names on its rows as on its columns. */
export const isSquare = (table: Table): boolean =>
  table.names.length > 1 &&
  table.names.length === table.rowCount &&
  table.hasOwnIds &&
  table.names.every((name, row) => name === labelText(table.ids[row]) && !table.column(name).levels);

export function plotHeatMap(table: Table, options: HeatMapOptions): Figure {
  checkOptions("plot", options, { ...figureRules, colors: isColors, range: isRange });
  const { names } = table;
  const columns = names.map((name) => table.column(name).values);
  const rows = names.map((_, row) => columns.map((values) => values[row]));
  const isCorrelation = rows.every(
    (values, row) => !(Math.abs(values[row] - 1) > 1e-9) && !values.some((value) => Math.abs(value) > 1 + 1e-9),
  );
  const { colorscale, low, high } = numberScale(columns, {
    ...(isCorrelation && { colors: "diverging", range: [-1, 1] }),
    ...options,
  });
  const spelt = (value: number): string =>
    Number.isNaN(value)
      ? ""
      : isCorrelation
        ? value
            .toFixed(2)
            .replace(/^-(?=0\.00)/, "")
            .replace("-", "−")
        : rounded(value);
  const trace = {
    type: "heatmap",
    z: rows.map(plain),
    ...(names.length <= MOST_WRITTEN && { text: rows.map((values) => values.map(spelt)), texttemplate: "%{text}" }),
    hovertext: names.map((row) => names.map((column) => escapeText(`${row} and ${column}`))),
    hovertemplate: hover("%{hovertext}", "%{z:.4~r}"),
    hoverongaps: false,
    colorscale,
    zmin: low,
    zmax: high,
    colorbar: {},
    xgap: 1,
    ygap: 1,
  };
  const [x, y] = (["across", "down"] as const).map((direction) => ({
    ...labelAxis("", names, direction),
    showline: false,
  }));
  const panel = { traces: [trace], x, y, aspect: 1, minHeight: 12 * names.length };
  return new Figure(compose({ title: isCorrelation ? "Correlation" : "", panels: [panel] }, options));
}
