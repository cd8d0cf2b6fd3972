import type { RowId } from "../../common/columns";
import { quote } from "../../common/wording";
import { isCoordinate, shapesOf, type Part, type Ring, type Shapes } from "../../geometry/shapes";
import { isRecord, recordColumns } from "../table";
import { jsonColumns } from "./json";
import { keepKind } from "./mixed-shapes";
import { unreadable, type RawLayer, type RawTable } from "./raw-table";
import { pointsAdvice, polygonsAdvice } from "./wrong-shapes";

export const JSON_EXTENSIONS = ["json", "geojson", "jsonl", "ndjson", "geojsonl"];

type Json = Record<string, unknown>;

/** The features of a FeatureCollection, a Feature or a sequence of them; `undefined` if it is not GeoJSON. */
function featuresOf(json: unknown): unknown[] | undefined {
  const isFeature = (value: unknown): boolean => isRecord(value) && value.type === "Feature" && "geometry" in value;
  if (Array.isArray(json)) return isFeature(json[0]) ? json : undefined;
  if (isFeature(json)) return [json];
  return isRecord(json) && json.type === "FeatureCollection" && Array.isArray(json.features)
    ? json.features
    : undefined;
}

/** The features' properties as a table, with their IDs as the index where each has its own. */
function tableOfFeatures(file: string, features: unknown[]): RawTable {
  const broken = features.findIndex((feature) => !isRecord(feature));
  if (broken >= 0) throw unreadable(file, `feature ${broken} is ${quote(features[broken])}, not a GeoJSON Feature.`);
  const records = (features as Json[]).map(({ properties }) => (isRecord(properties) ? properties : {}));
  const ids = (features as Json[]).map(({ id }) => id);
  const hasIds =
    ids.every((id) => typeof id === "string" || typeof id === "number") && new Set(ids).size === ids.length;
  return {
    columns: jsonColumns(recordColumns(records, `"${file}"`), true),
    rowCount: features.length,
    ids: hasIds ? (ids as RowId[]) : undefined,
  };
}

/** GeoJSON as a layer; `undefined` if it is other JSON. Drawing tools also save a bare geometry, for which `mayBeBare`. */
export function layerOfJson(file: string, json: unknown, mayBeBare = false): RawLayer | undefined {
  const isBare = isRecord(json) && typeof json.type === "string" && ("coordinates" in json || "geometries" in json);
  const features = mayBeBare && isBare ? [{ geometry: json }] : featuresOf(json);
  if (!features) return undefined;
  const table = tableOfFeatures(file, features);
  const { crs } = json as Json;
  const geometries = (features as Json[]).map(({ geometry }) => geometry);
  return {
    ...table,
    geometries,
    crs: crs === undefined ? "EPSG:4326" : crsNamedBy(crs),
    isCrsAssumed: crs === undefined,
  };
}

/** GDAL writes a URN, which may be Esri's, or list a horizontal system and then a vertical one. */
function crsNamedBy(crs: unknown): string | null {
  if (crs === null) return null;
  const { name, code } = (isRecord(crs) && isRecord(crs.properties) ? crs.properties : {}) as Json;
  if (typeof name !== "string") return JSON.stringify(code ?? crs);
  return name
    .replace(/^urn:(?:x-)?ogc:def:crs(?:,crs)?:(EPSG|ESRI|OGC):(?:[\d.]*:)?(\w+)(?:,.*)?$/i, "$1:$2")
    .replace(/^OGC:CRS83$/i, "EPSG:4269")
    .replace(/^OGC:CRS27$/i, "EPSG:4267")
    .replace(/^OGC:CRS84h$/i, "EPSG:4326");
}

/** GeoJSON's standard allows only longitude and latitude, but programs write others. `coordinates` are x and y in turn. */
export function crsOfLayer(
  { crs, isCrsAssumed }: RawLayer,
  coordinates: readonly number[] | Float64Array,
): string | null {
  return isCrsAssumed && coordinates.some((value, at) => Math.abs(value) > (at % 2 ? 90 : 360)) ? null : crs;
}

/** A layer's points, with their coordinates and CRS. A feature with no geometry is at `NaN`. */
export function pointsOfLayer(file: string, layer: RawLayer): RawTable {
  const { geometries, ...table } = keepKind(file, layer, "point");
  const positions = geometries.map((geometry, row) => positionOf(file, geometry, row));
  const [x, y] = [0, 1].map((axis) => positions.map((position) => position[axis]));
  const pairs = layer.isCrsAssumed ? positions.flatMap(([east, north]) => [east, north]) : [];
  return { ...table, places: { x, y, crs: crsOfLayer(layer, pairs) } };
}

function positionOf(file: string, geometry: unknown, row: number): number[] {
  if (geometry == null) return [NaN, NaN];
  const { type, coordinates } = geometry as Json;
  const isLone = type === "MultiPoint" && Array.isArray(coordinates) && coordinates.length === 1;
  if (type !== "Point" && !isLone)
    throw unreadable(
      file,
      `feature ${row} is of type ${quote(type)}, and ${pointsAdvice(type === "Polygon" || type === "MultiPolygon")}`,
    );
  const position: unknown = isLone ? coordinates[0] : coordinates;
  if (Array.isArray(position) && !position.length) return [NaN, NaN];
  if (Array.isArray(position) && Number.isFinite(position[0]) && Number.isFinite(position[1])) return position;
  throw unreadable(file, `the coordinates of feature ${row} are not two numbers.`);
}

/** The shapes of GeoJSON geometries. A missing geometry gives an empty shape. */
export function shapesOfGeometries(file: string, geometries: readonly unknown[]): Shapes {
  function* shapes(): Generator<Part[]> {
    for (const [row, geometry] of geometries.entries()) yield partsOfGeometry(file, geometry, row);
  }
  return shapesOf(shapes());
}

function partsOfGeometry(file: string, geometry: unknown, row: number): Part[] {
  const listIn = (value: unknown): unknown[] => {
    if (Array.isArray(value)) return value;
    throw unreadable(file, `the coordinates of feature ${row} are not rings of pairs of numbers.`);
  };
  const ringIn = (positions: unknown): Ring => {
    const ring: number[] = [];
    for (const position of listIn(positions)) {
      const [x, y] = listIn(position);
      if (!isCoordinate(x) || !isCoordinate(y)) listIn(undefined);
      ring.push(x as number, y as number);
    }
    return ring;
  };
  const parts: Part[] = [];
  const others: unknown[] = [];
  // A clipped polygon is often a collection, with stray lines and points that cover nothing.
  const members = geometry == null ? [] : [geometry];
  for (const member of members) {
    const { type, coordinates, geometries } = (member ?? {}) as Json;
    if (type === "GeometryCollection") for (const inner of listIn(geometries)) members.push(inner as object);
    else if (type === "Polygon") parts.push(listIn(coordinates).map(ringIn));
    else if (type === "MultiPolygon") for (const part of listIn(coordinates)) parts.push(listIn(part).map(ringIn));
    else others.push(type);
  }
  if (parts.length || !others.length) return parts;
  const advice = polygonsAdvice(others[0] === "Point" || others[0] === "MultiPoint");
  throw unreadable(file, `feature ${row} is of type ${quote(others[0])}, ${advice}`);
}
