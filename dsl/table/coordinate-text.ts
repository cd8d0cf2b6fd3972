// Coordinates that are written as text: degrees with minutes and seconds, and a point in one cell.
import { isMissing } from "../common/columns";
import { parseSystem, toCrs } from "../crs/crs";
import type { Cell } from "./cells";
import { numberOf } from "./spelling";

const PART = String.raw`(\d{1,2}(?:[.,]\d+)?)`;
const DEGREES = new RegExp(
  String.raw`^([NSEW]?) ?([-+−]?)(\d{1,3}(?:[.,]\d+)?)(?: ?[°º˚D:] ?| |-|(?=[NSEW]$))` +
    String.raw`(?:${PART}(?: ?['′’´M:] ?| |-|(?=[NSEW]?$))(?:${PART} ?(?:["″”]|['′’´]{2})?)?)? ?([NSEW]?)$`,
);

/** The decimal degrees in text such as `50°30'09"N`, `W 116 58.2` or `-116:58:12`. `axis` is 0 for a longitude. */
export function degreesOf(text: string, axis: number): number | undefined {
  // In 50d30m09s, the s is for seconds and not for south.
  const plain = text.replace(/(?<=m ?[\d.,]+)s/, '"').replace(/\s+/g, " ");
  const [, before, sign, whole, minutes, seconds, after] = DEGREES.exec(plain.toUpperCase()) ?? [];
  if (whole === undefined || (before && after)) return undefined;
  const [side, isNegative] = [before || after, sign === "-" || sign === "−"];
  const parts = [whole, minutes, seconds].flatMap((part) => (part ? Number(part.replace(",", ".")) : []));
  const isSound = parts.every((part, at) => (!at || part <= 60) && (at === parts.length - 1 || Number.isInteger(part)));
  if (!isSound || !["EW", "NS"][axis].includes(side) || (isNegative && /[NE]/.test(side))) return undefined;
  const size = parts.reduce((sum, part, at) => sum + part / 60 ** at, 0);
  return isNegative || /[SW]/.test(side) ? -size : size;
}

const WKT_POINT = /^(?:SRID=(\d+); ?)?POINT ?(?:Z|M|ZM)? ?\( *(\S+) +([^\s)]+)[^()]*\)$/i;

/** A point in WKT or GeoJSON, with the name of its CRS if it has one. */
function pointOf(cell: Cell): { x: number; y: number; crs?: string } | undefined {
  if (typeof cell !== "string") return undefined;
  if (!cell.startsWith("{")) {
    const [, crs, ...pair] = WKT_POINT.exec(cell.trim()) ?? [];
    const [x, y] = pair.map(numberOf);
    return x === undefined || y === undefined ? undefined : { x, y, crs };
  }
  try {
    const { type, coordinates, crs } = JSON.parse(cell);
    const [x, y] = coordinates;
    const isPoint = type === "Point" && Number.isFinite(x) && Number.isFinite(y);
    return isPoint ? { x, y, crs: String(crs?.properties?.name ?? 4326) } : undefined;
  } catch {
    return undefined;
  }
}

const isEmpty = (cell: Cell): boolean => isMissing(cell) || /^POINT ?Z?M? EMPTY$|"coordinates": ?\[\]/i.test(`${cell}`);

/** A column's coordinates, if it starts with a point. Any other shape or word becomes `Infinity`. */
export function pointsIn(cells: readonly Cell[]): { x: Float64Array; y: Float64Array; crs: string | null } | undefined {
  const first = pointOf(cells.find((cell) => !isEmpty(cell)) ?? null);
  if (!first) return undefined;
  const points = cells.map(pointOf);
  const [x, y] = (["x", "y"] as const).map((axis) =>
    Float64Array.from(points, (point, row) =>
      point && point.crs === first.crs ? point[axis] : isEmpty(cells[row]) ? NaN : Infinity,
    ),
  );
  if (first.crs) return { x, y, crs: parseSystem(first.crs) ? toCrs(first.crs, "The points' CRS") : null };
  const areDegrees = points.every((point) => !point || (Math.abs(point.x) <= 180 && Math.abs(point.y) <= 90));
  return { x, y, crs: areDegrees ? "EPSG:4326" : null };
}
