// GDAL takes an ENVI or ERDAS file, or a VRT's raw band, that ends early for a sparse one, and reads zeros without a word.
import fs from "node:fs";
import path from "node:path";
import { LocalBytes } from "../../files/local-bytes";
import { startOf } from "../formats";
import { Fault } from "../messages";
import { statusOf } from "../stamp";
import type { Gdal } from "./gdal";

/** Bytes of a sample, by ENVI's code for its type. */
const ENVI_BYTES: Record<string, number> = { 1: 1, 2: 2, 3: 4, 4: 4, 5: 8, 6: 8, 9: 16, 12: 2, 13: 4, 14: 8, 15: 8 };

/** Of a type as GDAL names it, such as "UInt16". */
export const sampleBytes = (type: string): number => Number(/\d+/.exec(type)?.[0] ?? 8) / 8;

const cutShort = (cause: string): Fault => new Fault(`it is damaged or cut short (${cause}). Copy or make it again.`);

function requireSize(file: string, needed: number): void {
  const size = statusOf(file)?.size ?? Infinity;
  if (size < needed) throw cutShort(`"${path.basename(file)}" ends at byte ${size}, but should reach ${needed}`);
}

function checkEnvi(header: string, files: string[]): void {
  const text = fs.readFileSync(header, "latin1");
  const value = (name: string): number => Number(new RegExp(`^\\s*${name}\\s*=\\s*(\\d+)`, "im").exec(text)?.[1] ?? 0);
  if (!text.startsWith("ENVI") || value("file compression") || /^file type\s*=\s*TIFF/im.test(text)) return;
  const stem = header.slice(0, -4);
  const owns = (file: string): boolean =>
    file === stem ||
    (file.replace(/\.[^./\\]*$/, "") === stem && !/\.(hdr|sta|aux|prj|ovr|vrt|xml|tiff?)$/i.test(file));
  const pixels = value("samples") * value("lines") * value("bands");
  for (const file of files.filter(owns))
    requireSize(file, value("header offset") + pixels * (ENVI_BYTES[value("data type")] ?? 1));
}

function checkVrt(vrt: string): void {
  const text = fs.readFileSync(vrt, "utf8");
  const [width, height] = ["X", "Y"].map((axis) =>
    Number(new RegExp(`raster${axis}Size=.(\\d+)`, "i").exec(text)?.[1]),
  );
  for (const [band] of text.matchAll(/<VRTRasterBand[^>]*VRTRawRasterBand[^]*?<\/VRTRasterBand>/gi)) {
    const value = (name: string): string | undefined => new RegExp(`<${name}[^>]*>([^<]+)`, "i").exec(band)?.[1];
    const bytes = sampleBytes(/dataType=.(\w+)/i.exec(band)?.[1] ?? "Byte");
    const across = Number(value("PixelOffset") ?? bytes);
    const down = Number(value("LineOffset") ?? across * width);
    const last = Math.max(0, across * (width - 1)) + Math.max(0, down * (height - 1));
    const from = /relativeToVRT=.0/i.test(band) ? "" : path.dirname(vrt);
    requireSize(path.resolve(from, value("SourceFilename") ?? ""), Number(value("ImageOffset") ?? 0) + last + bytes);
  }
}

/** GDAL reads an ERDAS dictionary until a NUL, so it also reads past the end of a whole file that ends with one. */
function endsWithDictionary(file: string): boolean {
  const bytes = new LocalBytes({ path: file });
  try {
    const numberAt = (at: number): number => (at + 4 > bytes.size ? Infinity : bytes.slice(at, at + 4).readUInt32LE());
    const header = numberAt(16);
    const [root, dictionary] = [numberAt(header + 8), numberAt(header + 14)];
    if (root > dictionary || dictionary >= bytes.size || bytes.size - dictionary > 2 ** 20) return false;
    return /^\{[^\0]*,\.$/.test(bytes.slice(dictionary, bytes.size).toString("latin1"));
  } finally {
    bytes.close();
  }
}

/** Refuses any raw file, among those that GDAL has opened, that is shorter than its header says. */
export function checkRawSizes(gdal: Gdal): void {
  // ERDAS's blocks are read by their exact sizes, whereas a sound text file is read until it ends.
  for (const file of gdal.files.overrun)
    if (
      /^(EHFA_HEADER_TAG|ERDAS_IMG_EXTERNAL_RASTER)/.test(startOf(file) ?? "") &&
      !/\.(aux|rrd)$/i.test(file) &&
      !endsWithDictionary(file)
    )
      throw cutShort(`"${path.basename(file)}" ends too soon`);
  const files = gdal.files.seen.read.map((file) => file.path);
  for (const file of files) {
    if (/\.hdr$/i.test(file)) checkEnvi(file, files);
    if (/\.vrt$/i.test(file)) checkVrt(file);
  }
}
