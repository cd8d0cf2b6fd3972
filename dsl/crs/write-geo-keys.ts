import { systemOf } from "./crs";
import {
  geographicModel,
  projectedModel,
  geoKey,
  type GeoKeys,
  geoKeysOfText,
  packGeoKeys,
  userDefined,
  wktCitation,
} from "./geo-keys";
import { methodNamed, spellingsOf } from "./methods";
import { type Datum, grad, lengthUnits, type System, type Unit } from "./system";
import { writeWkt } from "./write-wkt";

type Entries = [key: number, value: number | string | number[]][];

const pixelIsArea = 1;

function datumEntries({ code, name, systemName, ellipsoid, primeMeridian, shift }: Datum, inGrads: boolean): Entries {
  const angles: Entries = [[geoKey.angularUnit, inGrads ? 9105 : 9102]];
  if (code) return [...angles, [geoKey.geographicType, code], [geoKey.geographicCitation, systemName]];
  const { radius, inverseFlattening } = ellipsoid;
  const meridian = primeMeridian ? "unknown" : "Greenwich";
  return [
    ...angles,
    [geoKey.geographicType, userDefined],
    [
      geoKey.geographicCitation,
      `GCS Name = ${systemName}|Datum = ${name}|Ellipsoid = ${ellipsoid.name}|Primem = ${meridian}|`,
    ],
    [geoKey.datum, userDefined],
    [geoKey.ellipsoid, userDefined],
    [geoKey.semiMajorAxis, [radius]],
    inverseFlattening ? [geoKey.inverseFlattening, [inverseFlattening]] : [geoKey.semiMinorAxis, [radius]],
    [geoKey.primeMeridianLongitude, [inGrads ? primeMeridian / grad.size : primeMeridian]],
    ...(shift ? ([[geoKey.toWgs84, [...shift]]] satisfies Entries) : []),
  ];
}

function unitEntries({ size }: Unit): Entries {
  const code = lengthUnits.find((unit) => unit.size === size)?.code;
  const entries: Entries = [[geoKey.linearUnit, code ?? userDefined]];
  return code ? entries : [...entries, [geoKey.linearUnitSize, [size]]];
}

function systemEntries(system: System): Entries {
  const { name, code, datum, projection, unit } = system;
  const title: Entries[number] = [geoKey.citation, name];
  if (!datum) return system.geoKeys ? [...geoKeysOfText(system.geoKeys)] : [title, ...unitEntries(unit)];
  if (!projection) return [[geoKey.modelType, geographicModel], ...datumEntries(datum, unit.size === grad.size)];
  if (code) return [[geoKey.modelType, projectedModel], title, [geoKey.projectedType, code]];
  const method = methodNamed(projection.method);
  const common = [title, ...datumEntries(datum, false), ...unitEntries(unit)];
  if (!method?.geoTiff)
    return [[geoKey.modelType, userDefined], ...common, [geoKey.projectedCitation, wktCitation + writeWkt(system)]];
  return [
    [geoKey.modelType, projectedModel],
    ...common,
    [geoKey.projectedType, userDefined],
    [geoKey.projection, userDefined],
    [geoKey.method, method.geoTiff],
    ...spellingsOf(method).map(([role, [, key]]): Entries[number] => [key, [projection.parameters[role]]]),
  ];
}

/** The GeoTIFF tags of a CRS, for a raster whose transform gives the corners of cells. */
export function geoKeysOf(crs: string | null): { directory: number[]; doubles: number[]; ascii: string } {
  const keys: GeoKeys = new Map(crs === null ? [] : systemEntries(systemOf(crs)));
  return packGeoKeys(keys.set(geoKey.rasterType, pixelIsArea));
}
