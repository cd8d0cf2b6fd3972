// The kind of VRT that only lays pieces side by side. Whatever is not listed here makes it one for GDAL to read.
import fs from "node:fs";
import path from "node:path";
import type * as FastXml from "fast-xml-parser";
import type * as Zod from "zod";
import type { SampleType } from "../band";
import { LONG_ELEMENTS } from "../geotiff/attribute-table";
import { parseXml, unescapeXml, type XmlElement } from "../geotiff/xml";
import type { Window } from "../grid";
import { LIMITS } from "../limits";

export interface VrtSource {
  file: string;
  /** From 0. */
  band: number;
  from: Window;
  to: Window;
  /** The value that is not copied. */
  clear: number | null;
}

export interface VrtBand {
  type: SampleType;
  name?: string;
  unit?: string;
  nodata?: number;
  scale?: number;
  offset?: number;
  /** Its category names and attribute table. */
  element: XmlElement;
  /** The last lies on top. */
  sources: VrtSource[];
  /** Whether there are both kinds of source, whose order among each other the parser does not keep. */
  mixed: boolean;
}

export interface PlainVrt {
  width: number;
  height: number;
  transform: number[];
  srs?: string;
  bands: VrtBand[];
}

const TYPES = {
  Byte: "uint8",
  Int8: "int8",
  UInt16: "uint16",
  Int16: "int16",
  UInt32: "uint32",
  Int32: "int32",
  Float32: "float32",
  Float64: "float64",
} as const;

/** gdalbuildvrt's offsets are off whole numbers by rounding alone, when cells are in degrees. */
const ROUNDING_NOISE = 1e-4;

function numberOf(text: string): number | undefined {
  if (/^-?(nan|inf)$/i.test(text)) return Number(text.replace(/inf/i, "Infinity"));
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : undefined;
}

function readText(file: string): string {
  try {
    const status = fs.statSync(file);
    return status.isFile() && status.size <= LIMITS.metadataBytes ? fs.readFileSync(file, "utf8") : "";
  } catch {
    // The fallback says why.
    return "";
  }
}

/** The files that a VRT of any kind names, if they are given from its own folder or from the root. */
export function vrtSources(file: string): string[] {
  const names = [...readText(file).matchAll(/<Source(?:Filename|Dataset)\b[^<>]*>([^<]*)</g)];
  return names.map(([, name]) => path.resolve(path.dirname(file), unescapeXml(name.trim())));
}

