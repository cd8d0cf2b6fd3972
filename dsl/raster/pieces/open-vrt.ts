// Reads a VRT of plain GeoTIFF pieces where they lie. As in GDAL, stored values are copied, and only the VRT's own
// no-data value and scale then apply.
import fs from "node:fs";
import { AbortError, FileError } from "../../common/errors";
import { groupBy } from "../../common/group-by";
import { adviceFor, bareOption } from "../../common/message";
import { warn } from "../../common/warn";
import { crsOfSystem, parseSystem, sameCrs } from "../../crs/crs";
import { EXACT_RANGES, holdsRange, isFloat, type Band, type SampleType } from "../band";
import { legendIn } from "../geotiff/attribute-table";
import type { BandMetadata } from "../geotiff/band-metadata";
import { sampleTypeOf } from "../geotiff/image";
import { bandsOf, openGeoTiff, plainNames, stemOf } from "../geotiff/open-geotiff";
import { SAMPLE_FORMAT } from "../geotiff/tags";
import type { Grid, Transform, Window } from "../grid";
import { isTransform } from "../grids";
import { LIMITS } from "../limits";
import type { OpenRasterOptions } from "../open-converted";
import { pacer } from "../pipeline/pacer";
import type { Channel, Recipe, Step } from "../recipe/recipe";
import { overlap, wholeWindow } from "../windows";
import { sharedLegend } from "./shared-band";
import { imageOf, storedAs, undecoded, vrtStep } from "./vrt-steps";
import { readPlainVrt, type PlainVrt, type VrtBand, type VrtSource } from "./vrt-xml";
import { areaOf, windowFinder } from "./window-finder";

async function openPieces(
  file: string,
  { bands }: PlainVrt,
  signal?: AbortSignal,
): Promise<Map<string, Step> | undefined> {
  const steps = new Map<string, Step>();
  const pause = pacer(() => {
    if (signal?.aborted) throw new AbortError("Reading was stopped.");
  });
  for (const piece of new Set(bands.flatMap(({ sources }) => sources.map((source) => source.file)))) {
    if (!fs.existsSync(piece))
      throw new FileError(
        `Cannot read "${file}": its piece "${piece}" is missing. Put it back, or make the VRT again.`,
      );
    const recipe = await openGeoTiff(piece).catch((error) =>
      error instanceof FileError ? undefined : Promise.reject(error),
    );
    if (!recipe) return undefined;
    steps.set(piece, undecoded(recipe.channels[0].step, file));
    await pause();
  }
  return steps;
}

function isCopiedUnchanged({ band, from, to }: VrtSource, step: Step, type: SampleType): boolean {
  const own = sampleTypeOf(imageOf(step));
  const isLong = imageOf(step).bits === 64 && imageOf(step).format !== SAMPLE_FORMAT.float;
  const fits = own === type || type === "float64" || (!isFloat(own) && holdsRange(type, EXACT_RANGES[own]));
  return fits && !isLong && band < step.bands.length && from.width === to.width && from.height === to.height;
}

function anyOverlap(windows: Window[]): boolean {
  const near = windowFinder(windows);
  return windows.some((window) => near(window).length > 1);
}

/** gdalbuildvrt leaves out the names and legends of bands, so these come from the pieces where it has none. */
function metadataOf(band: VrtBand, steps: Map<string, Step>, file: string): BandMetadata {
  const own = band.sources.map((source): Band => steps.get(source.file)!.bands[source.band]);
  const isDescribed = (source: VrtSource, piece: number): boolean =>
    own[piece].name === own[0].name &&
    own[piece].name !== plainNames(stemOf(source.file), steps.get(source.file)!.bands.length)[source.band];
  const name = band.name || (band.sources.every(isDescribed) ? own[0]?.name : undefined);
  const { levels, colors } = legendIn(band.element);
  if (levels) return { ...band, name, levels, colors, hasOwnValues: true };
  const inherited = sharedLegend(own, `Cannot read "${file}"`, (piece) => `"${band.sources[piece].file}"`);
  return {
    ...band,
    name,
    ...inherited,
    unit: band.unit || inherited.unit,
    levels: inherited.levels && new Map(inherited.levels),
    colors: colors ?? inherited.colors,
  };
}

