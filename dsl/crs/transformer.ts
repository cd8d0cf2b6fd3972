import { DataError } from "../common/errors";
import { warn } from "../common/warn";
import { sameDatum } from "./compare";
import { crsName, sameCrs, systemOf } from "./crs";
import { pseudoMercator } from "./methods";
import { projString } from "./proj-string";
import { loadProj4 } from "./proj4";
import type { Datum } from "./system";

/** Moves a point from one CRS to another. Longitude is x. A point that has no place there gives `NaN`. */
export type Transformer = (x: number, y: number) => [x: number, y: number];

interface End {
  proj: string;
  /** Turns coordinates into those that proj4 expects: degrees rather than grads, eastings rather than westings. */
  scale: number;
  /** The false easting and northing, taken out of `proj` because proj4 forgets them in some projections. */
  origin: readonly number[];
}

/** A checked way between two systems, as plain data for worker threads. `null` where they are the same. */
export type Route = readonly [from: End, to: End] | null;

const elsewhere = "Reproject the file first, with gdalwarp, ogr2ogr or QGIS";

function shiftSetting(datum: Datum, crs: string): string {
  const { radius, inverseFlattening } = datum.ellipsoid;
  // Datums from before satellites are distorted, so no one shift suits all of the land that they cover.
  if (datum.code && Math.hypot(...(datum.shift ?? []).slice(0, 3)) > 10)
    warn(
      `Coordinates move to or from ${datum.systemName} by one shift for the whole datum, which may be metres out, ` +
        `or more where it spans several countries. ${elsewhere}, if that matters.`,
    );
  if (datum.shift) return ` +towgs84=${datum.shift.join(",")}`;
  // Spheres and the ellipsoids of the satellite age are centred on the Earth, as WGS 84 is.
  if (inverseFlattening === 0) return "";
  if (Math.abs(radius - 6378137) < 1 && Math.abs(inverseFlattening - 298.257) < 1e-3) return " +towgs84=0,0,0";
  throw new DataError(
    `Cannot change the datum of ${crsName(crs)}: that needs a grid file or a shift that is not at hand, and without ` +
      `one points could be hundreds of metres out. ${elsewhere}, or give the CRS as a PROJ string with +towgs84.`,
  );
}

function endOf(crs: string, shifted: boolean): End {
  const system = systemOf(crs);
  const proj = projString(system);
  const axis = /\+axis=(\w+)/.exec(proj ?? "")?.[1] ?? "enu";
  if (!system.datum || !proj || !["enu", "wsu"].includes(axis) || !isSupported(proj))
    throw new DataError(`Cannot reproject to or from ${crsName(crs)}: its projection is not supported. ${elsewhere}.`);
  const scale = system.projection ? (axis === "wsu" ? -1 : 1) : system.unit.size;
  // The web's Mercator puts WGS 84 latitudes on a sphere as they are; given a shift, proj4 would convert them.
  const takesShift = shifted && system.projection?.method !== pseudoMercator;
  const origin = [/\+x_0=(\S+)/, /\+y_0=(\S+)/].map((offset) => Number(offset.exec(proj)?.[1] ?? 0) / system.unit.size);
  return {
    proj: proj.replace(/ \+[xy]_0=\S+/g, "") + (takesShift ? shiftSetting(system.datum, crs) : ""),
    scale,
    origin,
  };
}

function isSupported(proj: string): boolean {
  // Programs differ by kilometres on whether the first uses the ellipsoid, and proj4 misreads the second.
  if (/proj=eqc .*\+rf=|\+k_0=-/.test(proj)) return false;
  try {
    return Boolean(loadProj4().Proj(proj));
  } catch {
    return false;
  }
}

/** Finds the way between two systems. It refuses, or warns, where that cannot be done exactly. */
export function routeBetween(from: string | null, to: string | null): Route {
  if (sameCrs(from, to)) return null;
  if (from === null || to === null)
    throw new DataError(`Cannot reproject between ${crsName(from ?? to)} and an unknown CRS. Give both a CRS.`);
  const [a, b] = [systemOf(from).datum, systemOf(to).datum];
  // The editions of NAD83 are nearer to each other than a detour through WGS 84 would put them.
  const shifted = !a || !b || !(sameDatum(a, b) || [a, b].every((datum) => datum.systemName.startsWith("NAD83")));
  return [endOf(from, shifted), endOf(to, shifted)];
}

export function reversed(route: Route): Route {
  return route && [route[1], route[0]];
}

export function transformerAlong(route: Route): Transformer {
  if (!route) return (x, y) => [x, y];
  const [from, to] = route;
  const converter = loadProj4()(from.proj, to.proj);
  const geographic = from.proj.startsWith("+proj=longlat");
  return (x, y) => {
    if (!Number.isFinite(x + y) || (geographic && Math.abs(y * from.scale) > 90)) return [NaN, NaN];
    try {
      const point = converter.forward({ x: x * from.scale - from.origin[0], y: y * from.scale - from.origin[1] });
      if (!Number.isFinite(point.x + point.y)) return [NaN, NaN];
      return [(point.x + to.origin[0]) / to.scale, (point.y + to.origin[1]) / to.scale];
    } catch {
      // proj4 throws for some points outside a projection's domain, and gives null or infinity for others.
      return [NaN, NaN];
    }
  };
}

export function transformer(from: string | null, to: string | null): Transformer {
  return transformerAlong(routeBetween(from, to));
}