function schemaFor(folder: string): Zod.ZodType<PlainVrt, Zod.ZodTypeDef, unknown> {
  const { z } = require("zod") as typeof Zod;
  const element = <Shape extends Zod.ZodRawShape>(shape: Shape): Zod.ZodObject<Shape, "strict"> =>
    z.object<Shape>({ "#text": z.literal("").optional(), ...shape }).strict();
  const many = <Item extends Zod.ZodTypeAny>(
    item: Item,
  ): Zod.ZodEffects<Zod.ZodArray<Item>, Item["_output"][], unknown> =>
    z.preprocess((value) => [value ?? []].flat(), z.array(item));
  const text = z
    .object({ "#text": z.string() })
    .strict()
    .transform((each) => unescapeXml(each["#text"]));
  const number = text.refine((each) => numberOf(each) !== undefined).transform((each) => numberOf(each)!);
  const count = (most: number): Zod.ZodType<number, Zod.ZodTypeDef, string> =>
    z.string().regex(/^\d+$/).transform(Number).pipe(z.number().min(1).max(most));
  const cells = z
    .string()
    .transform((each) => numberOf(each) ?? NaN)
    .refine((each) => Math.abs(each - Math.round(each)) < ROUNDING_NOISE && Math.abs(each) <= LIMITS.side)
    .transform((each) => Math.round(each) + 0);
  const size = cells.pipe(z.number().positive());
  const rectangle = element({ "@xOff": cells, "@yOff": cells, "@xSize": size, "@ySize": size }).transform(
    (each): Window => ({ left: each["@xOff"], top: each["@yOff"], width: each["@xSize"], height: each["@ySize"] }),
  );
  const unused = z.unknown();
  const simple = element({
    "@resampling": z
      .string()
      .regex(/^near(est)?$/i)
      .optional(),
    SourceFilename: z
      .object({
        // Not a URL, a share on a network, or one of GDAL's virtual paths.
        "#text": z
          .string()
          .transform(unescapeXml)
          .pipe(z.string().regex(/^(?![\\/]vsi|[\\/]{2}|\w{2,}:)[^\0]*\.tiff?$/i)),
        "@relativeToVRT": z.enum(["0", "1"]).optional(),
        "@shared": unused,
      })
      .strict()
      .transform((each) => path.resolve(each["@relativeToVRT"] === "1" ? folder : "", each["#text"])),
    SourceBand: text.pipe(count(LIMITS.bands)).optional(),
    SourceProperties: unused,
    SrcRect: rectangle,
    DstRect: rectangle,
  });
  const band = element({
    "@dataType": z.enum(Object.keys(TYPES) as [keyof typeof TYPES]),
    "@band": count(LIMITS.bands).optional(),
    "@blockXSize": unused,
    "@blockYSize": unused,
    Description: text.optional(),
    NoDataValue: number.optional(),
    Scale: number.refine(Number.isFinite).optional(),
    Offset: number.refine(Number.isFinite).optional(),
    ColorInterp: text.refine((each) => !/alpha/i.test(each)).optional(),
    ColorTable: unused,
    Histograms: unused,
    UnitType: text.optional(),
    // A named domain can hold a legend, or mark bytes as signed.
    Metadata: z.object({ "@domain": z.undefined() }).optional(),
    CategoryNames: z.object({}).passthrough().optional(),
    GDALRasterAttributeTable: z.object({}).passthrough().optional(),
    SimpleSource: many(simple),
    ComplexSource: many(simple.extend({ NODATA: number.optional() })),
  });
  return element({
    "@rasterXSize": count(LIMITS.side),
    "@rasterYSize": count(LIMITS.side),
    SRS: z
      .object({ "#text": z.string(), "@dataAxisToSRSAxisMapping": z.enum(["1,2", "2,1", "1,2,3", "2,1,3"]).optional() })
      .strict()
      .optional(),
    GeoTransform: text,
    Metadata: unused,
    OverviewList: unused,
    VRTRasterBand: many(band).refine(
      (bands) =>
        bands.length && bands.length <= LIMITS.bands && bands.every((each, i) => (each["@band"] ?? i + 1) === i + 1),
    ),
  }).transform((root) => ({
    width: root["@rasterXSize"],
    height: root["@rasterYSize"],
    transform: root.GeoTransform.split(",").map((each) => numberOf(each.trim()) ?? NaN),
    srs: root.SRS && unescapeXml(root.SRS["#text"]),
    bands: root.VRTRasterBand.map((each) => ({
      type: TYPES[each["@dataType"]],
      name: each.Description,
      unit: each.UnitType,
      nodata: each.NoDataValue,
      scale: each.Scale,
      offset: each.Offset,
      element: { CategoryNames: each.CategoryNames, GDALRasterAttributeTable: each.GDALRasterAttributeTable },
      mixed: each.SimpleSource.length > 0 && each.ComplexSource.length > 0,
      sources: [...each.SimpleSource, ...each.ComplexSource].map((source) => ({
        file: source.SourceFilename,
        band: (source.SourceBand ?? 1) - 1,
        from: source.SrcRect,
        to: source.DstRect,
        clear: (source as { NODATA?: number }).NODATA ?? null,
      })),
    })),
  }));
}

/** What a VRT says, if it is of the plain kind. */
export function readPlainVrt(file: string): PlainVrt | undefined {
  const text = readText(file);
  const { XMLValidator } = require("fast-xml-parser") as typeof FastXml;
  if (/<!(?!--)|\uFFFD/.test(text) || XMLValidator.validate(text) !== true) return undefined;
  let root: unknown;
  try {
    root = parseXml(text, LONG_ELEMENTS).VRTDataset;
  } catch {
    return undefined;
  }
  return schemaFor(path.dirname(fs.realpathSync(file))).safeParse(root).data;
}
