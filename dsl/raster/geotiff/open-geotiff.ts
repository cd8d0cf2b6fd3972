import fs from "node:fs";
import path from "node:path";
import { range } from "../../common/columns";
import type { FileVersion } from "../../files/bytes";
import { Address, isUrl, unescaped } from "../../files/remote/address";
import { RemoteFile } from "../../files/remote/remote-file";
import { whileWanted } from "../../files/remote/watchers";
import { holdsRange, isFloat, type Band, type SampleType } from "../band";
import type { Grid } from "../grid";
import { recipeOf, type Recipe, type Source, type Step } from "../recipe/recipe";
import { resizedGrid } from "../recipe/thin";
import { hexColor, paletteOf } from "./attribute-table";
import { parseBandMetadata, parseNumber, type BandMetadata } from "./band-metadata";
import { readDirectories, type Directory } from "./directory";
import { heightScaling, readGeoreferencing } from "./georeferencing";
import { readImage, sampleTypeOf, type Image } from "./image";
import { decodingError, KEPT_COLUMNS } from "./image-reader";
import { withSmallBlocks } from "./large-blocks";
import { readGeoTiffOp, type ReadParams } from "./read-op";
import { readSidecar, type Sidecar } from "./sidecar";
import { SUBFILE, TAG } from "./tags";
import { TiffFile } from "./tiff-file";
import { readValueTable } from "./value-table";
import { decodeText } from "./xml";

export interface OpenOptions {
  /** Stored values that mean no data, besides the file's own. */
  alsoMissing?: readonly number[];
  /** Keeps a temporary file from being removed while the raster is in use. */
  keepAlive?: object;
  /** The user's own file, where this one is a copy of it. Messages and band names use it. */
  shownAs?: string;
  /** Stops the opening of a URL. */
  signal?: AbortSignal;
}

export const stemOf = (file: string): string => path.parse(isUrl(file) ? unescaped(file) : file).name.normalize();

/** What bands with no description are called. */
export function plainNames(stem: string, count: number): string[] {
  return count === 1 ? [stem] : Array.from({ length: count }, (_, band) => `${stem}.${band + 1}`);
}

/** The TIFF's own colour table: all the reds, then the greens, then the blues. Some programs store 8 bits and not 16. */
function readPalette(directory: Directory): BandMetadata["colors"] {
  const map = directory.numbers(TAG.colorMap);
  if (!map || map.length % 3 || map.length > 3 * 2 ** 16) return undefined;
  const [count, shift] = [map.length / 3, map.some((value) => value > 255) ? 8 : 0];
  let used = count;
  while (used && !(map[used - 1] || map[count + used - 1] || map[2 * count + used - 1])) used--;
  return paletteOf(
    range(used).map((value) => hexColor([0, 1, 2].map((channel) => map[channel * count + value] >> shift))),
  );
}

function readBandMetadata(directory: Directory, count: number, sidecar: Sidecar): BandMetadata[] {
  const [xml, nodata] = [TAG.gdalMetadata, TAG.gdalNodata].map((tag) =>
    decodeText(directory.bytes(tag) ?? Buffer.of()),
  );
  const heights = count === 1 ? heightScaling(directory) : {};
  try {
    return parseBandMetadata(xml, count).map((own, band) => {
      const added: Partial<Sidecar["bands"][number]> = sidecar.bands[band] ?? {};
      const { scale, offset } = [added, own, heights].find((each) => (each.scale ?? each.offset) !== undefined) ?? own;
      const beside = own.levels ? undefined : added.legend?.();
      return {
        name: added.name ?? own.name,
        color: added.color ?? own.color,
        nodata: added.nodata ?? parseNumber(nodata),
        scale,
        offset,
        kind: own.kind,
        unit: added.unit ?? own.unit,
        colors: own.colors ?? (band === 0 ? readPalette(directory) : undefined) ?? beside?.colors ?? own.table?.colors,
        ...(own.levels
          ? { levels: own.levels, hasOwnValues: own.hasOwnValues }
          : { levels: beside?.levels ?? own.table?.levels, hasOwnValues: true }),
      };
    });
  } catch (error) {
    throw decodingError(error, directory.file.path);
  }
}

const canHold = (type: SampleType, value = NaN): boolean => Number.isInteger(value) && holdsRange(type, [value, value]);

export function bandsOf(metadata: BandMetadata[], file: string, type: SampleType): Band[] {
  const plain = plainNames(stemOf(file), metadata.length);
  const names = metadata.map(({ name }, band) => (name?.trim() ? name : plain[band]));
  const numbered = names.map((name, band) =>
    names.indexOf(name) === names.lastIndexOf(name) ? name : `${name}.${band + 1}`,
  );
  const distinct = new Set(numbered).size === names.length ? numbered : plain;
  return metadata.map(({ nodata, scale = 1, offset = 0, levels, hasOwnValues, kind, colors, unit }, band) => {
    const name = distinct[band];
    const named = {
      name,
      ...(kind && { kind }),
      ...(unit && { unit }),
      ...(plain.length === 1 && name !== plain[0] && { origin: { name, stem: plain[0] } }),
    };
    if (scale !== 1 || offset !== 0) return { ...named, type: "float64", scaling: { scale, offset } };
    const isStorable = !isFloat(type) && canHold(type, nodata);
    // A legend often names the no-data value too, but that is no class.
    if (nodata !== undefined) levels?.delete(nodata);
    return {
      ...named,
      type,
      ...(levels && { levels, ...(hasOwnValues && { hasOwnValues }) }),
      ...(colors && { colors }),
      ...(isStorable && { nodata }),
    };
  });
}

