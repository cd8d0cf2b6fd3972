// The cells that a plot covers, and how much of each: a square of whole cells, or a circle on the ground.
import { DataError, OptionError } from "../common/errors";
import { option } from "../common/message";
import { is } from "../common/options";
import { matchName, quote, suggestion } from "../common/wording";
import { crsOfSystem, systemOf } from "../crs/crs";
import { degree } from "../crs/system";
import { transformer, type Transformer } from "../crs/transformer";
import { areaInCircle, type CellSteps } from "../geometry/circle-share";
import type { Grid, Window } from "../raster/grid";
import { mapScaleOf, unitLengths } from "../raster/map-scale";
import { cellAt, cellToMap } from "../raster/prepare/placement";
import type { Table } from "../table/table";

export interface PlotShape {
  /** The cells that it may cover. */
  window: Window;
  /** How much it covers of one of them. */
  weight(column: number, row: number): number;
  /** The sum of a circle's weights. */
  whole?: number;
}

/** Gives the shape of a point's plot, whose centre is at a column and row that may have fractions. */
export type PlotShaper = (column: number, row: number, point: number) => PlotShape;

export const isRadius = is.rule(
  "a number of metres, or the name of a column of them",
  is.either(is.nonNegative, is.text).test,
);

/** The most cells across a circle, whose box is read at once. */
const MOST_CELLS = 4000;
/** A projection whose scale is nearer to true than this is taken at its word, as a GIS would buffer in it. */
const SCALE_ERROR = 0.02;

const wholeCell = (): number => 1;

export const squares =
  (side: number): PlotShaper =>
  (column, row) => ({
    window: { left: cellAt(column) - (side >> 1), top: cellAt(row) - (side >> 1), width: side, height: side },
    weight: wholeCell,
  });

/** Each row's radius. */
export function radiiOf(table: Table, radius: number | string, caller: string): number[] {
  if (typeof radius === "number") return new Array<number>(table.rowCount).fill(radius);
  const name = matchName(radius, table.names);
  if (name === undefined)
    throw new OptionError(
      `${caller}: ${option("radius")} names the column ${quote(radius)}, which the plots lack. ${suggestion(radius, table.names)}`,
    );
  const radii = table.cells(name);
  const bad = radii.findIndex((cell) => !is.nonNegative.test(cell));
  if (bad < 0) return radii as number[];
  throw new DataError(
    `${caller}: the column ${quote(name)} must give each plot's radius in metres, but row ${quote(table.ids[bad])} ` +
      `has ${radii[bad] === null || Number.isNaN(radii[bad]) ? "none" : quote(radii[bad])}. Fill it in, or leave that row out.`,
  );
}

/** From a map to longitude and latitude on its own datum; `undefined` if its projection is not supported. */
function toOwnDegrees(crs: string): Transformer | undefined {
  const { datum } = systemOf(crs);
  try {
    return datum && transformer(crs, crsOfSystem({ name: datum.systemName, datum, unit: degree }));
  } catch (error) {
    if (error instanceof DataError) return undefined;
    throw error;
  }
}

/** The metres east and north in one unit of x, and then in one of y, at a place on a map. */
function groundSteps(crs: string | null): (x: number, y: number) => CellSteps {
  const { unit, globe } = mapScaleOf(crs);
  if (globe)
    return (_, y) => {
      const [east, north] = unitLengths(unit, globe, y);
      return [east, 0, 0, north];
    };
  const nominal: CellSteps = [unit, 0, 0, unit];
  const toDegrees = crs === null ? undefined : toOwnDegrees(crs);
  if (!toDegrees) return () => nominal;
  const earth = mapScaleOf("EPSG:4326");
  return (x, y) => {
    const [longitude, latitude] = toDegrees(x, y);
    const [east, north] = unitLengths(earth.unit, earth.globe!, latitude);
    const [[a, b], [c, d]] = [toDegrees(x + 1 / unit, y), toDegrees(x, y + 1 / unit)].map(([toEast, toNorth]) => {
      const turn = toEast - longitude;
      return [(turn - 360 * Math.round(turn / 360)) * east, (toNorth - latitude) * north];
    });
    // The greatest and least scale in any direction are the sum and difference of these.
    const [p, q] = [Math.hypot(a + d, b - c) / 2, Math.hypot(a - d, b + c) / 2];
    const error = Math.max(Math.abs(p + q - 1), Math.abs(Math.abs(p - q) - 1));
    return error > SCALE_ERROR ? [a * unit, b * unit, c * unit, d * unit] : nominal;
  };
}

/** Circles of so many metres on the ground. One of radius 0 is the cell in which it lies. */
export function circles({ transform: t }: Grid, crs: string | null, radii: readonly number[]): PlotShaper {
  const [stepsAt, toMap] = [groundSteps(crs), cellToMap(t)];
  return (column, row, point) => {
    const radius = radii[point];
    if (!radius) return squares(1)(column, row, point);
    const [a, b, c, d] = stepsAt(...toMap(column, row)).map((metres) => metres / radius);
    const steps: CellSteps = [a * t[1] + c * t[4], b * t[1] + d * t[4], a * t[2] + c * t[5], b * t[2] + d * t[5]];
    const cellArea = Math.abs(steps[0] * steps[3] - steps[1] * steps[2]);
    const [across, down] = [Math.hypot(steps[2], steps[3]) / cellArea, Math.hypot(steps[0], steps[1]) / cellArea];
    if (!(2 * Math.max(across, down) <= MOST_CELLS))
      throw new OptionError(
        `A circle with a radius of ${radius} m is over ${MOST_CELLS.toLocaleString("en")} cells across. Check that ` +
          `${option("radius")} is in metres and that the raster has its CRS. For large areas, use zonal.`,
      );
    const [left, top] = [Math.floor(column - across), Math.floor(row - down)];
    // Weights are shares of the cell or, if that is larger, of the circle, so that they stay well above rounding.
    const unit = Math.min(cellArea, Math.PI);
    return {
      window: { left, top, width: cellAt(column + across) + 1 - left, height: cellAt(row + down) + 1 - top },
      weight: (cellColumn, cellRow) => areaInCircle(steps, cellColumn - column, cellRow - row) / unit,
      whole: Math.PI / unit,
    };
  };
}
