import fs from "node:fs";
import { Fault } from "../messages";
import { SCRATCH, textOfBytes, type Gdal } from "./gdal";
import { layerTooLarge } from "./host-files";

export interface Field {
  name: string;
  /** As OGR names it, such as "Integer64". */
  type: string;
  /** The label of each code, if the field has a coded-value domain. */
  labels?: Record<string, string | null>;
}

/** What is known of a layer before its features are read. */
export interface LayerSummary {
  name: string;
  count: number;
  fields: Field[];
  /** The name of the table's primary key, where it has one. */
  key: string;
  hasShapes: boolean;
  /** The name of the column of geometries, where the format names it. */
  shapeColumn: string;
  /** WKT. */
  crs: string | null;
}

export interface Features {
  /** The values of each field. A 64-bit integer comes as text. */
  columns: unknown[][];
  keys: string[];
  /** The text of each GeoJSON geometry. */
  geometries: string[];
}

const DRIVERS = ["GPKG", "OpenFileGDB", "GPX", "FlatGeobuf", "ESRI Shapefile", "SQLite", "OGR_VRT"];
/** Some drivers only warn of features that they could not read. */
const GRAVE = /^ERROR|^Warning \d+: .*(corrupt|truncat|malformed|Error occurred)/i;

/** GDAL guesses the types of a GPX file's extensions. A mark that cannot be seen keeps 007 and long IDs as text. */
function guardedGpx(gdal: Gdal, source: string): string {
  const guard = (extensions: string): string => extensions.replace(/>\s*(?=(0\d+|\d{16,})\s*<)/g, ">&#x200b;");
  const text = fs.readFileSync(source, "latin1").replace(/<extensions>[^]*?(<\/extensions>|$)/g, guard);
  gdal.module.FS.writeFile(`${SCRATCH}/a.gpx`, Buffer.from(text, "latin1"));
  return `${SCRATCH}/a.gpx`;
}

function open(gdal: Gdal, source: string): number {
  const dataset = gdal.open(
    /\.gpx$/i.test(source) ? guardedGpx(gdal, source) : gdal.files.guestPath(source),
    "vector",
    DRIVERS,
  );
  if (!dataset && !gdal.files.failure && gdal.log.every((line) => /not recognized as/.test(line)))
    throw new Fault("it holds no layer of features, or it is damaged or cut short. Copy or export it again.");
  gdal.check(dataset, GRAVE);
  return dataset;
}

/** The names of a file's layers, and of those among them that a user may mean. */
export function listLayers(gdal: Gdal, { source }: { source: string }): { names: string[]; likely: string[] } {
  const dataset = open(gdal, source);
  const count = gdal.call("GDALDatasetGetLayerCount", dataset);
  const layers = Array.from({ length: count }, (_, at) => gdal.call("GDALDatasetGetLayer", dataset, at));
  const names = layers.map((layer) => gdal.text("OGR_L_GetName", layer));
  // A GPX file has the same five layers whatever it holds, and QGIS keeps its own tables in a GeoPackage.
  const isGpx = gdal.driverOf(dataset) === "GPX";
  const likely = names.filter((name, at) =>
    isGpx ? gdal.call("OGR_L_GetFeatureCount", layers[at], 1) > 0 : !/^(layer_styles|qgis_projects)$/.test(name),
  );
  gdal.check(true, GRAVE);
  return { names, likely };
}

