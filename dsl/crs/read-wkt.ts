import { methodNamed, projectionOf, pseudoMercator, type Role, roleNamed } from "./methods";
import { readProjString } from "./proj-string";
import { type Datum, degree, lengthUnit, metre, type Projection, sameSize, type System, type Unit } from "./system";
import { childOf, parseWktTree, type WktNode } from "./wkt-tree";

const geographic = ["GEOGCS", "GEOGCRS", "GEODCRS", "GEOGRAPHICCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS"];
const projected = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
const local = ["LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"];
const wrappers = ["COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"];

const nameOf = (node: WktNode | undefined): string => String(node?.values[0] ?? "unknown");
const numberOf = (node: WktNode | undefined, at = 1): number => Number(node?.values[at]);

function codeOf(node: WktNode): number | undefined {
  const id = childOf(node, "AUTHORITY", "ID");
  return /^epsg$/i.test(nameOf(id)) ? numberOf(id) : undefined;
}

function extensionOf(node: WktNode, name: string): string | undefined {
  return node.children.find((child) => child.keyword === "EXTENSION" && nameOf(child) === name)?.values[1]?.toString();
}

function unitNode(node: WktNode | undefined): WktNode | undefined {
  const keywords = ["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"];
  return childOf(node, ...keywords) ?? childOf(childOf(node, "AXIS"), ...keywords);
}

function angleUnit(node: WktNode | undefined): Unit {
  const unit = unitNode(node);
  const size = Number(((numberOf(unit) * 180) / Math.PI).toPrecision(12));
  return !unit || Math.abs(size - 1) < 1e-6 ? degree : { name: nameOf(unit), size };
}

function linearUnit(node: WktNode | undefined): Unit {
  const unit = unitNode(node);
  return unit ? lengthUnit(nameOf(unit), numberOf(unit)) : metre;
}

function readDatum(base: WktNode): Datum {
  const datum = childOf(base, "DATUM", "GEODETICDATUM", "ENSEMBLE");
  const shape = childOf(datum, "SPHEROID", "ELLIPSOID");
  const meridian = childOf(base, "PRIMEM", "PRIMEMERIDIAN");
  const radius = numberOf(shape) * linearUnit(shape).size;
  return {
    name: nameOf(datum),
    code: codeOf(base),
    systemName: nameOf(base),
    ellipsoid: { name: nameOf(shape), radius, inverseFlattening: numberOf(shape, 2) },
    primeMeridian: meridian ? numberOf(meridian) * angleUnit(meridian).size : 0,
    shift: childOf(datum, "TOWGS84")?.values.map(Number),
  };
}

/** In degrees or in the system's unit. Version 2 gives each parameter a unit; in version 1 it goes by the name. */
function parameterValue(parameter: WktNode, angles: Unit, lengths: Unit): number {
  const value = numberOf(parameter);
  const unit = unitNode(parameter);
  if (/latitude|longitude|meridian|(?<!scale.*)parallel|azimuth|angle|rotation/i.test(nameOf(parameter)))
    return value * (unit ? angleUnit(parameter) : angles).size;
  const size = unit && /easting|northing|height/i.test(nameOf(parameter)) ? numberOf(unit) : lengths.size;
  return sameSize(size, lengths.size) ? value : (value * size) / lengths.size;
}

function readProjection(node: WktNode, angles: Unit, lengths: Unit): Projection {
  const holder = childOf(node, "CONVERSION") ?? node;
  const name = nameOf(childOf(holder, "PROJECTION", "METHOD"));
  const proj = extensionOf(node, "PROJ4");
  const extended = proj ? readProjString(proj)?.projection : undefined;
  if (extended?.method === pseudoMercator) return extended;
  const given = holder.children
    .filter((child) => child.keyword === "PARAMETER")
    .map((parameter) => [nameOf(parameter), parameterValue(parameter, angles, lengths)] as const);
  const method = methodNamed(name);
  if (!method || given.some(([parameter, value]) => value !== 0 && !roleNamed(parameter)))
    return { method: method ? `${name}_Variant` : name, parameters: Object.fromEntries(given), proj };
  const values: Partial<Record<Role, number>> = Object.fromEntries(
    given.map(([key, value]) => [roleNamed(key), value]),
  );
  return projectionOf(method, values);
}

/** The Helmert parameters of a version 2 system that is bound to WGS 84, as version 1 gives them. */
function boundShift(node: WktNode): number[] | undefined {
  const transformation = childOf(node, "ABRIDGEDTRANSFORMATION");
  const method = nameOf(childOf(transformation, "METHOD"));
  if (!transformation || !/translations|position vector|coordinate frame/i.test(method)) return undefined;
  const turn = /coordinate frame/i.test(method) ? -1 : 1;
  return transformation.children
    .filter((child) => child.keyword === "PARAMETER")
    .map((parameter) => numberOf(parameter))
    .map((value, at) => (at < 3 ? value : at < 6 ? value * turn : (value - 1) * 1e6));
}

function readSystem(node: WktNode | undefined): System | undefined {
  if (!node) return undefined;
  const name = nameOf(node);
  if (wrappers.includes(node.keyword)) {
    const system = readSystem(node.children[0]);
    if (system?.datum) system.datum.shift ??= boundShift(node);
    return system;
  }
  if (local.includes(node.keyword)) return { name, unit: linearUnit(node), geoKeys: extensionOf(node, "GEOKEYS") };
  if (geographic.includes(node.keyword)) {
    const geocentric = /cartesian/i.test(nameOf(childOf(node, "CS")));
    return geocentric ? undefined : { name, code: codeOf(node), datum: readDatum(node), unit: angleUnit(node) };
  }
  const base = childOf(node, ...geographic);
  if (!projected.includes(node.keyword) || !base) return undefined;
  const unit = linearUnit(node);
  return {
    name,
    code: codeOf(node),
    datum: readDatum(base),
    projection: readProjection(node, angleUnit(base), unit),
    unit,
  };
}

/** The horizontal system in well-known text (OGC's versions 1 and 2, or Esri's), or `undefined` if there is none. */
export function readWkt(text: string): System | undefined {
  return readSystem(parseWktTree(text));
}
