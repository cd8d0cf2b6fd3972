import { range } from "../../../dsl/common/columns";
import { counted } from "../../../dsl/common/wording";
import { quantiles } from "../../../dsl/numeric/statistics";
import type { Band } from "../../../dsl/raster/band";
import type { Grid } from "../../../dsl/raster/grid";
import { namerOf } from "../../../dsl/raster/legend";
import { classColors, classPalette, MOST_CLASSES, scatteredPlace } from "../colors";
import { field, hover } from "../marks";
import { encodePng } from "../png";
import type { PlotlyTrace } from "../plotly";
import { chosenColors, steppedScale, type Colors, type numberScale } from "../scales";
import { escapeText, shortText } from "../text";
import { PLACE_HOVER } from "./map-axes";
import type { Pixels } from "./pixels";

/** The pixels of one panel. */
export interface Layer {
  trace: PlotlyTrace;
  note?: string;
}

function placed({ transform: t }: Grid): object {
  return { x0: t[0] + t[1] / 2, dx: t[1], y0: t[3] + t[5] / 2, dy: t[5] };
}

function rowsOf<T>({ width, height }: Grid, values: Float64Array, convert: (value: number) => T): (T | null)[][] {
  return range(height).map((row) =>
    Array.from(values.subarray(row * width, (row + 1) * width), (value) =>
      Number.isFinite(value) ? convert(value) : null,
    ),
  );
}

function heatmap(grid: Grid, band: Band, more: Partial<PlotlyTrace>): PlotlyTrace {
  return { type: "heatmap", name: escapeText(band.name), ...placed(grid), hoverongaps: false, ...more };
}

export function numberLayer(
  grid: Grid,
  band: Band,
  values: Float64Array,
  scale: ReturnType<typeof numberScale>,
): Layer {
  const isWhole = values.every((value) => !(value % 1));
  const trace = heatmap(grid, band, {
    z: rowsOf(grid, values, Number),
    colorscale: scale.colorscale,
    zmin: scale.low,
    zmax: scale.high,
    colorbar: { exponentformat: "power", minexponent: 5 },
    hovertemplate: hover(isWhole ? `${escapeText(band.name)}: %{z:d}` : field(band.name, "z"), PLACE_HOVER),
  });
  return { trace, note: values.some(Number.isFinite) ? undefined : "No data" };
}

/** The classes to list, in order, with their names and colours. */
interface ClassKey {
  shown: number[];
  names: string[];
  colors: string[];
  /** Without one, they are IDs in colours that only tell neighbours apart. */
  hasLegend: boolean;
}

export function classKey(band: Band, values: Float64Array, colors?: Colors): ClassKey {
  const labelOf = namerOf(band);
  const present = [...new Set(values)].filter(Number.isFinite);
  const all = [...new Set([...(band.levels?.keys() ?? []), ...present])];
  const shown = (all.length <= MOST_CLASSES ? all : present).sort((a, b) => a - b);
  const names = shown.map(labelOf);
  // A colour that was chosen for a label goes to every value that has it.
  const chosen = chosenColors(names, colors).flatMap((choice): (typeof choice)[] => [
    choice,
    ...shown
      .filter((value) => band.levels?.get(value) === choice[0])
      .map((value): typeof choice => [labelOf(value), choice[1]]),
  ]);
  const own = band.colors
    ? shown.map((value): [string, string] => [labelOf(value), band.colors!.get(value) ?? "#000000"])
    : [];
  return {
    shown,
    names,
    colors: classColors(names, [...own, ...chosen]),
    hasLegend: shown.length > 0 && shown.length <= MOST_CLASSES,
  };
}

export function classLayer(grid: Grid, band: Band, values: Float64Array, chosen?: Colors): Layer {
  const { shown, names, colors, hasLegend } = classKey(band, values, chosen);
  const labels = new Map(shown.map((value, rank) => [value, escapeText(names[rank])]));
  const hoverBy = (key: string): string => hover(`${escapeText(band.name)}: %{${key}}`, PLACE_HOVER);
  const naming = shown.every((value, rank) => names[rank] === String(value))
    ? { customdata: rowsOf(grid, values, Number), hovertemplate: hoverBy("customdata") }
    : { text: rowsOf(grid, values, (value) => labels.get(value)), hovertemplate: hoverBy("text") };
  // A colour bar's values rise upwards, so the first class takes the highest, and the colours are reversed to match.
  const places = new Map(
    shown.map((value, rank) => [value, hasLegend ? shown.length - rank : 1 + scatteredPlace(names[rank])]),
  );
  const ticks = { tickvals: [...places.values()], ticktext: names.map((name) => shortText(name, 20)) };
  const trace = heatmap(grid, band, {
    z: rowsOf(grid, values, (value) => places.get(value)!),
    ...steppedScale(hasLegend ? colors : classPalette()),
    ...naming,
    ...(hasLegend ? { reversescale: true, colorbar: { ...ticks, ticks: "" } } : { showscale: false }),
  });
  const many = `${counted(shown.length, "label")} in view, so colours repeat`;
  return { trace, note: values.some(Number.isFinite) ? (hasLegend ? undefined : many) : "No data" };
}

/** What a band of a composite is stretched over: the middle 96% of its values, unless `limits` are given. */
export const compositeLimits = (values: Float64Array, limits?: readonly number[]): readonly number[] =>
  limits ?? [...quantiles(values.filter(Number.isFinite), [0.02, 0.98])];

/** Three bands as red, green and blue. */
export function compositeLayer({ grid, bands }: Pixels, limits?: readonly number[]): Layer {
  const rgba = new Uint8ClampedArray(4 * grid.width * grid.height).fill(255);
  bands.forEach((values, channel) => {
    const [low, high] = compositeLimits(values, limits);
    values.forEach((value, cell) => {
      rgba[4 * cell + channel] = high > low ? (255 * (value - low)) / (high - low) : 128;
      if (!Number.isFinite(value)) rgba[4 * cell + 3] = 0;
    });
  });
  const png = encodePng({ width: grid.width, height: grid.height, data: Buffer.from(rgba.buffer) });
  const source = `data:image/png;base64,${png.toString("base64")}`;
  return { trace: { type: "image", source, ...placed(grid), hovertemplate: hover(PLACE_HOVER) } };
}
