import { warn } from "../../common/warn";
import { counted } from "../../common/wording";
import type { RawLayer } from "./raw-table";

const KINDS = ["polygon", "line", "point"] as const;
type Kind = (typeof KINDS)[number];

const KIND_OF_TYPE = new Map<unknown, Kind>([
  ["Polygon", "polygon"],
  ["MultiPolygon", "polygon"],
  ["LineString", "line"],
  ["MultiLineString", "line"],
  ["Point", "point"],
  ["MultiPoint", "point"],
]);

/** A collection counts as its member of most dimensions. What is missing or unknown has no kind. */
function kindOf(geometry: unknown): Kind | undefined {
  const { type, geometries } = (geometry ?? {}) as Record<string, unknown>;
  if (!Array.isArray(geometries)) return KIND_OF_TYPE.get(type);
  const members = geometries.map(kindOf);
  return KINDS.find((kind) => members.includes(kind));
}

/** Leaves out the rows of other kinds, with a warning. A layer with none of the wanted kind is left for its reader to refuse. */
export function keepKind(file: string, layer: RawLayer, wanted: Kind): RawLayer {
  const kinds = layer.geometries.map(kindOf);
  const present = KINDS.filter((kind) => kinds.includes(kind));
  if (present.length < 2 || !present.includes(wanted)) return layer;
  const count = (kind: Kind): string => counted(kinds.filter((each) => each === kind).length, kind);
  const others = present.filter((kind) => kind !== wanted).map(count);
  warn({
    code: "mixed-shapes",
    about: file,
    text: `"${file}" mixes kinds of shape, so standin read its ${count(wanted)} and left out ${others.join(" and ")}.`,
  });
  const kept = <T>(rows: T[]): T[] => rows.filter((_, row) => (kinds[row] ?? wanted) === wanted);
  const geometries = kept(layer.geometries);
  const columns = layer.columns.map((column) => ({ ...column, cells: kept(column.cells) }));
  return { ...layer, columns, geometries, rowCount: geometries.length, ids: layer.ids && kept(layer.ids) };
}
