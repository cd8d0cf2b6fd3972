import { warnOfOnePage } from "../../files/remote/one-page";
import { checkCount } from "../limits";
import { isLongCode } from "../spelling";
import { isRecord } from "../table";
import { unreadable } from "./raw-table";

const DEEPEST = 100;

/** Text or a key, a bracket, a number of many digits, or what Python writes for numbers that JSON lacks. */
const TOKEN = /"[^"\\]*(?:\\[^][^"\\]*)*"?(\s*:)?|[{}[\]]|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])|-?Infinity|NaN/g;
/** A list of lists of plain numbers that is a member of an object, with any comma after it. */
const NUMBER_LISTS = /\s*\[\s*\[[-+\d.eE,\s[\]]*(?=["}])/y;
/** Begins the text that stands in for a geometry's coordinates. Text files are checked to hold no NUL. */
const SET_ASIDE = "\0";

/** Parses JSON, or one JSON value on each line, without losing long IDs, the order of keys, or a repeated key. */
export function parseJson(file: string, text: string): unknown {
  if (!text.trim()) throw unreadable(file, "it is empty.");
  // The corners of polygons are not cells, so a file that may have some is measured once they are set aside.
  const hasShapes = text.includes('"geometry"');
  if (!hasShapes) checkSize(file, text, 1);
  const { mended, ends, coordinates } = mend(file, text);
  if (hasShapes) checkSize(file, mended, 4);
  const parse = (part: string, revive?: (key: string, value: unknown) => unknown): unknown => {
    try {
      return JSON.parse(part, revive);
    } catch (error) {
      throw unreadable(file, `it is not valid JSON (${(error as Error).message.replace(/\s+/g, " ")}).`);
    }
  };
  const restore = (key: string, value: unknown): unknown => {
    const mark = key === "geometry" && isRecord(value) && value.coordinates;
    const list = typeof mark === "string" && mark.startsWith(SET_ASIDE) && coordinates[Number(mark.slice(1))];
    if (!list) return value;
    return withLazyCoordinates(value as object, () => {
      checkSize(file, list, 4);
      return parse(list);
    });
  };
  const revive = coordinates.length ? restore : undefined;
  if (ends.length > 1)
    return ends.map((end, row) => parse(mended.slice(ends[row - 1], row + 1 < ends.length ? end : undefined), revive));
  const json = parse(mended, revive);
  if (isRecord(json) && isOnePage(json)) warnOfOnePage(file);
  return json;
}

/** Parsed coordinates take several times the memory of their text, so a geometry parses its own when they are read. */
export function withLazyCoordinates(geometry: object, get: () => unknown): object {
  return Object.defineProperty(geometry, "coordinates", { get, enumerable: true });
}

/** The text as `JSON.parse` should have it, the end of each value in it, and the coordinates that were taken out. */
function mend(file: string, text: string): { mended: string; ends: number[]; coordinates: string[] } {
  const open: { name: string; keys?: Set<string> }[] = [];
  const [ends, coordinates, joined, pieces]: [number[], string[], string[], string[]] = [[], [], [], []];
  let [copied, shift, key] = [0, 0, ""];
  const replace = (start: number, end: number, replacement: string): void => {
    // Millions of short strings would take more memory than the file.
    if (pieces.push(text.slice(copied, start), replacement) > 4096) joined.push(pieces.splice(0).join(""));
    [copied, shift] = [end, shift + replacement.length - (end - start)];
  };
  const tokens = new RegExp(TOKEN);
  for (let found; (found = tokens.exec(text));) {
    const [token, colon, start, end] = [found[0], found[1], found.index, tokens.lastIndex];
    const before = key;
    key = colon ? token.slice(0, -colon.length) : "";
    if (token === "{" || token === "[") {
      if (open.push({ name: before }) > DEEPEST)
        throw unreadable(file, `it is nested deeper than the limit of ${DEEPEST} levels.`);
    } else if (token === "}" || token === "]") {
      open.pop();
      if (!open.length) checkCount(`"${file}"`, ends.push(end + shift), "rows");
    } else if (colon && open.length) {
      const record = open[open.length - 1];
      if ((record.keys ??= new Set()).has(key))
        throw unreadable(file, `a record has more than one column named ${key.slice(0, 80)}. Rename them.`);
      record.keys.add(key);
      // JavaScript moves keys such as "2020" to the front. The space prevents that, and is trimmed later.
      if (/^"\d+"$/.test(key)) replace(start, start + 1, '" ');
      NUMBER_LISTS.lastIndex = end;
      if (key === '"coordinates"' && record.name === '"geometry"' && NUMBER_LISTS.test(text)) {
        tokens.lastIndex = text.lastIndexOf("]", NUMBER_LISTS.lastIndex) + 1;
        if (tokens.lastIndex < end) tokens.lastIndex = NUMBER_LISTS.lastIndex;
        const position = coordinates.push(text.slice(end, tokens.lastIndex)) - 1;
        replace(end, tokens.lastIndex, JSON.stringify(SET_ASIDE + position));
      }
    } else if (token === "NaN") replace(start, end, "null");
    else if (token.endsWith("Infinity")) replace(start, end, token.replace("Infinity", "1e999"));
    else if (isLongCode(token)) replace(start, end, `"${token}"`);
  }
  return { mended: copied ? [...joined, ...pieces, text.slice(copied)].join("") : text, ends, coordinates };
}

/** Refuses an oversized table by counting, before it is parsed. A row is one list or record, or four in GeoJSON. */
function checkSize(file: string, text: string, bracketsInRow: number): void {
  const count = (mark: string): number => {
    let found = 0;
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) found++;
    return found;
  };
  checkCount(`"${file}"`, (count("{") + count("[") - 1) / bracketsInRow, "rows");
  checkCount(`"${file}"`, count(","), "cells");
}

/** Whether the reply of ArcGIS, an OGC API or a WFS says that the server has more rows. */
function isOnePage(reply: Record<string, unknown>): boolean {
  if ([reply, reply.properties].some((part) => isRecord(part) && part.exceededTransferLimit === true)) return true;
  if (!Array.isArray(reply.features)) return false;
  // Some servers link to a next page even from the only one.
  const total = reply.numberMatched ?? reply.totalFeatures;
  if (typeof total === "number") return total > reply.features.length;
  return Array.isArray(reply.links) && reply.links.some((link) => isRecord(link) && link.rel === "next");
}
