import fs from "node:fs/promises";
import path from "node:path";
import { compareLabels } from "../common/columns";
import { FileError, OptionError } from "../common/errors";
import { checkOptions, checkValue, is } from "../common/options";
import { warn } from "../common/warn";
import { counted, listOf, matchName, quote, suggestion } from "../common/wording";
import { fileError } from "../files/file-error";
import { plainNames, stemOf } from "./geotiff/open-geotiff";
import type { Raster } from "./raster";
import { readRaster, readRasterRules, type ReadRasterOptions } from "./read-raster";
import { joinRasters } from "./stack";

export interface ReadTileOptions extends ReadRasterOptions {
  /** What to read, in order: files, with or without their extension, or bands by name. Default: every GeoTIFF, by name. */
  layers?: readonly string[];
  /** New names: one for each band, or one for each layer, whose bands are then `label.1`, `label.2`… Default: their own. */
  labels?: readonly string[];
}

const isNames = is.rule(
  "a list of one or more names",
  (value) => is.listOf(is.text).test(value) && (value as []).length > 0,
);

async function listGeoTiffs(folder: string): Promise<string[]> {
  const names = await fs.readdir(folder).catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ENOTDIR")
      throw new FileError(`Cannot read "${folder}" as a folder. For one file, use readRaster.`);
    throw fileError(error, folder, "read");
  });
  // Names that start with a dot include the "._" companions that macOS leaves on other disks.
  const tiffs = names.filter((name) => /^[^.].*\.tiff?$/is.test(name)).sort(compareLabels);
  if (!tiffs.length) throw new FileError(`There is no .tif or .tiff file in "${folder}".`);
  return tiffs;
}

/** A file is opened only if it is named, or if a layer must be sought among the bands. */
async function findLayer(layer: string, files: string[], open: (file: string) => Promise<Raster>): Promise<Raster> {
  const stems = files.map(stemOf);
  for (const names of [files.map((file) => file.normalize()), stems]) {
    const name = matchName(layer.normalize(), names);
    if (name === undefined) continue;
    const named = files.filter((_, position) => names[position] === name);
    if (named.length > 1)
      throw new OptionError(`readTile: layer ${quote(layer)} could be ${listOf(named)}. Add the extension.`);
    return open(named[0]);
  }
  const rasters = await Promise.all(files.map(open));
  const bands = rasters.flatMap((raster) => raster.bands);
  const band = matchName(layer, bands);
  const holders = rasters.filter((raster) => band !== undefined && raster.bands.includes(band));
  if (holders.length === 1) return holders[0].select(band!);
  const advice = holders.length
    ? "More than one file has such a band: name the file."
    : suggestion(layer, [...new Set([...stems, ...bands])]);
  throw new OptionError(`readTile: cannot find layer ${quote(layer)}. ${advice}`);
}

function labelled(rasters: Raster[], labels: readonly string[]): Raster[] {
  const count = rasters.reduce((sum, raster) => sum + raster.bands.length, 0);
  const unused = [...labels];
  if (labels.length === count) return rasters.map((raster) => raster.rename(unused.splice(0, raster.bands.length)));
  if (labels.length === rasters.length)
    return rasters.map((raster, i) => raster.rename(plainNames(labels[i], raster.bands.length)));
  throw new OptionError(
    `readTile: ${counted(labels.length, "label")} came for ${counted(rasters.length, "layer")} with ${counted(count, "band")}. ` +
      "Give one for each layer, or one for each band.",
  );
}

/** Many programs describe every file's band alike, as "Layer_1", or give each year's file the same band names. */
function toldApart(rasters: Raster[]): Raster[] {
  const clashes = (raster: Raster): string[] =>
    raster.bands.filter((band) =>
      rasters.some((other) => other.files[0] !== raster.files[0] && other.bands.includes(band)),
    );
  const repeated = new Set(rasters.flatMap(clashes));
  if (repeated.size)
    warn(
      `readTile: several files have a band named ${listOf(repeated)}, so their bands are named after the files. Give labels to choose other names.`,
    );
  return rasters.map((raster) =>
    clashes(raster).length ? raster.rename(plainNames(stemOf(raster.files[0]), raster.bands.length)) : raster,
  );
}

/** Opens the GeoTIFFs of a folder, which must lie on one grid, as the bands of one raster. */
export async function readTile(folder: string, options: ReadTileOptions = {}): Promise<Raster> {
  checkValue("readTile", "folder", folder, is.text);
  checkOptions("readTile", options, { ...readRasterRules, layers: isNames, labels: isNames });
  const { layers, labels, nodata } = options;
  const files = await listGeoTiffs(folder);
  const opened = new Map<string, Promise<Raster>>();
  // One at a time, as a folder may have more files than a process can hold open.
  let last: Promise<unknown> = Promise.resolve();
  const open = (file: string): Promise<Raster> => {
    const raster = opened.get(file) ?? last.then(() => readRaster(path.join(folder, file), { nodata }));
    if (!opened.has(file)) last = raster;
    opened.set(file, raster);
    return raster;
  };
  const rasters = await Promise.all(layers?.map((layer) => findLayer(layer, files, open)) ?? files.map(open));
  return joinRasters(
    labels ? labelled(rasters, labels) : toldApart(rasters),
    "readTile",
    "Choose among them with layers, or name them with labels.",
  );
}
