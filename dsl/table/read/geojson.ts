import type { RowId } from "../../common/columns";
import { quote } from "../../common/wording";
import { isRecord, recordColumns } from "../table";
import { jsonColumns } from "./json";
import { unreadable, type RawTable } from "./raw-table";

type Json = Record<string, unknown>;

/** The features of a FeatureCollection, a Feature or a sequence of them; `undefined` if it is not GeoJSON. */
export function featuresOf(json: unknown): unknown[] | undefined {
  const isFeature = (value: unknown): boolean => isRecord(value) && value.type === "Feature" && "geometry" in value;
  if (Array.isArray(json)) return isFeature(json[0]) ? json : undefined;
  if (isFeature(json)) return [json];
  return isRecord(json) && json.type === "FeatureCollection" && Array.isArray(json.features)
    ? json.features
    : undefined;
}

/** The features' properties as a table, with their IDs as the index where each has its own. */
export function tableOfFeatures(file: string, features: unknown[]): RawTable {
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

/** The features' coordinates and CRS. A feature with no geometry is at `NaN`. */
export function placesOfFeatures(file: string, json: unknown, features: unknown[]): RawTable["places"] {
  const positions = (features as Json[]).map(({ geometry }, row) => positionOf(file, geometry, row));
  const [x, y] = [0, 1].map((axis) => positions.map((position) => position[axis]));
  const { crs } = json as Json;
  if (crs === null) return { x, y, crs };
  if (crs !== undefined) {
    const { name, code } = (isRecord(crs) && isRecord(crs.properties) ? crs.properties : {}) as Json;
    return { x, y, crs: typeof name === "string" ? name : JSON.stringify(code ?? crs) };
  }
  // The standard allows only longitude and latitude, but programs write other coordinates all the same.
  const areDegrees = !positions.some(([east, north]) => Math.abs(east) > 360 || Math.abs(north) > 90);
  return { x, y, crs: areDegrees ? "EPSG:4326" : null };
}

function positionOf(file: string, geometry: unknown, row: number): number[] {
  if (geometry == null) return [NaN, NaN];
  const { type, coordinates } = geometry as Json;
  const isLone = type === "MultiPoint" && Array.isArray(coordinates) && coordinates.length === 1;
  if (type !== "Point" && !isLone)
    throw unreadable(
      file,
      `feature ${row} is of type ${quote(type)}, and only single points can be read. Make centroids in a GIS first.`,
    );
  const position: unknown = isLone ? coordinates[0] : coordinates;
  if (Array.isArray(position) && !position.length) return [NaN, NaN];
  if (Array.isArray(position) && Number.isFinite(position[0]) && Number.isFinite(position[1])) return position;
  throw unreadable(file, `the coordinates of feature ${row} are not two numbers.`);
}
