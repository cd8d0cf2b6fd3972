import type { Grid } from "../raster/grid";
import { mapScaleOf, sineOfLatitude, type MapScale } from "../raster/map-scale";

/** How large a grid's cells are on the ground, as plain data. */
export interface CellAreas extends MapScale {
  /** A cell's area in the square of the map's unit, and its extent in y. */
  mapArea: number;
  mapHeight: number;
}

/** In degrees and in Mercator, areas are those on the ellipsoid. Elsewhere they are the map's, in metres if in doubt. */
export function cellAreasOf({ transform: t, crs }: Grid): CellAreas {
  return { mapArea: Math.abs(t[1] * t[5] - t[2] * t[4]), mapHeight: Math.hypot(t[4], t[5]), ...mapScaleOf(crs) };
}

/** The hectares of a cell whose centre is at `y`. */
export function cellHectares({ mapArea, mapHeight, unit, globe }: CellAreas, y: number): number {
  if (!globe) return (mapArea * unit ** 2) / 10_000;
  const { radius, eccentricity: e } = globe;
  const sineAt = (north: number): number => sineOfLatitude(unit, globe, north);
  // The area between the equator and a latitude, for each radian of longitude.
  const areaUpTo = (sine: number): number =>
    ((radius ** 2 * (1 - e ** 2)) / 2) * (sine / (1 - (e * sine) ** 2) + (e ? Math.atanh(e * sine) / e : sine));
  const belt = areaUpTo(sineAt(y + mapHeight / 2)) - areaUpTo(sineAt(y - mapHeight / 2));
  return (belt * unit * mapArea) / mapHeight / 10_000;
}
