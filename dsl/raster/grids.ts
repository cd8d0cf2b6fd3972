import { GridError } from "../common/errors";
import { is } from "../common/options";
import { crsName, sameCrs } from "../crs/crs";
import type { Grid, Transform } from "./grid";

/** Corners nearer than this share of a pixel are the same: world files and other programs round the transform. */
const ROUNDING_NOISE = 1e-3;

/** A box in map units. */
export interface Extent {
  /** The western edge. */
  xmin: number;
  /** The southern edge. */
  ymin: number;
  /** The eastern edge. */
  xmax: number;
  /** The northern edge. */
  ymax: number;
}

function cornersOf({ width, height, transform: t }: Grid): [x: number, y: number][] {
  return [0, width].flatMap((column) =>
    [0, height].map((row): [number, number] => [t[0] + column * t[1] + row * t[2], t[3] + column * t[4] + row * t[5]]),
  );
}

/** The box, in map units, round a grid's outer edges. */
export function extentOf(grid: Grid): Extent {
  const [xs, ys] = [0, 1].map((axis) => cornersOf(grid).map((corner) => corner[axis]));
  return { xmin: Math.min(...xs), ymin: Math.min(...ys), xmax: Math.max(...xs), ymax: Math.max(...ys) };
}

/** A pixel's width and height in map units. */
export function pixelSize({ transform: t }: Grid): [width: number, height: number] {
  return [Math.hypot(t[1], t[4]), Math.hypot(t[2], t[5])];
}

/** Whether a value is six numbers that give pixels an area. */
export const isTransform = (value: unknown): boolean => {
  const t = value as Transform;
  return is.listOf(is.number).test(value) && t.length === 6 && t[1] * t[5] !== t[2] * t[4];
};

export const isRotated = ({ transform }: Grid): boolean => transform[2] !== 0 || transform[4] !== 0;

function sameCells(a: Grid, b: Grid): boolean {
  const tolerance = ROUNDING_NOISE * Math.min(...pixelSize(a));
  const others = cornersOf(b);
  return (
    a.width === b.width &&
    a.height === b.height &&
    cornersOf(a).every(([x, y], corner) => Math.hypot(x - others[corner][0], y - others[corner][1]) <= tolerance)
  );
}

/** Whether two grids have the same cells, but for rounding. An unknown CRS agrees with any. */
export function sameGrid(a: Grid, b: Grid): boolean {
  return sameCells(a, b) && (a.crs === b.crs || a.crs === null || b.crs === null || sameCrs(a.crs, b.crs));
}

/** A coordinate or a length, without the noise in its last digits. */
export const coordinateText = (value: number): string => String(Number(value.toPrecision(11)));

export function gridText(grid: Grid): string {
  const [x, width, , y, , height] = grid.transform.map(coordinateText);
  const cells = isRotated(grid)
    ? `rotated [${grid.transform.map(coordinateText).join(", ")}]`
    : `${width} by ${height}`;
  return `${grid.width} × ${grid.height} cells of ${cells} from (${x}, ${y}), ${crsName(grid.crs)}`;
}

type Named = Grid & { readonly bands: readonly string[]; readonly files: readonly string[] };

const MATCH_THEM = "Put one on the other's grid with matchExtent(raster, reference).";

/** Refuses rasters on different grids. Gives the grid that they share, with the first CRS that is known. */
export function requireSameGrid(rasters: readonly Named[], caller: string, advice = MATCH_THEM): Grid {
  const first = rasters.find((raster) => raster.crs !== null) ?? rasters[0];
  const other = rasters.find((raster) => !sameGrid(first, raster));
  if (other) {
    const line = (raster: Named): string =>
      `  ${raster.files.length === 1 ? raster.files[0] : `band "${raster.bands[0]}"`}: ${gridText(raster)}`;
    throw new GridError(`${caller}: the rasters lie on different grids.\n${line(first)}\n${line(other)}\n${advice}`);
  }
  const { width, height, transform, crs } = first;
  return { width, height, transform, crs };
}
