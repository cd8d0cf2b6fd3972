import { identifyDatum, systemOfCode } from "./catalogue";
import { crsOfSystem, isSound, parseSystem } from "./crs";
import {
  geographicModel,
  geoKey,
  type GeoKeys,
  geoKeysText,
  type GeoKeyTags,
  parseGeoKeys,
  userDefined,
  wktCitation,
} from "./geo-keys";
import { methods, projectionOf, type Role, utmProjection } from "./methods";
import {
  type Datum,
  degree,
  type Ellipsoid,
  ellipsoidOfAxes,
  grad,
  lengthUnit,
  lengthUnits,
  metre,
  type Projection,
  sameSize,
  type System,
  type Unit,
} from "./system";
import { writeWkt } from "./write-wkt";

/** Writers disagree on which key holds a parameter, so each is looked for in all that might. */
const roleKeys: Record<Role, number[]> = {
  lat_0: [3081, 3085, 3089],
  lon_0: [3095, 3080, 3084, 3088],
  lat_1: [3078],
  lat_2: [3079],
  k_0: [3092, 3093],
  alpha: [3094],
  gamma: [3096],
  x_0: [3082, 3086, 3090],
  y_0: [3083, 3087, 3091],
};

/** For the code of each common ellipsoid, that of a system which uses it. */
const systemsByEllipsoid: Record<number, number> = {
  7001: 4277,
  7003: 4202,
  7004: 4314,
  7008: 4267,
  7019: 4269,
  7022: 4230,
  7024: 4284,
  7030: 4326,
};

function codeAt(keys: GeoKeys, key: number): number | undefined {
  const value = keys.get(key);
  return typeof value === "number" && value > 0 && value < userDefined ? value : undefined;
}

function numbersAt(keys: GeoKeys, key: number): number[] | undefined {
  const value = keys.get(key);
  return Array.isArray(value) && value.length && value.every(Number.isFinite) ? value : undefined;
}

const textAt = (keys: GeoKeys, key: number): string => String(keys.get(key) ?? "");

/** A part of a citation such as "GCS Name = …|Datum = …|". */
function cited(keys: GeoKeys, part: string): string | undefined {
  return new RegExp(`${part} = ([^|]+)`).exec(textAt(keys, geoKey.geographicCitation))?.[1];
}

function readEllipsoid(keys: GeoKeys): Ellipsoid | undefined {
  const name = cited(keys, "Ellipsoid") ?? "unknown";
  const [radius] = numbersAt(keys, geoKey.semiMajorAxis) ?? [];
  if (!radius) return systemOfCode(systemsByEllipsoid[codeAt(keys, geoKey.ellipsoid) ?? 0] ?? 0)?.datum?.ellipsoid;
  const [inverseFlattening] = numbersAt(keys, geoKey.inverseFlattening) ?? [];
  if (inverseFlattening !== undefined) return { name, radius, inverseFlattening };
  return ellipsoidOfAxes(name, radius, numbersAt(keys, geoKey.semiMinorAxis)?.[0] ?? radius);
}

function readDatum(keys: GeoKeys, angles: Unit): Datum | undefined {
  const [systemCode, datumCode] = [codeAt(keys, geoKey.geographicType), codeAt(keys, geoKey.datum)];
  // EPSG pairs each of the older datums with a system whose code is 2000 less.
  const paired = datumCode && datumCode > 6000 && datumCode < 7000 ? datumCode - 2000 : undefined;
  const known = systemOfCode(systemCode ?? paired ?? 0)?.datum;
  const shift = numbersAt(keys, geoKey.toWgs84);
  if (known) return identifyDatum({ ...known, shift });
  const ellipsoid = readEllipsoid(keys);
  const [longitude] = numbersAt(keys, geoKey.primeMeridianLongitude) ?? [];
  const greenwich = (codeAt(keys, geoKey.primeMeridian) ?? 8901) === 8901;
  if (!ellipsoid || systemCode || datumCode || (longitude === undefined && !greenwich)) return undefined;
  const systemName = cited(keys, "GCS Name") ?? (textAt(keys, geoKey.geographicCitation).split("|")[0] || "unknown");
  const name = cited(keys, "Datum") ?? systemName;
  return identifyDatum({ name, systemName, ellipsoid, primeMeridian: (longitude ?? 0) * angles.size, shift });
}