function gridOf({ width, height, transform, srs }: PlainVrt, piece?: Grid): Grid | undefined {
  const system = srs ? parseSystem(srs) : undefined;
  if (!isTransform(transform) || (srs && !system) || width * height > LIMITS.pixels) return undefined;
  const crs = system ? crsOfSystem(system) : null;
  // The pieces' own spelling lets an output keep their keys.
  return {
    width,
    height,
    transform: transform as unknown as Transform,
    crs: piece && sameCrs(piece.crs, crs) ? piece.crs : crs,
  };
}

/** Where what the VRT says is unlikely to be what its maker meant. */
function warnOfTraps(file: string, vrt: PlainVrt, steps: Map<string, Step>, alsoMissing: readonly number[]): void {
  const hasBareGaps = ({ nodata, sources }: VrtBand): boolean =>
    nodata === undefined &&
    sources.reduce((sum, { to }) => sum + areaOf(overlap(to, wholeWindow(vrt))), 0) < areaOf(vrt);
  if (vrt.bands.some(hasBareGaps) && !alsoMissing.includes(0))
    warn(
      `"${file}" has gaps between its pieces and no no-data value, so the gaps read as 0. ` +
        `Give ${bareOption({ nodata: 0 })} if no real value is 0, or ${adviceFor("read-pieces", "read the pieces with readTile")}.`,
    );
  const mixesScales = ({ sources }: VrtBand): boolean =>
    new Set(sources.map((each) => JSON.stringify(steps.get(each.file)!.bands[each.band].scaling))).size > 1;
  if (vrt.bands.some(mixesScales))
    warn(
      `"${file}" gives one scale to pieces that declare different ones. Read the pieces with readTile, which keeps each one's.`,
    );
}

/** Gives nothing for a VRT that does more than copy cells, which is left to GDAL. */
export async function openVrt(
  file: string,
  { alsoMissing = [], signal }: OpenRasterOptions,
): Promise<Recipe | undefined> {
  const vrt = [".msk", ".vat.dbf"].some((ending) => fs.existsSync(file + ending)) ? undefined : readPlainVrt(file);
  const steps = vrt && (await openPieces(file, vrt, signal));
  const grid = steps?.size && gridOf(vrt!, [...steps.values()][0].grid);
  if (!vrt || !steps || !grid) return undefined;
  const isPlain = ({ type, nodata = 0, sources, mixed }: VrtBand): boolean =>
    storedAs(type, nodata) !== undefined &&
    sources.every((source) => isCopiedUnchanged(source, steps.get(source.file)!, type)) &&
    !(mixed && anyOverlap(sources.map(({ to }) => to)));
  if (!vrt.bands.every(isPlain)) return undefined;

  const metadata = vrt.bands.map((band) => metadataOf(band, steps, file));
  const types = new Map(
    groupBy(vrt.bands, ({ type }) => type).map(([{ type }]) => [type, bandsOf(metadata, file, type)]),
  );
  const bands = vrt.bands.map(({ type }, band) => types.get(type)![band]);
  const channels: Channel[] = [];
  // Bands that lie in the same pieces are read together, as a file may hold them in the same blocks.
  const layoutOf = (band: number): string =>
    JSON.stringify(vrt.bands[band].sources.map(({ file, from, to }) => [file, from, to]));
  for (const together of groupBy([...bands.keys()], layoutOf)) {
    const group = together.map((band) => ({ ...vrt.bands[band], result: bands[band] }));
    const step = vrtStep(group, steps, grid, alsoMissing);
    together.forEach((band, position) => (channels[band] = { step, band: position }));
  }
  warnOfTraps(file, vrt, steps, alsoMissing);
  return { grid, bands, channels };
}
