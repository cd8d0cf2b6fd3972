// GDAL reads an ASCII grid's NA, and often its nan, as 0, and cuts its long whole numbers to 32 bits.
import fs from "node:fs";
import { startOf } from "../formats";
import { Fault } from "../messages";
import { SCRATCH, type Gdal } from "./gdal";

const GAP = /(?<!\S)(?:N\/?A|[-+]?nan(?:\(ind\))?|-?1\.#(?:QNAN|IND)0*)(?!\S)/gi;
const HEADER_LINE = /^\s*(?:ncols|nrows|[xy]ll(?:corner|center)|cellsize|d[xy]|nodata_value)[ \t]+\S+/i;
/** The no-data value of a grid that has no number for it. */
const LOWEST_FLOAT = "-3.4028234663852886e+38";
const CHUNK_BYTES = 2 ** 24;

/** A file's text from some byte on, in parts that end between values. */
function* partsOf(file: string, from: number): Generator<string> {
  const [descriptor, bytes] = [fs.openSync(file, "r"), Buffer.allocUnsafe(CHUNK_BYTES)];
  try {
    for (let count; (count = fs.readSync(descriptor, bytes, 0, CHUNK_BYTES, from));) {
      if (count === CHUNK_BYTES) count = bytes.findLastIndex((byte) => byte <= 32) + 1 || count;
      from += count;
      yield bytes.toString("latin1", 0, count);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The header of an ASCII grid; `undefined` for any other file. */
function headerOf(file: string): string | undefined {
  const start = startOf(file) ?? "";
  let header = "";
  for (let line; (line = HEADER_LINE.exec(start.slice(header.length)));) header += line[0];
  return /ncols/i.test(header) ? header : undefined;
}

type Contents = Record<"hasGaps" | "hasNa" | "hasFractions" | "needsFloat64", boolean>;

function contentsOf(file: string, header: string): Contents {
  let [hasGaps, hasNa, hasFractions, largest] = [false, false, false, 0];
  for (const part of partsOf(file, header.length)) {
    hasGaps ||= /n/i.test(part) || part.includes("#");
    hasNa ||= hasGaps && /\bN\/?A\b/i.test(part);
    hasFractions ||= /[.,e]/i.test(part);
    if (!/\s-?\d{8}/.test(` ${part}`)) continue;
    for (const [digits] of part.matchAll(/(?<![\d.,])-?\d{8,16}(?!\d)/g)) {
      const value = Number(digits);
      largest = Math.max(largest, value < 0 ? -value - 1 : value);
    }
  }
  // GDAL chooses between float32 and int32, which hold whole numbers below these exactly.
  const isFloat = hasFractions || hasGaps || /nodata_value\s+\S*[.,en]/i.test(header);
  return { hasGaps, hasNa, hasFractions, needsFloat64: largest >= (isFloat ? 2 ** 24 : 2 ** 31) };
}

/** GDAL opens a VRT's sources itself, and reads their NA as 0. It knows nan only among decimals. */
export function checkGridsOfVrt(gdal: Gdal, source: string): void {
  for (const { path: file } of gdal.files.seen.read) {
    const header = file === source ? undefined : headerOf(file);
    if (header === undefined) continue;
    const { hasGaps, hasNa, hasFractions, needsFloat64 } = contentsOf(file, header);
    const advice = "Read the pieces themselves, or their folder.";
    if (hasNa || (hasGaps && !hasFractions && !/nodata_value\s+\S*[.,]/i.test(header)))
      throw new Fault(`its piece "${file}" has NA or nan, which a VRT turns into 0. ${advice}`);
    if (needsFloat64 && !hasFractions)
      throw new Fault(`its piece "${file}" has long whole numbers, which a VRT cuts short. ${advice}`);
  }
}

/** What GDAL should open in place of a file, and with which options. Only an ASCII grid may need either. */
export function readableGrid(gdal: Gdal, source: string): { name: string; options: string[] } {
  const name = gdal.files.guestPath(source);
  const header = headerOf(source);
  if (header === undefined) return { name, options: [] };

  const { hasGaps, needsFloat64 } = contentsOf(source, header);
  const options = needsFloat64 ? ["DATATYPE=Float64"] : [];
  if (!hasGaps) return { name, options };

  const declared = /nodata_value\s+(\S+)/i.exec(header)?.[1];
  const nodata = Number.isFinite(Number(declared)) ? declared! : LOWEST_FLOAT;
  const parts = [Buffer.from(`${header.replace(/\s*nodata_value\s+\S+/i, "")}\nNODATA_value ${nodata}`)];
  for (const part of partsOf(source, header.length)) parts.push(Buffer.from(part.replace(GAP, nodata), "latin1"));
  const { FS } = gdal.module;
  const copy = `${SCRATCH}/grid`;
  FS.writeFile(`${copy}.asc`, Buffer.concat(parts));
  // Reading through GDAL's view of the disk records the files on which the cached copy depends.
  FS.readFile(name);
  const stem = name.replace(/\.[^./]*$/, "");
  for (const [from, to] of [
    [`${stem}.PRJ`, `${copy}.prj`],
    [`${stem}.prj`, `${copy}.prj`],
    [`${name}.aux.xml`, `${copy}.asc.aux.xml`],
  ])
    try {
      FS.writeFile(to, FS.readFile(from));
    } catch {
      // Each sidecar is optional.
    }
  return { name: `${copy}.asc`, options };
}