function readLengthUnit(keys: GeoKeys): Unit | undefined {
  const code = codeAt(keys, geoKey.linearUnit);
  const size = code
    ? lengthUnits.find((unit) => unit.code === code)?.size
    : (numbersAt(keys, geoKey.linearUnitSize)?.[0] ?? 1);
  return size && size > 0 ? lengthUnit("unknown", size) : undefined;
}

function readProjection(keys: GeoKeys, unit: Unit): Projection | undefined {
  const method = methods.find((each) => each.geoTiff && each.geoTiff === codeAt(keys, geoKey.method));
  if (!method) {
    const [, south, zone] = /^16([01])(0[1-9]|[1-5]\d|60)$/.exec(textAt(keys, geoKey.projection)) ?? [];
    return zone ? utmProjection(Number(zone), south === "1", unit.size) : undefined;
  }
  const values = Object.entries(roleKeys).map(([role, places]) => {
    const usual = method.parameters[role as Role]?.[1] ?? 0;
    return [role, [usual, ...places].map((key) => numbersAt(keys, key)?.[0]).find((value) => value !== undefined)];
  });
  return projectionOf(method, Object.fromEntries(values) as Partial<Record<Role, number>>);
}

function nameOf(keys: GeoKeys): string {
  const texts = [geoKey.citation, geoKey.projectedCitation].map((key) => textAt(keys, key).replace("PCS Name = ", ""));
  return texts.find((text) => text && !/[=\n]/.test(text))?.split("|")[0] ?? "unknown";
}

/** The system that the keys spell out, if they can be interpreted. */
function readSystem(keys: GeoKeys): System | undefined {
  const model = keys.get(geoKey.modelType);
  const angleCode = codeAt(keys, geoKey.angularUnit) ?? 9102;
  const angles = angleCode === 9105 ? grad : [9102, 9122].includes(angleCode) ? degree : undefined;
  const projectedCode = model === geographicModel ? undefined : codeAt(keys, geoKey.projectedType);
  const unit = readLengthUnit(keys);
  if (projectedCode) {
    const known = systemOfCode(projectedCode);
    if (!known?.projection || !unit || !keys.has(geoKey.linearUnit) || sameSize(unit.size, known.unit.size))
      return known;
    // The file uses a coded system in another unit, as lidar in feet often does.
    const { x_0, y_0 } = known.projection.parameters;
    const ratio = known.unit.size / unit.size;
    const parameters = { ...known.projection.parameters, x_0: x_0 * ratio, y_0: y_0 * ratio };
    const name = `${known.name} (${unit.name})`;
    return x_0 === undefined
      ? undefined
      : { name, datum: known.datum, projection: { ...known.projection, parameters }, unit };
  }
  const datum = angles && readDatum(keys, angles);
  if (!datum) return undefined;
  if (model === geographicModel || (model === undefined && !keys.has(geoKey.projectedType))) {
    const known = systemOfCode(datum.code ?? 0);
    return known ?? { name: datum.systemName, datum, unit: angles };
  }
  const projection = unit && angles === degree ? readProjection(keys, unit) : undefined;
  return projection && unit && { name: nameOf(keys), datum, projection, unit };
}

/** The CRS of a GeoTIFF. One that cannot be interpreted becomes WKT that holds the keys, to be written as they were. */
export function crsFromGeoKeys(tags: GeoKeyTags): string | null {
  const keys = parseGeoKeys(tags);
  keys.delete(geoKey.rasterType);
  const citation = [geoKey.projectedCitation, geoKey.citation, geoKey.geographicCitation]
    .map((key) => textAt(keys, key).split(wktCitation)[1])
    .find(Boolean);
  const spelt = readSystem(keys);
  const embedded = citation && !spelt?.code ? parseSystem(citation.replace(/\|.*$/s, "")) : undefined;
  if (embedded) return crsOfSystem(embedded);
  if (spelt && isSound(spelt)) return spelt.code ? `EPSG:${spelt.code}` : writeWkt(spelt);
  const { geographicType, datum, ellipsoid, semiMajorAxis, projectedType, method, citation: title } = geoKey;
  const placed = [geographicType, datum, ellipsoid, semiMajorAxis, projectedType, method].some((key) => keys.has(key));
  if (!placed && !(keys.has(title) && keys.has(geoKey.linearUnit))) return null;
  const code =
    codeAt(keys, projectedType) ??
    (keys.get(geoKey.modelType) === geographicModel ? codeAt(keys, geographicType) : undefined);
  const name = code ? `EPSG:${code}` : nameOf(keys);
  return writeWkt({ name, unit: readLengthUnit(keys) ?? metre, geoKeys: placed ? geoKeysText(keys) : undefined });
}
