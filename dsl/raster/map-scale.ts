// How a map's units lie on the ground. Only in degrees and in Mercator is that far from what the units say.
import { crsUnit, isGeographic, systemOf } from "../crs/crs";
import { pseudoMercator } from "../crs/methods";

/** Plain data, for worker threads. */
export interface MapScale {
  /** The map's unit in metres or, with `globe`, in radians of longitude. */
  unit: number;
  /** For a map whose scale changes with latitude. Without `mercator`, y is the latitude. */
  globe?: { radius: number; eccentricity: number; mercator?: { equator: number; eccentricity: number } };
}

const WGS_84 = { radius: 6378137, inverseFlattening: 298.257223563 };
const RADIANS = Math.PI / 180;

/** A map with no CRS is taken to be in metres. */
export function mapScaleOf(crs: string | null): MapScale {
  const { datum, projection, unit } = crs === null ? {} : systemOf(crs);
  const isWeb = projection?.method === pseudoMercator;
  const { radius, inverseFlattening } = (!isWeb && datum?.ellipsoid) || WGS_84;
  const eccentricity = inverseFlattening && Math.sqrt(2 * inverseFlattening - 1) / inverseFlattening;
  if (isGeographic(crs)) return { unit: (datum ? unit!.size : 1) * RADIANS, globe: { radius, eccentricity } };
  const metres = crsUnit(crs)?.metres ?? 1;
  if (!isWeb && !projection?.method.startsWith("Mercator_")) return { unit: metres };
  const { k_0 = 1, lat_1 = 0, y_0 = 0 } = projection!.parameters;
  const scale = (k_0 * Math.cos(lat_1 * RADIANS)) / Math.sqrt(1 - (eccentricity * Math.sin(lat_1 * RADIANS)) ** 2);
  const mercator = { equator: y_0, eccentricity: isWeb ? 0 : eccentricity };
  return { unit: metres / (radius * scale), globe: { radius, eccentricity, mercator } };
}

export function sineOfLatitude(unit: number, { eccentricity: e, mercator }: Globe, y: number): number {
  if (!mercator) return Math.sin(Math.max(-Math.PI / 2, Math.min(Math.PI / 2, y * unit)));
  let sine = 0;
  for (let step = 0; step < (mercator.eccentricity ? 8 : 1); step++)
    sine = Math.tanh((y - mercator.equator) * unit + e * Math.atanh(mercator.eccentricity * sine));
  return sine;
}

type Globe = NonNullable<MapScale["globe"]>;

/** The metres on the ground in one unit of x and in one of y, at some y. */
export function unitLengths(unit: number, globe: Globe, y: number): [east: number, north: number] {
  const { radius, eccentricity: e, mercator } = globe;
  const sine = sineOfLatitude(unit, globe, y);
  const [cosine, squeeze] = [Math.sqrt(1 - sine ** 2), 1 - (e * sine) ** 2];
  const across = (radius * unit) / Math.sqrt(squeeze);
  const along = (across * (1 - e ** 2)) / squeeze;
  // Web Mercator has the sphere's formulas on an ellipsoid, so its scale differs a little between the axes.
  return [across * cosine, !mercator ? along : (mercator.eccentricity ? across : along) * cosine];
}
