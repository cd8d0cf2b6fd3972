// A band's legend and colours, in the XML that GDAL writes in sidecars, VRTs and, from version 3.12, the TIFF itself.
import { childrenOf, parseXml, textOf, type XmlElement } from "./xml";

/** GDAL's codes for the columns of an attribute table. */
export const FIELD_TYPE = { integer: "0", real: "1", text: "2" };
export const FIELD_USAGE = { generic: "0", name: "2", min: "3", value: "5", red: "6", green: "7", blue: "8" };

/** These can be long, so `parseXml` is to leave them until they are needed. */
export const LONG_ELEMENTS = ["CategoryNames", "GDALRasterAttributeTable"];

/** Whether a column of numbers says something about each value, and so is not the values themselves. */
export const describesValues = (name: string): boolean =>
  /count|histo|freq|area|^(r|g|b|red|green|blue|alpha|opacity|[fo]id_?|objectid|rowid_?)$/i.test(name);

export const hexColor = (channels: readonly number[]): string =>
  `#${channels.map((channel) => (channel & 255).toString(16).padStart(2, "0")).join("")}`;

export const channelsOf = (color = "#000000"): number[] => [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));

const markupOf = (element: XmlElement | undefined): XmlElement => parseXml(String(element?.["#text"] ?? ""));

type Entry = [value: number, text: string];

function toMap(entries: readonly Entry[]): Map<number, string> | undefined {
  const kept = entries.filter(([value, text]) => text && Number.isInteger(value));
  return kept.length ? new Map(kept.sort(([a], [b]) => a - b)) : undefined;
}

/** A colour for each value from 0. Programs pad the list with black, which a value that is not listed gets anyway. */
export function paletteOf(colors: readonly string[]): Map<number, string> | undefined {
  let end = colors.length;
  while (colors[end - 1] === "#000000") end--;
  // Black to white in order is how any band of numbers is drawn, and says nothing.
  const isGreyRamp = end >= 256 && colors.every((color, value) => color === hexColor([value, value, value]));
  return isGreyRamp ? undefined : toMap(colors.slice(0, end).map((color, value) => [value, color]));
}

function readTable(table: XmlElement | undefined): { labels: Entry[]; colors: Entry[] } {
  const contents = markupOf(table);
  const fields = childrenOf(contents, "FieldDefn").map((field) => {
    const [name, type, usage] = ["Name", "Type", "Usage"].map((key) => textOf(childrenOf(field, key)[0]) ?? "");
    return { name, type, usage };
  });
  const rows = childrenOf(contents, "Row").map((row) => childrenOf(row, "F").map((cell) => textOf(cell)!));
  const column = (test: (field: (typeof fields)[number], at: number) => boolean): number | undefined =>
    fields.some(test) ? fields.findIndex(test) : undefined;
  const usedAs = (usage: string): number | undefined => column((field) => field.usage === usage);
  // R's terra and raster put the values first, under any name. Row0Min says that the rows' positions are the values.
  const holdsValues = ({ name, type, usage }: (typeof fields)[number], at: number): boolean =>
    table?.["@Row0Min"] === undefined &&
    type !== FIELD_TYPE.text &&
    usage === FIELD_USAGE.generic &&
    (at === 0 ? !describesValues(name) : /^(id|code|val|dn|gridcode)$/i.test(name)) &&
    rows.every((cells) => Number.isInteger(Number(cells[at]))) &&
    new Set(rows.map((cells) => cells[at])).size === rows.length;
  const value = usedAs(FIELD_USAGE.value) ?? column(({ name }) => /^value$/i.test(name)) ?? column(holdsValues);
  // A table of intervals describes a continuous band.
  if (value === undefined && (usedAs(FIELD_USAGE.min) !== undefined || Number(table?.["@BinSize"] ?? 1) !== 1))
    return { labels: [], colors: [] };
  const entries = (text: (cells: string[]) => string): Entry[] =>
    rows.map((cells, row) => [
      value === undefined ? Number(table?.["@Row0Min"] ?? 0) + row : Number(cells[value]),
      text(cells),
    ]);
  const label = usedAs(FIELD_USAGE.name) ?? column(({ type }) => type === FIELD_TYPE.text);
  const rgb = (["red", "green", "blue"] as const).flatMap(
    (channel) => usedAs(FIELD_USAGE[channel]) ?? column(({ name }) => name.toLowerCase() === channel) ?? [],
  );
  const full = rows.some((cells) => rgb.some((at) => Number(cells[at]) > 1)) ? 1 : 255;
  return {
    labels: label === undefined ? [] : entries((cells) => cells[label] ?? ""),
    colors: rgb.length < 3 ? [] : entries((cells) => hexColor(rgb.map((at) => Math.round(full * Number(cells[at]))))),
  };
}

/** From an element that may hold `CategoryNames`, a `ColorTable` and a `GDALRasterAttributeTable`. */
export function legendIn(band: XmlElement): { levels?: Map<number, string>; colors?: Map<number, string> } {
  const categories = childrenOf(markupOf(childrenOf(band, "CategoryNames")[0]), "Category");
  const named = toMap(categories.map((category, value) => [value, textOf(category)!]));
  const table = readTable(childrenOf(band, "GDALRasterAttributeTable")[0]);
  const palette = childrenOf(childrenOf(band, "ColorTable")[0], "Entry").map((entry) =>
    hexColor([1, 2, 3].map((channel) => Number(entry[`@c${channel}`]))),
  );
  return { levels: named ?? toMap(table.labels), colors: paletteOf(palette) ?? toMap(table.colors) };
}
