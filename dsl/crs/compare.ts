import { methodNamed } from "./methods";
import { projString } from "./proj-string";
import { type Datum, isUnnamed, nameKey, type Projection, sameSize, type System } from "./system";

/** The same ellipsoid and prime meridian. The tolerance just tells GRS 80 from WGS 84. */
export function sameFigure(a: Datum, b: Datum): boolean {
  return (
    Math.abs(a.ellipsoid.radius - b.ellipsoid.radius) < 1e-3 &&
    Math.abs(a.ellipsoid.inverseFlattening - b.ellipsoid.inverseFlattening) < 1e-6 &&
    Math.abs(a.primeMeridian - b.primeMeridian) < 1e-7
  );
}

export function sameShift(a: readonly number[] = [], b: readonly number[] = []): boolean {
  return [0, 1, 2, 3, 4, 5, 6].every((at) => Math.abs((a[at] ?? 0) - (b[at] ?? 0)) < 1e-3);
}

/** A datum with no name, as older programs write them, is the same as a named one with its figure and shift. */
export function sameDatum(a: Datum, b: Datum): boolean {
  if (a.code && b.code) return a.code === b.code || (a.name === b.name && sameFigure(a, b));
  if (!sameFigure(a, b)) return false;
  if (isUnnamed(a.name) || isUnnamed(b.name)) return sameShift(a.shift, b.shift);
  return nameKey(a.name) === nameKey(b.name) && (!a.shift || !b.shift || sameShift(a.shift, b.shift));
}

function parameterList({ method, parameters }: Projection): [string, number][] {
  const { lat_1, lat_2 } = parameters;
  // The two standard parallels of a cone may come in either order.
  const ordered = methodNamed(method) && lat_1 > lat_2 ? { ...parameters, lat_1: lat_2, lat_2: lat_1 } : parameters;
  return Object.entries(ordered)
    .map(([name, value]): [string, number] => [nameKey(name), value])
    .sort(([a], [b]) => (a < b ? -1 : 1));
}

function sameProjection(a: Projection, b: Projection): boolean {
  if (a.method !== b.method) return false;
  const [listA, listB] = [parameterList(a), parameterList(b)];
  return (
    listA.length === listB.length &&
    listA.every(([name, value], at) => {
      const tolerance = name === "x0" || name === "y0" ? 5e-3 : name === "k0" ? 1e-9 : 2e-8;
      return name === listB[at][0] && Math.abs(value - listB[at][1]) < tolerance;
    })
  );
}

/** Whether coordinates mean the same place in both systems, whatever their names. */
export function sameSystem(a: System, b: System): boolean {
  if (!sameSize(a.unit.size, b.unit.size)) return false;
  if (!a.datum || !b.datum) return !a.datum && !b.datum && a.name === b.name && a.geoKeys === b.geoKeys;
  if (!sameDatum(a.datum, b.datum)) return false;
  if (!a.projection || !b.projection) return a.projection === b.projection;
  if (a.projection.proj && b.projection.proj) return projString(a) === projString(b);
  return sameProjection(a.projection, b.projection);
}
