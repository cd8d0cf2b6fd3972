import type { Columns } from "../common/columns";
import { isGeographic } from "../crs/crs";
import { findCoordinates, type CoordinateSearch } from "../table/coordinates";
import type { Location, Table } from "../table/table";

/** x and y or, for longitude and latitude, three axes in metres through the globe. `NaN` where a row has no coordinates. */
export type GroundCoordinates = Columns;

export const EARTH_RADIUS = 6_371_008.8;

export function groundCoordinates({ x, y, crs }: Location): GroundCoordinates {
  if (!isGeographic(crs)) return [x, y];
  const radians = (degrees: number): number => (degrees * Math.PI) / 180;
  const ring = y.map((latitude) => EARTH_RADIUS * Math.cos(radians(latitude)));
  return [
    x.map((longitude, row) => ring[row] * Math.cos(radians(longitude))),
    x.map((longitude, row) => ring[row] * Math.sin(radians(longitude))),
    y.map((latitude) => EARTH_RADIUS * Math.sin(radians(latitude))),
  ];
}

/** A distance on the ground as the straight line between two points. */
export function straightDistance(places: GroundCoordinates, distance: number): number {
  if (places.length < 3) return distance;
  return 2 * EARTH_RADIUS * Math.sin(Math.min(Math.PI / 2, distance / EARTH_RADIUS / 2));
}

/** The same for a table, if it has coordinates. */
export function groundCoordinatesIn(table: Table, search?: CoordinateSearch): GroundCoordinates | undefined {
  const location = findCoordinates(table, search);
  return location && groundCoordinates(location);
}

export const hasCoordinates = (places: GroundCoordinates, row: number): boolean =>
  places.every((axis) => Number.isFinite(axis[row]));
