import { pick, range } from "../common/columns";
import { Random } from "../common/random";
import { placeOf, PlaceTree } from "../neighbors/place-tree";
import { mean, median } from "../numeric/statistics";
import { EARTH_RADIUS, hasCoordinates, type GroundCoordinates } from "./ground";
import { remeasuredPlots } from "./remeasured";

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

/**
 * How tightly the plots are clustered; `undefined` unless they typically lie far nearer each other than the ground does to them.
 * `land` is an even sample of the land that they were drawn from, without which the gaps between parcels count as ground.
 */
export function clusteringOf(all: GroundCoordinates, land?: GroundCoordinates): Clustering | undefined {
  const codes = remeasuredPlots(all)?.codes;
  const rows = range(all[0].length).filter((row) => hasCoordinates(all, row) && (!codes || codes[row] === row));
  if (rows.length < FEWEST_PLOTS) return undefined;
  const places = all.map((axis) => pick(axis, rows));
  const tree = new PlaceTree(places);
  const random = new Random(1);
  const probed = random.shuffle(range(rows.length)).slice(0, PROBES);
  const between = probed.map((row) => tree.nearest(placeOf(places, row), 0));
  const ground = range(PROBES).map(() => tree.nearest(placeAmong(places, random)));
  const typical = Math.exp(mean(between.map(Math.log)));
  let fromGround = median(ground);
  // Land that lies beyond all the plots is no sign of clusters, so the nearer of the two counts.
  if (land?.[0].length && typical < CLUSTERED_RATIO * fromGround)
    fromGround = Math.min(fromGround, median(land[0].map((_, cell) => tree.nearest(placeOf(land, cell)))));
  return typical < CLUSTERED_RATIO * fromGround ? { betweenPlots: typical, fromGround } : undefined;
}

/** A point in a triangle of three plots. Unlike a box or a hull round them all, one stray plot hardly moves it. */
function placeAmong(places: GroundCoordinates, random: Random): number[] {
  const corners = range(3).map(() => random.below(places[0].length));
  const [a, b] = [random.next(), random.next()].sort((one, other) => one - other);
  const place = places.map((axis) => a * axis[corners[0]] + (b - a) * axis[corners[1]] + (1 - b) * axis[corners[2]]);
  return place.length < 3 ? place : place.map((value) => (value * EARTH_RADIUS) / Math.hypot(...place));
}