export function describeLayer(gdal: Gdal, { source, name }: { source: string; name: string }): LayerSummary {
  const text = gdal.info("GDALVectorInfo", open(gdal, source), ["-json", "-so", "-nomd", "-noextent", "dataset", name]);
  gdal.check(text, GRAVE);
  const { layers, domains } = JSON.parse(text);
  const [{ featureCount, fields, fidColumnName = "", geometryFields }] = layers;
  for (const field of fields) field.labels = domains?.[field.domainName]?.codedValues;
  const wkt: string = geometryFields[0]?.coordinateSystem?.wkt ?? "";
  const crs = !wkt || /^\w+\["(Undefined (geographic |Cartesian )?SRS|Unknown engineering)/i.test(wkt) ? null : wkt;
  return {
    name,
    count: featureCount,
    fields,
    key: fidColumnName,
    hasShapes: geometryFields.length > 0,
    shapeColumn: geometryFields[0]?.name ?? "",
    crs,
  };
}

function* linesOf(bytes: Buffer): Generator<string> {
  for (let start = 0, end; (end = bytes.indexOf("\n", start)) >= 0; start = end + 1)
    yield textOfBytes(bytes.subarray(start, end));
}

/** JSON has no word for a number that is not finite, so GDAL uses JavaScript's. */
const withFiniteWords = (json: string): string =>
  json.replace(/"(?:[^"\\]|\\.)*"|Infinity|NaN/g, (word) => ({ Infinity: "1e999", NaN: "null" })[word] ?? word);

/** SQLite adds up the lengths of a layer's values far faster than GDAL converts them. */
function checkLayerSize(
  gdal: Gdal,
  dataset: number,
  layer: LayerSummary,
  wantsShapes: boolean,
  mostBytes: number,
): void {
  if (!["GPKG", "SQLite"].includes(gdal.driverOf(dataset))) return;
  const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;
  const names = [...layer.fields.map(({ name }) => name), ...(wantsShapes ? [layer.shapeColumn] : [])].filter(Boolean);
  const sums = ["0", ...names.map((name) => `total(length(${quoted(name)}))`)].slice(-500);
  const query = `SELECT ${sums.join(" + ")} AS bytes FROM ${quoted(layer.name)} LIMIT 1`;
  gdal.files.limitReading(mostBytes);
  const text = gdal.info("GDALVectorInfo", dataset, ["-nomd", "-noextent", "-nocount", "-sql", query, "dataset"]);
  gdal.check(true, GRAVE);
  if (Number(/bytes \(\w+\) = (\S+)/.exec(text)?.[1]) > mostBytes) throw layerTooLarge(mostBytes);
}

/** Reads a layer by way of GeoJSON, which GDAL writes one feature to a line. */
export function readFeatures(
  gdal: Gdal,
  {
    source,
    layer,
    wantsShapes,
    mostBytes,
  }: { source: string; layer: LayerSummary; wantsShapes: boolean; mostBytes: number },
): Features {
  const output = `${SCRATCH}/a.geojson`;
  const words = [
    ...["-f", "GeoJSON", "-preserve_fid", "-mapFieldType", "Integer64=String"],
    ...["SIGNIFICANT_FIGURES=17", "WRITE_NON_FINITE_VALUES=YES", "AUTODETECT_JSON_STRINGS=NO"].flatMap((each) => [
      "-lco",
      each,
    ]),
    ...(wantsShapes ? ["-nlt", "CONVERT_TO_LINEAR", "-dim", "XY"] : ["-nlt", "NONE"]),
  ];
  const dataset = open(gdal, source);
  if (fs.statSync(source).size > mostBytes) checkLayerSize(gdal, dataset, layer, wantsShapes, mostBytes);
  gdal.files.limitReading(mostBytes);
  gdal.check(gdal.translate("GDALVectorTranslate", dataset, output, [...words, layer.name]), GRAVE);
  const features: Features = { columns: layer.fields.map(() => []), keys: [], geometries: [] };
  const bytes = gdal.module.FS.readFile(output);
  for (const line of linesOf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length))) {
    if (!line.startsWith('{ "type": "Feature",')) continue;
    const split = line.lastIndexOf(', "geometry": ');
    const head = `${line.slice(0, split)}}`;
    const { properties } = JSON.parse(/Infinity|NaN/.test(head) ? withFiniteWords(head) : head);
    layer.fields.forEach(({ name }, at) =>
      features.columns[at].push(Object.hasOwn(properties, name) ? properties[name] : null),
    );
    features.keys.push(/^\{ "type": "Feature", "id": (-?\d+)/.exec(line)?.[1] ?? "");
    features.geometries.push(withFiniteWords(line.slice(split + ', "geometry": '.length, line.lastIndexOf("}"))));
  }
  return features;
}
