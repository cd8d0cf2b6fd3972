import fs from "node:fs";
import type { Domain } from "../../common/kinds";
import { warn } from "../../common/warn";
import { counted, listOf, matchName } from "../../common/wording";
import { chooseLayer } from "../../gdal/choose-layer";
import { runJob } from "../../gdal/run-job";
import type { Field } from "../../gdal/worker/read-layer";
import type { Cell } from "../cells";
import { checkTableSize, TABLE_LIMITS } from "../limits";
import { isLongCode } from "../spelling";
import type { ReadTableOptions } from "./options";
import { withLazyCoordinates } from "./parse-json";
import { tidyText, unreadable, type RawColumn, type RawLayer } from "./raw-table";

/** What programs call a primary key that only numbers the rows. */
const ROW_NUMBER = /^(|_*fid_*|ogc_fid|_?rowid_?|objectid(_\d+)?|oid_?)$/i;

function columnOf({ name, type, labels }: Field, values: unknown[]): RawColumn {
  const cellOf = (value: unknown): Cell => {
    if (typeof value !== "string") return typeof value === "object" && value ? JSON.stringify(value) : (value as Cell);
    if (type === "Integer64") return isLongCode(value) ? value : Number(value);
    return tidyText(type === "DateTime" ? value.replace(/T00:00:00(\.0+)?Z?$/, "") : value);
  };
  // A field of text is classes already, and its codes may be what other tables join on.
  if (labels && /^(Integer|Integer64|Real)$/.test(type)) {
    const byCode = new Map(Object.entries(labels).map(([code, label]) => [Number(code), label && tidyText(label)]));
    const cells = values.map((code) => (code === null ? null : byCode.get(Number(code)) || String(code)));
    const domain = [...byCode].filter(([code, label]) => Number.isFinite(code) && label) as Domain;
    return { name: tidyText(name) ?? "", cells, isText: true, domain };
  }
  return { name: tidyText(name) ?? "", cells: values.map(cellOf), isText: !/^(Integer|Integer64|Real)$/.test(type) };
}

function geometryOf(text: string): unknown {
  const type = /^\{ "type": "((?:Multi)?Polygon)"/.exec(text)?.[1];
  return type ? withLazyCoordinates({ type }, () => JSON.parse(text).coordinates) : JSON.parse(text);
}

/** A layer of the dataset at `given`, which messages call `file`. */
export async function readGdalLayer(
  file: string,
  given: string,
  { layer: wanted, id, factors, signal }: ReadTableOptions,
  wantsShapes: boolean,
): Promise<RawLayer> {
  const [source, context] = [fs.realpathSync(given), { verb: "read", file, signal } as const];
  if (fs.statSync(`${source}-wal`, { throwIfNoEntry: false })?.size)
    throw unreadable(
      file,
      "its latest changes are still in its -wal file. Close it in QGIS, or open and close it there.",
    );
  const { names, likely } = await runJob("listLayers", { source }, context);
  const layer = await runJob(
    "describeLayer",
    { source, name: names[chooseLayer(file, names, wanted, likely)] },
    context,
  );
  checkTableSize(`"${file}"`, layer.count, layer.fields.length);
  const params = { source, layer, wantsShapes: wantsShapes && layer.hasShapes, mostBytes: TABLE_LIMITS.layerBytes };
  const { columns: values, keys, geometries } = await runJob("readFeatures", params, context);
  if (keys.length < layer.count)
    throw unreadable(
      file,
      `it is damaged or cut short (it has ${counted(keys.length, "feature")} of ${layer.count}). Copy or make it again.`,
    );
  checkTableSize(`"${file}"`, keys.length, layer.fields.length);

  const binary = layer.fields.filter(({ type }) => type === "Binary").map(({ name }) => name);
  if (binary.length) warn(`"${file}" has binary fields, which were left out: ${listOf(binary)}.`);
  const keepsCodes = ({ name }: Field): boolean =>
    [factors ?? [], id ?? []].flat().some((each) => matchName(each, [name]));
  // GPX has the same twenty fields, used or not.
  const isUnused = (at: number): boolean =>
    names.includes("route_points") && values[at].every((value) => value === null);
  const columns = layer.fields.flatMap((field, at) =>
    field.type === "Binary" || isUnused(at)
      ? []
      : columnOf(keepsCodes(field) ? { ...field, labels: undefined } : field, values[at]),
  );
  const isKeyWanted = !ROW_NUMBER.test(layer.key) || layer.key.toLowerCase() === id?.toLowerCase();
  if (isKeyWanted && !columns.some(({ name }) => name === layer.key))
    columns.unshift(columnOf({ name: layer.key, type: "Integer64" }, keys));
  const shapes = geometries.map(geometryOf);
  return { columns, rowCount: keys.length, geometries: shapes, crs: layer.crs, isTable: !layer.hasShapes };
}
