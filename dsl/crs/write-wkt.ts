import { methodNamed, pseudoMercator, spellingsOf } from "./methods";
import { projString } from "./proj-string";
import { type Datum, degree, type Projection, type System, type Unit } from "./system";
import { wktName, wktOf } from "./wkt-tree";

const authority = (code: number | undefined): string | undefined =>
  code === undefined ? undefined : wktOf("AUTHORITY", '"EPSG"', `"${code}"`);

const extension = (name: string, text: string | undefined): string | undefined =>
  text === undefined ? undefined : wktOf("EXTENSION", wktName(name), wktName(text));

function geographicWkt(datum: Datum, unit: Unit): string {
  const { ellipsoid, primeMeridian, code } = datum;
  // The code implies the shift, and GDAL takes a system that spells one out for a different system.
  const shift = datum.shift && code === undefined ? [...datum.shift, 0, 0, 0, 0].slice(0, 7) : undefined;
  return wktOf(
    "GEOGCS",
    wktName(datum.systemName),
    wktOf(
      "DATUM",
      wktName(datum.name),
      wktOf("SPHEROID", wktName(ellipsoid.name), ellipsoid.radius, ellipsoid.inverseFlattening),
      shift && wktOf("TOWGS84", ...shift),
    ),
    wktOf("PRIMEM", wktName(primeMeridian ? "unknown" : "Greenwich"), primeMeridian),
    wktOf("UNIT", wktName(unit.name), ((unit.size * Math.PI) / 180).toPrecision(15)),
    authority(code),
  );
}

function projectionWkt({ method: name, parameters }: Projection): string[] {
  const method = methodNamed(name);
  const named = method
    ? spellingsOf(method).map(([role, [wkt]]) => [wkt, parameters[role]] as const)
    : Object.entries(parameters);
  return [
    wktOf("PROJECTION", wktName(name === pseudoMercator ? "Mercator_1SP" : name)),
    ...named.map(([parameter, value]) => wktOf("PARAMETER", wktName(parameter), value)),
  ];
}

/** A system as OGC well-known text, version 1. */
export function writeWkt(system: System): string {
  const { name, code, datum, projection, unit } = system;
  const length = wktOf("UNIT", wktName(unit.name), unit.size);
  if (!datum) return wktOf("LOCAL_CS", wktName(name), length, extension("GEOKEYS", system.geoKeys));
  if (!projection) return geographicWkt(datum, unit);
  // Version 1 has no name for the web's Mercator, so by custom it is Mercator with a PROJ string.
  const proj = projection.method === pseudoMercator ? `${projString(system)} +wktext +no_defs` : projection.proj;
  const parts = [geographicWkt(datum, degree), ...projectionWkt(projection), length, extension("PROJ4", proj)];
  return wktOf("PROJCS", wktName(name), ...parts, authority(code));
}
