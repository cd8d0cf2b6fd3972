/** The shape of the Earth that coordinates refer to, and where it sits. */
export interface Datum {
  name: string;
  /** The EPSG code of its longitude and latitude system, such as 4269 for NAD83. */
  code?: number;
  /** The name of that system. */
  systemName: string;
  ellipsoid: Ellipsoid;
  /** Degrees east of Greenwich. */
  primeMeridian: number;
  /** Three or seven Helmert parameters that lead to WGS 84. */
  shift?: readonly number[];
}

export interface Ellipsoid {
  name: string;
  /** Semi-major axis, in metres. */
  radius: number;
  /** 0 for a sphere. */
  inverseFlattening: number;
}

export interface Projection {
  /** The name of one of `methods`, or any other as the source spelt it. */
  method: string;
  /** By role for one of `methods`, else by name. Angles are in degrees, and lengths in the system's unit. */
  parameters: Record<string, number>;
  /** The PROJ string of a method that is not one of `methods`, if there is one. */
  proj?: string;
}

export interface Unit {
  name: string;
  /** In metres, or in degrees for longitude and latitude. */
  size: number;
}

/** A coordinate system, whichever notation it came in. */
export interface System {
  name: string;
  /** Its EPSG code. */
  code?: number;
  /** Absent from a local system, which is not tied to the Earth. */
  datum?: Datum;
  /** Absent from longitude and latitude. */
  projection?: Projection;
  unit: Unit;
  /** The GeoTIFF keys, as text, of a system that could not be interpreted and is only carried along. */
  geoKeys?: string;
}

export const metre: Unit = { name: "metre", size: 1 };
export const degree: Unit = { name: "degree", size: 1 };
export const grad: Unit = { name: "grad", size: 0.9 };

/** Units of length, with their EPSG codes and PROJ's names. */
export const lengthUnits: readonly (Unit & { code: number; proj: string })[] = [
  { ...metre, code: 9001, proj: "m" },
  { name: "foot", size: 0.3048, code: 9002, proj: "ft" },
  { name: "US survey foot", size: 1200 / 3937, code: 9003, proj: "us-ft" },
  { name: "kilometre", size: 1000, code: 9036, proj: "km" },
  { name: "yard", size: 0.9144, code: 9096, proj: "yd" },
  { name: "chain", size: 20.1168, code: 9097, proj: "ch" },
  { name: "link", size: 0.201168, code: 9098, proj: "link" },
];

export function sameSize(a: number, b: number): boolean {
  return Math.abs(a / b - 1) < 1e-9;
}

/** A unit of length, under its usual name if it has one. */
export function lengthUnit(name: string, size: number): Unit {
  const known = lengthUnits.find((unit) => sameSize(unit.size, size));
  return { name: known?.name ?? name, size: known?.size ?? size };
}

export function ellipsoidOfAxes(name: string, radius: number, polarRadius: number): Ellipsoid {
  return { name, radius, inverseFlattening: radius === polarRadius ? 0 : radius / (radius - polarRadius) };
}

/** A name in a form that EPSG's, OGC's and Esri's spellings of it share. */
export function nameKey(name: string): string {
  return name
    .toLowerCase()
    .replace(/^(d|gcs)_/, "")
    .replace(/[^a-z\d+]+/g, " ")
    .replace(/\b(datum|ensemble|v1)\b/g, "")
    .replace(/\b19(\d\d)\b/g, "$1")
    .replaceAll(" ", "")
    .replace("northamerican", "nad")
    .replace("worldgeodeticsystem", "wgs");
}

/** Whether a name is one of those that programs give to something that has none. */
export function isUnnamed(name: string): boolean {
  return /^($|unknown|unnamed|notspecified|userdefined)/.test(nameKey(name));
}
