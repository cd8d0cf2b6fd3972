import path from "node:path";
import { Fault } from "../messages";
import { SCRATCH, type Gdal } from "./gdal";
import { OWN } from "./host-files";

export interface GeoPackageParams {
  /** A working copy, alone in its folder. */
  file: string;
  /** Whether to create the file, or to add or replace a layer of it. */
  mode: "create" | "add" | "replace";
  layer: string;
  description: string;
  geoJson: string;
  /** "EPSG:n" or WKT. */
  crs: string | null;
}

export interface StoredLayer {
  name: string;
  description: string;
  /** As OGR names it, such as "MultiPolygon". Empty for a plain table. */
  geometry: string;
  columns: string[];
}

interface LayerInfo {
  name: string;
  metadata?: Record<string, { DESCRIPTION?: string } | undefined>;
  geometryFields: { type: string }[];
  fields: { name: string }[];
}

/** What GDAL stores as the format's own mark of an unknown CRS. */
const UNKNOWN_CRS = 'LOCAL_CS["Undefined Cartesian SRS"]';

/** GDAL's name for a file in the one folder where it may write. */
function writable(gdal: Gdal, file: string): string {
  gdal.mount(gdal.module.NODEFS, { root: path.dirname(file) }, `${OWN}/output`);
  return `${OWN}/output/${path.basename(file)}`;
}

/** A GeoPackage's tables and layers of features, without those in which QGIS keeps its styles and projects. */
export function storedLayers(gdal: Gdal, { file }: { file: string }): StoredLayer[] {
  // One that has only rasters cannot be opened for its features, except to update it.
  const dataset = gdal.open(writable(gdal, file), "vectorToUpdate", ["GPKG"]);
  const text = dataset && gdal.info("GDALVectorInfo", dataset, ["-json", "-so", "-al", "-noextent", "-nocount"]);
  if (!text || gdal.log.some((line) => /^ERROR \d+: (?!PROJ)/.test(line)))
    throw new Fault("the file that is there is damaged, or is not a GeoPackage. Choose another name.");
  return (JSON.parse(text).layers as LayerInfo[])
    .filter(({ name }) => !/^(layer_styles|qgis_projects)$/.test(name))
    .map(({ name, metadata, geometryFields, fields }) => ({
      name,
      description: metadata?.[""]?.DESCRIPTION ?? "",
      geometry: geometryFields[0]?.type ?? "",
      columns: fields.map((field) => field.name),
    }));
}

/** Writes one layer of a GeoPackage. */
export function makeGeoPackage(gdal: Gdal, { file, mode, layer, description, geoJson, crs }: GeoPackageParams): void {
  const from = `${SCRATCH}/a.geojson`;
  gdal.module.FS.writeFile(from, Buffer.from(geoJson));
  const dataset = gdal.open(from, "vector", ["GeoJSON"], ["DATE_AS_STRING=YES"]);
  gdal.check(dataset);
  const described = JSON.parse(gdal.info("GDALVectorInfo", dataset, ["-json", "-so", "-al"]));
  const names = (described.layers[0] as LayerInfo).fields.map(({ name }) => name.toLowerCase());
  const repeated = names.find((name, at) => names.indexOf(name) < at);
  if (repeated)
    throw new Fault(`a GeoPackage cannot have two columns named "${repeated}" in any letter case. Rename one.`);
  const unused = (name: string): string => (names.includes(name) ? unused(`${name}_`) : name);
  const words = [
    ...{ create: [], add: ["-update"], replace: ["-overwrite"] }[mode],
    ...["-f", "GPKG", "-nln", layer, "-unsetFid", "-a_srs", crs ?? UNKNOWN_CRS],
    ...["-lco", `FID=${unused("fid")}`, "-lco", `GEOMETRY_NAME=${unused("geom")}`],
    ...(description ? ["-lco", `DESCRIPTION=${description}`] : []),
    // A layer has one type of geometry.
    ...(/"type": ?"MultiPolygon"/.test(geoJson) ? ["-nlt", "MULTIPOLYGON"] : []),
  ];
  const wrote = gdal.translate("GDALVectorTranslate", dataset, writable(gdal, file), words);
  const error = gdal.log.find((line) => line.startsWith("ERROR"));
  if (error && /already exists|reserved|special char|may not begin/i.test(error))
    throw new Fault(
      `the name "${layer}" is reserved, or belongs to a raster in it. Choose another name for the layer.`,
    );
  if (!wrote || error) throw new Fault(`GDAL refused it (${error}). Write it as GeoJSON instead.`);
}
