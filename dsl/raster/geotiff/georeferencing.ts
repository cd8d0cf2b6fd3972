import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../common/errors";
import { crsOfSystem, parseSystem } from "../../crs/crs";
import { geoKey, parseGeoKeys, type GeoKeyTags } from "../../crs/geo-keys";
import { crsFromGeoKeys } from "../../crs/read-geo-keys";
import { readWholeFile } from "../../files/read-whole-file";
import type { Grid, Transform } from "../grid";
import { isTransform } from "../grids";
import type { Directory } from "./directory";
import type { Sidecar } from "./sidecar";
import { TAG } from "./tags";
import { damaged, type TiffFile } from "./tiff-file";

const [PIXEL_IS_AREA, PIXEL_IS_POINT] = [1, 2];
const VERTICAL_SYSTEM_KEY = 4096;

/** The text of the file beside a raster that has its stem and one of some extensions, in either letter case. */
async function readCompanion(
  { onDisk: tiff }: TiffFile,
  extensions: string[],
): Promise<{ file: string; text: string } | undefined> {
  if (!tiff) return undefined;
  const stem = tiff.slice(0, tiff.length - path.extname(tiff).length);
  const file = extensions
    .flatMap((each) => [stem + each.toLowerCase(), stem + each.toUpperCase()])
    .find((each) => fs.existsSync(each));
  return file === undefined ? undefined : { file, text: (await readWholeFile(file, 2 ** 20)).toString().trim() };
}

/** From a transform whose origin is the first pixel's centre. */
function fromCentre(t: readonly number[]): number[] {
  return [t[0] - (t[1] + t[2]) / 2, t[1], t[2], t[3] - (t[4] + t[5]) / 2, t[4], t[5]];
}

function taggedTransform(directory: Directory, isPoint: boolean): number[] | undefined {
  const [scale, tie, matrix] = [TAG.pixelScale, TAG.tiepoints, TAG.transformation].map((tag) => directory.numbers(tag));
  let transform: number[] | undefined;
  if (scale?.[0] && scale[1] && tie) {
    // As GDAL does, take a negative scale for a writer's mistake.
    const [across, down] = [scale[0], -Math.abs(scale[1])];
    transform = [tie[3] - tie[0] * across, across, 0, tie[4] - tie[1] * down, 0, down];
  } else if (matrix) transform = [3, 0, 1, 7, 4, 5].map((position) => matrix[position]);
  return transform && isPoint ? fromCentre(transform) : transform;
}

/** GDAL keeps the scale and offset of heights as the tags' third dimension, where GeoTIFF 1.1 names a vertical system. */
export function heightScaling(directory: Directory): { scale?: number; offset?: number } {
  const [keys, scales, tie] = [TAG.geoKeyDirectory, TAG.pixelScale, TAG.tiepoints].map((tag) => directory.numbers(tag));
  const [scale, minorRevision] = [scales?.[2], keys?.[2]];
  if (!scale || !keys || !minorRevision || !tie || tie.length < 6) return {};
  const isVertical = keys.some((key, at) => at % 4 === 0 && key === VERTICAL_SYSTEM_KEY);
  return isVertical ? { scale, offset: tie[5] - tie[2] * scale } : {};
}

async function worldFileTransform(tiff: TiffFile): Promise<number[] | undefined> {
  const world = await readCompanion(tiff, [".tfw", `${path.extname(tiff.onDisk ?? "")}w`, ".wld"]);
  if (!world) return undefined;
  const numbers = world.text.split(/\s+/).map((word) => Number(word.replace(",", ".")));
  const transform = fromCentre([4, 0, 2, 5, 1, 3].map((position) => numbers[position]));
  if (!isTransform(transform))
    throw new FileError(`Cannot read "${world.file}": a world file holds six numbers, one a line.`);
  return transform;
}

/** A file's keys as we would write them: our transforms always describe a pixel's corner. */
function asAreaKeys(keys: GeoKeyTags): GeoKeyTags {
  const directory = Array.from(keys.directory);
  for (let at = 4; at + 3 < directory.length; at += 4)
    if (directory[at] === geoKey.rasterType) directory[at + 3] = PIXEL_IS_AREA;
  return { ...keys, directory };
}

function crsOfText(text: string | undefined): string | undefined {
  const system = text ? parseSystem(text) : undefined;
  return system && crsOfSystem(system);
}

/** Where an image lies. As in GDAL, the sidecar comes first, then the tags, then a world file. */
export async function readGeoreferencing(
  directory: Directory,
  sidecar: Sidecar,
): Promise<Pick<Grid, "transform" | "crs"> & { geoKeys?: GeoKeyTags }> {
  const tiff = directory.file;
  const [keyList, doubles] = [TAG.geoKeyDirectory, TAG.geoDoubles].map((tag) => directory.numbers(tag));
  const ascii = directory.bytes(TAG.geoAscii)?.toString("latin1").replace(/\0+$/, "");
  const keys = keyList && { directory: keyList, doubles: doubles && Array.from(doubles), ascii };
  const isPoint = keys !== undefined && parseGeoKeys(keys).get(geoKey.rasterType) === PIXEL_IS_POINT;
  const found = sidecar.transform ?? taggedTransform(directory, isPoint) ?? (await worldFileTransform(tiff));
  if (!found && (directory.numbers(TAG.tiepoints)?.length ?? 0) > 6)
    throw new FileError(
      `Cannot read "${tiff.path}": it is placed by ground control points, not on a grid. Warp it first, as with gdalwarp.`,
    );
  if (found && !isTransform(found)) throw damaged(tiff.path, "its cells have no size or no coordinates");
  const transform = (found ?? [0, 1, 0, 0, 0, 1]) as unknown as Transform;

  const assigned = crsOfText(sidecar.wkt);
  const tagged = assigned ? null : keys && crsFromGeoKeys(keys);
  if (tagged) return { transform, crs: tagged, geoKeys: asAreaKeys(keys!) };
  return { transform, crs: assigned ?? crsOfText((await readCompanion(tiff, [".prj"]))?.text) ?? null };
}