/** The last of several bands is a mask, whatever its type, if it is marked as alpha and there is no other way to tell. */
function alphaBand(directory: Directory, image: Image, metadata: BandMetadata[]): number | undefined {
  const { color } = metadata.at(-1)!;
  const isAlpha = color ? /^alpha$/i.test(color) : [1, 2].includes(directory.numbers(TAG.extraSamples)?.at(-1) ?? 0);
  return isAlpha && metadata.length > 1 && !canHold(sampleTypeOf(image), metadata[0].nodata)
    ? metadata.length - 1
    : undefined;
}

async function maskFileImages(tiff: string | undefined): Promise<Image[]> {
  const file = { path: `${tiff}.msk` };
  if (!tiff || !fs.existsSync(file.path)) return [];
  return TiffFile.use(file, async (opened) => (await readDirectories(opened)).map(readImage));
}

/** A step that reads an image. */
export function imageStep(params: ReadParams, grid: Grid, bands: readonly Band[], source: Partial<Source> = {}): Step {
  const pixels = withSmallBlocks(params.image);
  const mask = typeof params.mask === "object" ? withSmallBlocks(params.mask) : undefined;
  const prepare = async (check: () => void): Promise<void> => {
    await source.prepare?.(check);
    // Checked here too, for an image that is read from its unpacked copy.
    await TiffFile.use(params.image.file, () => {});
    await pixels.prepare?.(check);
    await mask?.prepare?.(check);
  };
  const blockWidth = Math.min(pixels.image.blockWidth, KEPT_COLUMNS);
  return {
    operation: readGeoTiffOp,
    params: { ...params, image: pixels.image, mask: mask?.image ?? params.mask },
    inputs: [],
    grid,
    bands,
    // Fetching is slow, so threads start sooner, and a large raster without overviews gets no preview.
    cost: params.image.file.remote ? 0.3 : 0.015,
    source: {
      files: [],
      identity: null,
      overviews: [],
      ...source,
      blockWidth,
      prepare: source.prepare || pixels.prepare || mask?.prepare ? prepare : undefined,
    },
  };
}

/** Reads what a GeoTIFF, at a path or a URL, says of itself, and none of its pixels. */
export async function openGeoTiff(file: string, options: OpenOptions = {}): Promise<Recipe> {
  if (!isUrl(file))
    return openVersion({ path: path.resolve(options.shownAs ?? file), storedAt: path.resolve(file) }, options);
  const remote = new RemoteFile(new Address(file));
  const prepare = async (check: () => void): Promise<void> => remote.watchers.add(check);
  return whileWanted(remote.watchers, options, async () => openVersion(await remote.open(), options, prepare));
}

function openVersion(
  version: FileVersion,
  { alsoMissing = [], keepAlive }: OpenOptions,
  prepare?: Source["prepare"],
): Promise<Recipe> {
  return TiffFile.use(version, async (opened) => {
    const [main, ...others] = await readDirectories(opened);
    const image = readImage(main);
    const sidecar = opened.onDisk ? await readSidecar(opened.onDisk) : { bands: [] };
    const metadata = readBandMetadata(main, image.planes * image.stride, sidecar);
    if (metadata.length === 1 && opened.onDisk) metadata[0].levels ??= await readValueTable(opened.onDisk);
    const { transform, crs, geoKeys } = await readGeoreferencing(main, sidecar);
    const grid = { width: image.width, height: image.height, transform, crs };
    const bands = bandsOf(metadata, image.file.path, sampleTypeOf(image));
    const decodings = metadata.map(({ nodata, scale, offset }) => ({ nodata, alsoMissing, scale, offset }));

    const subfiles = (...types: number[]): Directory[] =>
      others.filter((each) => types.includes(each.number(TAG.subfileType) ?? 0));
    const masks = [
      ...subfiles(SUBFILE.mask, SUBFILE.mask | SUBFILE.overview).map(readImage),
      ...(await maskFileImages(opened.onDisk)),
    ];
    const maskOf = ({ width, height }: Image): ReadParams["mask"] =>
      masks.find((mask) => mask.width === width && mask.height === height) ?? alphaBand(main, image, metadata);
    const overviews = subfiles(SUBFILE.overview).flatMap((directory) => {
      try {
        const level = readImage(directory);
        const suits = level.planes * level.stride === bands.length && typeof maskOf(level) === typeof maskOf(image);
        const params = { image: level, bands: decodings, mask: maskOf(level) };
        return suits ? imageStep(params, resizedGrid(grid, level.width, level.height), bands, { prepare }) : [];
      } catch {
        // Previews can do without an overview that cannot be read.
        return [];
      }
    });

    const mask = maskOf(image);
    const stored = [image, mask].map((each) => (typeof each === "object" ? each.byteCounts : each));
    const tag = version.remote && version.stamp;
    const identity = { size: opened.size, modified: Math.floor(opened.modified), tag, stored, decodings };
    const source = { files: [opened.path], identity, overviews, geoKeys, keepAlive, prepare };
    return recipeOf(imageStep({ image, bands: decodings, mask }, grid, bands, source));
  });
}
