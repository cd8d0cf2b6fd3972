import { checkOutput, isSameFile } from "../../files/check-output";
import { endsOf } from "../../files/file-ends";
import { bandMetadataXml } from "../geotiff/band-metadata";
import { openGeoTiff } from "../geotiff/open-geotiff";
import { filesOf, sourcesOf, type Recipe } from "../recipe/recipe";
import { WINDOW_SIDE } from "../windows";

/** Whether a file is tiled as ours are, and describes its first band as this map would. */
async function isEarlierMap(file: string, { bands: [band] }: Recipe): Promise<boolean> {
  const description = bandMetadataXml([band]).split("\n")[1];
  if (!endsOf(file, 2 ** 22).includes(description)) return false;
  return sourcesOf(await openGeoTiff(file))[0].blockWidth === WINDOW_SIDE;
}

/**
 * Refuses to write a map over any file of the rasters that it was given, whether it reads that file or not. The
 * exception is an earlier version of the same map, which a program that is run again finds in its rasters' folder.
 */
export async function checkUnusedInputs(out: string | undefined, map: Recipe, given: readonly Recipe[]): Promise<void> {
  if (out === undefined) return;
  for (const file of given.flatMap(filesOf))
    if ((await isSameFile(out, file)) && !(await isEarlierMap(out, map))) await checkOutput(out, [file]);
}
