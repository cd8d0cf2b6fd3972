import { OptionError } from "../../common/errors";
import { inheritedGeoKeys } from "../geotiff/layout";
import type { JobOptions, OverviewOptions } from "../jobs/job-options";
import { writeRecipe, writeTemporary } from "../jobs/write-recipe";
import { Raster } from "../raster";
import { allocatePixels, bytesInMemory, memoryRecipe } from "../recipe/memory";
import { collect } from "./collect";
import type { PassOptions } from "./pass";

/** A larger result with no `out` goes to a temporary file. */
const MEMORY_BYTES = 2 ** 27;

export interface MaterializeOptions extends JobOptions, OverviewOptions, PassOptions {
  /** The GeoTIFF to write. Default: memory, or a temporary file when the result is large. */
  out?: string;
}

/** Computes a raster now, and gives one that reads the result. For a `shard`, it gives the lazy raster back. */
export async function materialize(raster: Raster, options: MaterializeOptions): Promise<Raster> {
  const { recipe } = raster;
  const { grid, bands } = recipe;
  if (options.out !== undefined) return new Raster(await writeRecipe(recipe, options.out, options));
  if (options.resume || options.shard !== undefined)
    throw new OptionError(`${options.resume ? "resume" : "shard"} needs an output file. Give out as well.`);
  const bytes = bands.reduce((sum, band) => sum + bytesInMemory(band) * grid.width * grid.height, 0);
  if (bytes > MEMORY_BYTES) return new Raster(await writeTemporary(recipe, options));
  const arrays = bands.map((band) => allocatePixels(grid, band));
  await collect(recipe, arrays, options);
  return new Raster(memoryRecipe(grid, bands, arrays, inheritedGeoKeys(recipe)));
}
