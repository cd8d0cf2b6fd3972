import { DataError } from "../common/errors";
import { warn } from "../common/warn";
import { sameDatum } from "./compare";
import { crsName, sameCrs, systemOf } from "./crs";
import { pseudoMercator } from "./methods";
import { projString } from "./proj-string";
import { loadProj4 } from "./proj4";
import { applyShift, degreesOutside, inverseShift, shiftChooser, type Shift } from "./shift";
import { hasModernEllipsoid, shiftsBetween } from "./shifts-between";
import { isUnnamed, type Datum } from "./system";

/** Moves a point from one CRS to another. Longitude is x. A point that has no place there gives `NaN`. */
export type Transformer = (x: number, y: number) => [x: number, y: number];

interface End {
  proj: string;
  /** Turns coordinates into those that proj4 expects: degrees rather than grads, eastings rather than westings. */
  scale: number;
  /** The false easting and northing, taken out of `proj` because proj4 forgets them in some projections. */
  origin: readonly number[];
}

/**
 * A checked way between two systems, as plain data for worker threads. `null` where they are the same.
 * It has `shifts` where the change of datum depends on the place.
 */
export type Route = readonly [from: End, to: End, shifts?: readonly Shift[]] | null;

/** Some of the places that are to be moved. */
export type Places = { readonly x: ArrayLike<number>; readonly y: ArrayLike<number> };

const elsewhere = "Reproject the file first, with gdalwarp, ogr2ogr or QGIS";
/** With no datum named, proj4 leaves longitudes and latitudes as they are. */
const DEGREES: End = { proj: "+proj=longlat +a=6378137 +rf=298.257223563", scale: 1, origin: [0, 0] };
const MOST_PLACES = 1000;

function shiftSetting(datum: Datum, crs: string): string {
  if (datum.code && Math.hypot(...(datum.shift ?? []).slice(0, 3)) > 10)
    warn(
      `Coordinates move to or from ${datum.systemName} by one shift for the whole datum, whose accuracy is not ` +
        `known. ${elsewhere}, if metres matter.`,
    );
  if (datum.shift) return ` +towgs84=${datum.shift.join(",")}`;
  if (datum.ellipsoid.inverseFlattening === 0) return "";
  if (hasModernEllipsoid(datum)) return " +towgs84=0,0,0";
  throw new DataError(
    `Cannot change the datum of ${crsName(crs)}: that needs a grid file or a shift that is not available, and without ` +
      `one points could be wrong by hundreds of metres. ${elsewhere}, or give the CRS as a PROJ string with +towgs84.`,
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

function warnOfAccuracy(a: Datum, b: Datum, from: End, shifts: readonly Shift[], places: Places | undefined): void {
  const [toDegrees, choose] = [projector(from, DEGREES), shiftChooser(shifts, projector(DEGREES, from))];
  const used = new Set<Shift>();
  let isOutside = false;
  const { x, y } = places ?? { x: [], y: [] };
  for (let at = 0; at < x.length; at += Math.ceil(x.length / MOST_PLACES)) {
    const place = toDegrees(x[at], y[at]);
    if (Number.isNaN(place[0])) continue;
    const shift = choose(x[at], y[at], place);
    used.add(shift);
    isOutside ||= degreesOutside(shift.area, place) > 3;
  }
  const figures = (used.size ? [...used] : shifts).map(({ accuracy }) => accuracy ?? NaN);
  const [best, worst] = [Math.min(...figures), Math.max(...figures)].map((metres) => Number(metres.toPrecision(2)));
  const accuracy = Number.isNaN(worst)
    ? "whose accuracy is not stated"
    : `which is accurate to about ${best === worst ? worst : `${best} to ${worst}`} m`;
  const [start, end] = [a, b].map(({ systemName }) => (isUnnamed(systemName) ? "an unnamed datum" : systemName));
  warn({
    code: "datum-shift",
    about: `${start} ${end}`,
    severity: isOutside ? undefined : "note",
    text:
      `The datum changes between ${start} and ${end} by a shift without a grid file, ${accuracy}. ` +
      (isOutside
        ? "Some coordinates lie outside the area that it is meant for, and may be far worse: check the CRS. "
        : "") +
      "If that matters, reproject the file first with a GIS that has the grid.",
  });
}

/** Finds the way between two systems. It refuses, or warns of the accuracy at `places`, where that cannot be exact. */
export function routeBetween(from: string | null, to: string | null, places?: Places): Route {
  if (sameCrs(from, to)) return null;
  if (from === null || to === null)
    throw new DataError(`Cannot reproject between ${crsName(from ?? to)} and an unknown CRS. Give both a CRS.`);
  const [a, b] = [systemOf(from).datum, systemOf(to).datum];
  // The editions of NAD83 are nearer to each other than a detour through WGS 84 would put them.
  const shifted = !a || !b || !(sameDatum(a, b) || [a, b].every((datum) => datum.systemName.startsWith("NAD83")));
  const shifts = a && b && shifted ? shiftsBetween(systemOf(from), systemOf(to)) : [];
  if (!a || !b || !shifts.length) return [endOf(from, shifted), endOf(to, shifted)];
  const route = [endOf(from, false), endOf(to, false), shifts] as const;
  warnOfAccuracy(a, b, route[0], shifts, places);
  return route;
}

export function reversed(route: Route): Route {
  if (!route) return null;
  const [from, to, shifts] = route;
  return shifts ? [to, from, shifts.map(inverseShift)] : [to, from];
}

export function transformerAlong(route: Route): Transformer {
  if (!route) return (x, y) => [x, y];
  const [from, to, shifts] = route;
  if (!shifts) return projector(from, to);
  const [toDegrees, fromDegrees] = [projector(from, DEGREES), projector(DEGREES, to)];
  const choose = shiftChooser(shifts, projector(DEGREES, from));
  return (x, y) => {
    const place = toDegrees(x, y);
    return Number.isNaN(place[0]) ? place : fromDegrees(...applyShift(choose(x, y, place), place));
  };
}

function projector(from: End, to: End): Transformer {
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

export function transformer(from: string | null, to: string | null, places?: Places): Transformer {
  return transformerAlong(routeBetween(from, to, places));
}
