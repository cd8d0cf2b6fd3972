// Band names, scaling and our legends, in the XML that GDAL keeps in a TIFF tag.
import { KINDS, type Kind } from "../../common/kinds";
import type { Band } from "../band";
import { legendIn, LONG_ELEMENTS } from "./attribute-table";
import { childrenOf, escapeXml, parseXml, textOf, unescapeXml } from "./xml";

/** What a file, or its sidecar, says of a band. */
export interface BandMetadata {
  name?: string;
  nodata?: number;
  scale?: number;
  offset?: number;
  levels?: Map<number, string>;
  hasOwnValues?: true;
  kind?: Kind;
  unit?: string;
  colors?: Band["colors"];
  /** The attribute table that GDAL keeps inside the TIFF. A sidecar outranks it. */
  table?: Pick<BandMetadata, "levels" | "colors">;
  /** GDAL's colour interpretation, such as "Alpha". It outranks the TIFF's own tags. */
  color?: string;
}

/**
 * A legend is the item LEGEND of this domain: JSON, a list of `[pixel value, label]`. COLORS is such a list of colours.
 * VALUES is "own" for a band that `hasOwnValues`, and KIND is a declared kind.
 */
const LEGEND_DOMAIN = "STANDIN";

/** A number as C prints it, on any system. */
export function parseNumber(text: string | undefined): number | undefined {
  if (!text?.trim()) return undefined;
  if (/nan|#ind/i.test(text)) return NaN;
  const value = /inf/i.test(text) ? (text.includes("-") ? -Infinity : Infinity) : Number(text.replace(",", "."));
  return Number.isNaN(value) ? undefined : value;
}

function parseLegend(json: string): Map<number, string> {
  const entries: unknown = JSON.parse(json);
  const isEntry = (entry: unknown): boolean =>
    Array.isArray(entry) && typeof entry[0] === "number" && typeof entry[1] === "string";
  if (!Array.isArray(entries) || !entries.every(isEntry))
    throw new Error("a legend is not a list of values and labels");
  return new Map(entries);
}

export function parseBandMetadata(xml: string, bandCount: number): BandMetadata[] {
  const bands = Array.from({ length: bandCount }, (): BandMetadata => ({}));
  for (const item of xml ? childrenOf(childrenOf(parseXml(xml, LONG_ELEMENTS), "GDALMetadata")[0], "Item") : []) {
    const band = bands[Number(item["@sample"])];
    // GDAL escapes these values twice.
    const [role, text] = [String(item["@role"]).toLowerCase(), unescapeXml(textOf(item)!)];
    if (!band) continue;
    if (role === "description") band.name = text;
    else if (role === "unittype") band.unit = text.trim();
    else if (role === "rat") band.table = legendIn(item);
    else if (role === "colorinterp") band.color = text;
    else if (role === "scale" || role === "offset") band[role] = parseNumber(text);
    else if (item["@domain"] !== LEGEND_DOMAIN) continue;
    else if (item["@name"] === "LEGEND") band.levels = parseLegend(text);
    else if (item["@name"] === "COLORS")
      band.colors = new Map([...parseLegend(text)].filter(([, color]) => /^#[\da-f]{6}$/.test(color)));
    else if (item["@name"] === "VALUES" && text === "own") band.hasOwnValues = true;
    else if (item["@name"] === "KIND") band.kind = KINDS.find((kind) => kind === text);
  }
  return bands;
}

/** The first band's colours, from what `bandMetadataXml` gave. Most rasters have none, and then nothing is parsed. */
export const colorsIn = (xml: string): Band["colors"] =>
  xml.includes('name="COLORS"') ? parseBandMetadata(xml, 1)[0].colors : undefined;

export function bandMetadataXml(bands: readonly Band[]): string {
  const item = (attributes: string, text: string): string =>
    `  <Item ${attributes}>${escapeXml(escapeXml(text)).replaceAll("&amp;quot;", '"')}</Item>\n`;
  const items = bands.map(({ name, levels, hasOwnValues, kind, colors, unit }, sample) => {
    const own = (key: string, text: string | undefined): string =>
      text ? item(`name="${key}" sample="${sample}" domain="${LEGEND_DOMAIN}"`, text) : "";
    return (
      item(`name="DESCRIPTION" sample="${sample}" role="description"`, name) +
      (unit ? item(`name="UNITTYPE" sample="${sample}" role="unittype"`, unit) : "") +
      own("LEGEND", levels && JSON.stringify([...levels])) +
      own("VALUES", levels && hasOwnValues && "own") +
      own("KIND", kind) +
      own("COLORS", colors && JSON.stringify([...colors]))
    );
  });
  return `<GDALMetadata>\n${items.join("")}</GDALMetadata>\n`;
}
