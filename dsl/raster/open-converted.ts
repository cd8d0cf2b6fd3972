import fs from "node:fs";
import path from "node:path";
import { asOneCall, type WorkOptions } from "../common/work";
import { fileError } from "../files/file-error";
import { readWholeFile } from "../files/read-whole-file";
import { cached } from "../gdal/cache";
import { extensionOf } from "../gdal/formats";
import { runJob } from "../gdal/run-job";
import { TABLE_LIMITS } from "../table/limits";
import { findSidecar } from "../table/read/sidecar";
import { openGeoTiff, type OpenOptions } from "./geotiff/open-geotiff";
import { valueTablePaths } from "./geotiff/value-table";
import { LIMITS } from "./limits";
import { recipeOf, type Recipe } from "./recipe/recipe";

export type OpenRasterOptions = Pick<OpenOptions, "alsoMissing"> & Pick<WorkOptions, "signal">;

/** Raise it when a conversion would come out differently, so that those in users' caches are not used. */
const CONVERSION = 3;

/** A VRT's sources lie beside the file that a link leads to, but a header lies beside the link. */
function realPath(file: string): string {
  if (extensionOf(file) === "vrt") return fs.realpathSync(file);
  return path.join(fs.realpathSync(path.dirname(file)), path.basename(file));
}

async function open(file: string, { alsoMissing = [], signal }: OpenRasterOptions): Promise<Recipe> {
  const source = realPath(file);
  const { folder, seen } = await cached([CONVERSION, source], (into) =>
    runJob("convertRaster", { source, folder: into, limits: LIMITS }, { verb: "read", file, signal }),
  );
  const copy = path.join(folder.path, "raster.tif");
  for (const table of valueTablePaths(file).reverse())
    for (const ending of [".dbf", ".cpg"]) {
      const found = await findSidecar(table, ending);
      if (found) fs.writeFileSync(`${copy}.vat${ending}`, await readWholeFile(found, TABLE_LIMITS.bytes));
    }
  const recipe = await openGeoTiff(copy, { alsoMissing, keepAlive: folder, shownAs: file });
  const [{ step }] = recipe.channels;
  const files = [file, ...seen.read.map((each) => each.path).filter((each) => each !== source)];
  // Of the sources and not of the copy, which each shard of a job, and each run that resumes it, may make anew.
  const identity = { read: seen.read.map(({ size, modified }) => [size, modified]), alsoMissing };
  return recipeOf({ ...step, source: { ...step.source!, files, identity } });
}

/** Opens a raster that is not a GeoTIFF, through a copy that GDAL makes once. */
export function openConverted(file: string, options: OpenRasterOptions = {}): Promise<Recipe> {
  return asOneCall("Reading", () =>
    open(path.resolve(file), options).catch((error) => Promise.reject(fileError(error, file, "read"))),
  );
}
