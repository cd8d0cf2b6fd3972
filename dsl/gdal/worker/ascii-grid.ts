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

/** GDAL opens a VRT's sources itself, and reads their NA as 0. It knows nan only among decimals. */
export function checkGridsOfVrt(gdal: Gdal, source: string): void {
  for (const { path: file } of gdal.files.seen.read) {
    const header = file === source ? undefined : headerOf(file);
    if (header === undefined) continue;
    let [hasNa, hasNan, hasFractions] = [false, false, /nodata_value\s+\S*[.,]/i.test(header)];
    for (const part of partsOf(file, header.length)) {
      hasNa ||= /\bN\/?A\b/i.test(part);
      hasNan ||= /nan/i.test(part);
      hasFractions ||= /[.,e]/i.test(part);
    }
    if (hasNa || (hasNan && !hasFractions))
      throw new Fault(
        `its piece "${file}" has NA or nan, which a VRT turns into 0. Read the pieces themselves, or their folder.`,
      );
  }
}

/** What GDAL should open in place of a file, and with which options. Only an ASCII grid may need either. */
export function readableGrid(gdal: Gdal, source: string): { name: string; options: string[] } {
  const name = gdal.files.guestPath(source);
  const header = headerOf(source);
  if (header === undefined) return { name, options: [] };

  let [hasGaps, hasFractions, hasEightDigits, hasTenDigits] = [false, false, false, false];
  for (const part of partsOf(source, header.length)) {
    hasGaps ||= /n/i.test(part) || part.includes("#");
    hasFractions ||= /[.,e]/i.test(part);
    if (!/\s-?\d{8}/.test(` ${part}`)) continue;
    hasEightDigits ||= /(?<![\d.,])\d{8,16}(?!\d)/.test(part);
    hasTenDigits ||= /(?<![\d.,])\d{10,16}(?!\d)/.test(part);
  }
  const isFloat = hasFractions || hasGaps || /nodata_value\s+\S*[.,en]/i.test(header);
  const options = hasTenDigits || (hasEightDigits && isFloat) ? ["DATATYPE=Float64"] : [];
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
