import { type Columns, pick, range } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import { Random } from "../common/random";
import { isGeographic } from "../crs/crs";
import { placeOf, PlaceTree } from "../neighbors/place-tree";
import { mean, median } from "../numeric/statistics";
import { findLocation } from "../table/coordinates";
import type { Location, Table } from "../table/table";

// Where plots lie on the ground, and what that says of their independence.

/** x and y or, for longitude and latitude, three axes in metres through the globe. `NaN` where a row has no place. */
export type Places = Columns;

const EARTH_RADIUS = 6_371_008.8;

export function placesAt({ x, y, crs }: Location): Places {
  if (!isGeographic(crs)) return [x, y];
  const radians = (degrees: number): number => (degrees * Math.PI) / 180;
  const ring = y.map((latitude) => EARTH_RADIUS * Math.cos(radians(latitude)));
  return [
    x.map((longitude, row) => ring[row] * Math.cos(radians(longitude))),
    x.map((longitude, row) => ring[row] * Math.sin(radians(longitude))),
    y.map((latitude) => EARTH_RADIUS * Math.sin(radians(latitude))),
  ];
}

/** A distance on the ground as the straight line between two places. */
export function straightDistance(places: Places, distance: number): number {
  if (places.length < 3) return distance;
  return 2 * EARTH_RADIUS * Math.sin(Math.min(Math.PI / 2, distance / EARTH_RADIUS / 2));
}

/** The places of `Points`, or of a table's usual columns of coordinates. A `response`, as in `y ~ x`, is no coordinate. */
export function placesOf(table: Table, responses: readonly string[] = []): Places | undefined {
  const location = findLocation(table, responses);
  return location && placesAt(location);
}

export interface Revisits {
  /** For each row, the position of the first row at its place. */
  codes: Float64Array;
  plotCount: number;
}

/** Which rows share a place; `undefined` if none do, or if all do, as then the coordinates tell nothing. */
export function revisitsOf(places: Places): Revisits | undefined {
  const rows = range(places[0].length);
  const plots = rowsByKey(rows.map((row) => (isPlaced(places, row) ? placeOf(places, row).join() : row)));
  if (plots.size === rows.length || plots.size < 2) return undefined;
  const codes = new Float64Array(rows.length);
  for (const visits of plots.values()) for (const row of visits) codes[row] = visits[0];
  return { codes, plotCount: plots.size };
}

export interface Clustering {
  /** The geometric mean of the distance from a plot to the next. */
  betweenPlots: number;
  /** The median distance to a plot from the ground among them. */
  fromGround: number;
}

const FEWEST_PLOTS = 12;
const PROBES = 1000;
/** Plots at random give about 0.9, and plots scattered over two forests far apart about 0.35. */
const CLUSTERED_RATIO = 0.3;

/** How tightly the plots huddle; `undefined` unless they typically lie far nearer each other than the ground does to them. */
export function clusteringOf(all: Places): Clustering | undefined {
  const codes = revisitsOf(all)?.codes;
  const rows = range(all[0].length).filter((row) => isPlaced(all, row) && (!codes || codes[row] === row));
  if (rows.length < FEWEST_PLOTS) return undefined;
  const places = all.map((axis) => pick(axis, rows));
  const tree = new PlaceTree(places);
  const random = new Random(1);
  const probed = random.shuffle(range(rows.length)).slice(0, PROBES);
  const between = probed.map((row) => tree.nearest(placeOf(places, row), 0));
  const ground = range(PROBES).map(() => tree.nearest(placeAmong(places, random)));
  const [typical, fromGround] = [Math.exp(mean(between.map(Math.log))), median(ground)];
  return typical < CLUSTERED_RATIO * fromGround ? { betweenPlots: typical, fromGround } : undefined;
}

const isPlaced = (places: Places, row: number): boolean => places.every((axis) => Number.isFinite(axis[row]));

/** A place in a triangle of three plots. Unlike a box or a hull round them all, one stray plot hardly moves it. */
function placeAmong(places: Places, random: Random): number[] {
  const corners = range(3).map(() => random.below(places[0].length));
  const [a, b] = [random.next(), random.next()].sort((one, other) => one - other);
  const place = places.map((axis) => a * axis[corners[0]] + (b - a) * axis[corners[1]] + (1 - b) * axis[corners[2]]);
  return place.length < 3 ? place : place.map((value) => (value * EARTH_RADIUS) / Math.hypot(...place));
}
