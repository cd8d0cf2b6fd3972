// The .aux.xml file beside a GeoTIFF. GDAL and QGIS keep categories there, and what they were told of a read-only file.
import fs from "node:fs";
import { FileError } from "../../common/errors";
import { readWholeFile } from "../../files/read-whole-file";
import { holdsRange, type Band } from "../band";
import { LIMITS } from "../limits";
import { FIELD_TYPE, FIELD_USAGE, legendIn, LONG_ELEMENTS } from "./attribute-table";
import { parseNumber, type BandMetadata } from "./band-metadata";
import { childrenOf, decodeText, escapeXml, parseXml, textOf, type XmlElement } from "./xml";

export interface Sidecar {
  transform?: number[];
  wkt?: string;
  /** A legend can be long, so it is parsed only for a band that has none of its own. */
  bands: (BandMetadata & { legend(): Pick<BandMetadata, "levels" | "colors"> })[];
}

export async function readSidecar(tiff: string): Promise<Sidecar> {
  const file = `${tiff}.aux.xml`;
  const text = fs.existsSync(file) ? decodeText(await readWholeFile(file, LIMITS.metadataBytes)) : "";
  if (!text.trim()) return { bands: [] };
  let root: XmlElement | undefined;
  try {
    if (!/<\/PAMDataset>|<PAMDataset\s*\/>/.test(text)) throw new Error("It has no end.");
    [root] = childrenOf(parseXml(text, LONG_ELEMENTS), "PAMDataset");
  } catch (cause) {
    throw new FileError(
      `Cannot read "${file}": it is damaged. Repair it, or remove it to read the raster without it.`,
      {
        cause,
      },
    );
  }
  const child = (element: XmlElement | undefined, name: string): string | undefined =>
    textOf(childrenOf(element, name)[0]) || undefined;
  const bands: Sidecar["bands"] = [];
  for (const band of childrenOf(root, "PAMRasterBand")) {
    const [nodata, scale, offset] = ["NoDataValue", "Scale", "Offset"].map((name) => parseNumber(child(band, name)));
    bands[Number(band["@band"]) - 1] = {
      name: child(band, "Description"),
      unit: child(band, "UnitType"),
      color: child(band, "ColorInterp"),
      nodata,
      scale,
      offset,
      legend: () => legendIn(band),
    };
  }
  return { transform: child(root, "GeoTransform")?.split(",").map(Number), wkt: child(root, "SRS"), bands };
}

function legendXml(levels: ReadonlyMap<number, string>): string[] {
  const entries = [...levels].sort(([a], [b]) => a - b);
  const [low, high] = [entries[0][0], entries.at(-1)![0]];
  // XML has no way to spell most control characters.
  const text = (label = ""): string => escapeXml(label.replace(/[^\P{Cc}\t\n\r]/gu, "\uFFFD"));
  const field = (index: number, name: string, type: string, usage: string): string =>
    `<FieldDefn index="${index}"><Name>${name}</Name><Type>${type}</Type><Usage>${usage}</Usage></FieldDefn>`;
  // Category names are listed by position from 0, which suits only small values. The table suits any.
  const listed = low >= 0 && high < Math.max(1024, 4 * entries.length);
  const categories = Array.from(
    { length: listed ? high + 1 : 0 },
    (_, value) => `<Category>${text(levels.get(value))}</Category>`,
  );
  return [
    ...(listed ? ["<CategoryNames>", ...categories, "</CategoryNames>"] : []),
    '<GDALRasterAttributeTable tableType="thematic">',
    field(0, "Value", holdsRange("int32", [low, high]) ? FIELD_TYPE.integer : FIELD_TYPE.real, FIELD_USAGE.value),
    field(1, "Class", FIELD_TYPE.text, FIELD_USAGE.name),
    ...entries.map(([value, label], row) => `<Row index="${row}"><F>${value}</F><F>${text(label)}</F></Row>`),
    "</GDALRasterAttributeTable>",
  ];
}

/** The sidecar that shows the bands' legends to GDAL, or `null` when there are none. */
export function sidecarXml(bands: readonly Band[]): string | null {
  const lines = bands.flatMap(({ levels }, band) =>
    levels?.size ? [`<PAMRasterBand band="${band + 1}">`, ...legendXml(levels), "</PAMRasterBand>"] : [],
  );
  return lines.length ? ["<PAMDataset>", ...lines, "</PAMDataset>\n"].join("\n") : null;
}
