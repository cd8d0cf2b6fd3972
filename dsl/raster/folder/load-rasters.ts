// From paths to one raster: list the files, choose among them, join pieces, align grids, and give an account of it.
import { resolve } from "node:path";
import { AbortError } from "../../common/errors";
import { adviceFor, bareOption, type Message } from "../../common/message";
import { listOf, quote } from "../../common/wording";
import { asOneCall } from "../../common/work";
import { gridText, requireSameGrid } from "../grids";
import { keyings } from "../pieces/piece-names";
import type { Raster } from "../raster";
import type { ReadRasterOptions } from "../read-raster";
import { joinRasters } from "../stack";
import { withKinds } from "../with-kinds";
import { aligned, coarsestOf, mergedChanges, type Change, type Named } from "./align";
import { labelled, namesOf, toldApart } from "./band-names";
import { Chooser } from "./choose";
import { allBandsOf, bandNamesOf, isGuessed, layersOf, rasterOf, type Choice } from "./layers";
import { Listing } from "./listing";
import { isMarkedAsMap } from "../geotiff/map-mark";

export interface ReadTileOptions extends ReadRasterOptions {
  /**
   * What to read, in order: files, with or without their extension, layers that are in pieces, or bands by name.
   * Default: a folder's GeoTIFFs, by name, and its other rasters too if it has none or if `align` is given.
   */
  layers?: readonly string[];
  /** The only bands to read, in order, from whichever files have them. Other files may lie on any grid. Default: all. */
  bands?: readonly string[];
  /** New names: one for each band, or one for each layer, whose bands are then `label.1`, `label.2`… Default: their own. */
  labels?: readonly string[];
  /**
   * Brings layers on different grids to that of the layer named, or with `true` to the coarsest, and says what it
   * resampled. Of equally coarse grids it takes the one that most layers have. Whole numbers are treated as classes if a
   * sample of them has up to 32 values, or lies in patches. Default false: different grids are an error.
   */
  align?: boolean | string;
}

/** What was read, and what was done to it. */
export interface RasterAccount {
  /** More than one file means pieces that were joined. */
  layers: { name: string; files: string[]; bands: string[]; changes: Change[] }[];
  /** The layer whose grid the others were brought to, if any was changed. */
  alignedTo?: string;
  /** The names of raster files that gave no band. */
  unused: string[];
  /** What the user should be told. */
  notes: Message[];
}

/** Files that were named one by one may be pieces too. */
function withPiecesJoined(choices: Choice[]): Choice[] {
  const isFile = ({ layer, bands }: Choice): boolean =>
    layer.pieces.length === 1 && bands.length === bandNamesOf(layer).length;
  const layers = layersOf([...new Set(choices.filter(isFile).map(({ layer }) => layer.pieces[0]))]);
  const joined = new Map(layers.flatMap((layer) => layer.pieces.map((piece) => [piece, layer] as const)));
  return choices.flatMap((choice) => {
    const layer = isFile(choice) ? joined.get(choice.layer.pieces[0])! : undefined;
    if (!layer || layer.pieces.length === 1) return choice;
    return layer.pieces[0] === choice.layer.pieces[0] ? allBandsOf(layer) : [];
  });
}

/** A file that cannot be read stops the work only if it seems to be a piece of a layer that is wanted. */
function passedOver(listing: Listing, choices: readonly Choice[]): Message[] {
  return [...listing.failures].map(([file, error]) => {
    for (const { name, pieces } of choices.map(({ layer }) => layer)) {
      const [[own, other]] = keyings([file.stem, pieces[0].stem]);
      if (own === other || (pieces.length > 1 && file.stem.includes(name))) throw error;
    }
    return { code: "unreadable-file", text: `skipped a file. ${error.message}` };
  });
}

function alignmentNote(changes: readonly Change[], name: string, grid: Raster): string {
  const lines = mergedChanges(changes).map(({ bands, method, guessed }) => {
    const how = method === "extent" ? "cut or padded, with values unchanged" : `resampled by ${method}`;
    return `\n  ${listOf(bands)}: ${how}${guessed ? ", as the values look like class codes" : ""}`;
  });
  return `aligned to the grid of ${quote(name)} (${gridText(grid)}).${lines.join("")}`;
}

function guesses(choices: readonly Choice[]): Message[] {
  return choices
    .map(({ layer }) => layer)
    .filter(isGuessed)
    .map(({ name, pieces }) => ({
      code: "pieces-joined",
      severity: "note",
      text: `${listOf(pieces.map(({ stem }) => stem))} lie side by side, so they were joined as ${quote(name)}.`,
      advice: `If they are not pieces of one layer, choose among them with ${bareOption("layers")}.`,
    }));
}

/** Other formats come only if asked for, since a program may count on a folder giving just its GeoTIFFs. */
async function everyLayer(listing: Listing, withOthers: boolean, notes: Message[]): Promise<Choice[]> {
  const files = [];
  for (const file of withOthers ? listing.ranked("main", "other") : listing.ranked("main"))
    files.push(await listing.open(file));
  const others = listing.ranked("other").map(({ name }) => name);
  if (others.length && !withOthers)
    notes.push({
      code: "other-formats",
      severity: "note",
      text: `read the GeoTIFFs, but not ${listOf(others)}.`,
      advice: `To read all, give align: true, or choose with ${bareOption("layers")}.`,
    });
  return layersOf(files).map(allBandsOf);
}

/** The layer that `align` names need not be among those read. */
async function referenceFor(
  { align, labels }: ReadTileOptions,
  parts: readonly Named[],
  chooser: Chooser,
  caller: string,
): Promise<Named | undefined> {
  if (!align) return undefined;
  if (align === true) return parts[coarsestOf(parts.map(({ raster }) => raster))];
  const relabelled = labels && parts.find(({ raster }) => raster.bands.includes(align));
  if (relabelled) return relabelled;
  const choice = await chooser.layer(align);
  return { name: choice.layer.name, raster: rasterOf(choice, caller) };
}

interface Loaded {
  raster: Raster;
  account: RasterAccount;
}

async function load(
  sources: readonly string[],
  options: ReadTileOptions,
  caller: string,
  check: () => void,
): Promise<Loaded> {
  const { layers, bands, labels, align, nodata, signal } = options;
  const listing = await Listing.of(sources, { nodata, signal }, check);
  const chooser = new Chooser(
    listing,
    [layers, bands, align].flat().filter((name) => typeof name === "string"),
    caller,
  );
  const notes: Message[] = [];
  let choices = layers || bands ? [] : await everyLayer(listing, Boolean(align), notes);
  let order: string[] | undefined;
  for (const name of layers ?? []) choices.push(await chooser.layer(name));
  if (layers) choices = withPiecesJoined(choices);
  if (bands)
    ({ choices, order } = await chooser.bands(bands, layers && [...new Set(choices.map(({ layer }) => layer))]));
  choices = labels ? labelled(choices, labels, order, caller) : toldApart(choices, notes);
  const parts = choices.map((choice) => ({
    name: choice.layer.name,
    raster: withKinds(rasterOf(choice, caller), options),
  }));

  const reference = await referenceFor(options, parts, chooser, caller);
  notes.push(...passedOver(listing, choices), ...guesses(choices));
  const results: [Raster, Change[]][] = [];
  for (const part of parts) results.push(reference ? await aligned(part, reference, caller, check) : [part.raster, []]);
  const changes = results.flatMap(([, each]) => each);
  const alignedTo = changes.length ? reference : undefined;
  if (alignedTo) notes.push({ code: "aligned", text: alignmentNote(changes, alignedTo.name, alignedTo.raster) });

  const rasters = results.map(([raster]) => raster);
  requireSameGrid(
    rasters,
    caller,
    `Give align: true to bring all to the coarsest, or align: a layer's name. Or leave some out with ${adviceFor("layers-or-bands", "layers or bands")}.`,
  );
  const raster = joinRasters(
    rasters,
    caller,
    adviceFor("choose-layers", "Choose among them with layers, or name them with labels."),
  );
  const used = new Set(choices.flatMap(({ layer }) => layer.pieces.map(({ path }) => path)));
  const account: RasterAccount = {
    layers: choices.map((choice, i) => ({
      name: choice.layer.name,
      files: choice.layer.pieces.map((piece) => piece.raster.files[0]),
      bands: namesOf(choice),
      changes: results[i][1],
    })),
    alignedTo: alignedTo?.name,
    unused: listing.files.flatMap(({ path, name }) => (used.has(path) ? [] : name)),
    notes,
  };
  return { raster: order ? raster.select(labels ?? order) : raster, account };
}

/**
 * The names of all the bands that `loadRasters` could give, on whatever grids, each with its first file. The only band
 * of a layer has the layer's name as its `alias`. A model's map is left out unless it was named.
 */
export function listBands(
  sources: readonly string[],
  { layers, nodata, signal }: ReadTileOptions,
  caller: string,
): Promise<{ name: string; alias?: string; file: string }[]> {
  return asOneCall("Reading", async (check) => {
    const listing = await Listing.of(sources, { nodata, signal }, check);
    const chooser = new Chooser(listing, layers ?? [], caller);
    const chosen: Choice[] = [];
    for (const name of layers ?? []) chosen.push(await chooser.layer(name));
    const named = sources.map((source) => resolve(source));
    const isOffered = ({
      layer: {
        pieces: [first],
      },
    }: Choice): boolean => named.includes(first.path) || !isMarkedAsMap(first.path);
    const choices = layers ? withPiecesJoined(chosen) : (await everyLayer(listing, true, [])).filter(isOffered);
    return toldApart(choices, []).flatMap((choice) =>
      namesOf(choice).map((name) => ({
        name,
        alias: bandNamesOf(choice.layer).length === 1 ? choice.layer.name : undefined,
        file: choice.layer.pieces[0].path,
      })),
    );
  });
}

/** As `readTile`, but it leaves its options to be checked by `caller`, and gives its notes rather than warning of them. */
export function loadRasters(sources: readonly string[], options: ReadTileOptions, caller: string): Promise<Loaded> {
  const { signal } = options;
  return asOneCall("Reading", (checkInterrupt) =>
    load(sources, options, caller, () => {
      if (signal?.aborted) throw new AbortError("Reading was stopped by its signal.", { cause: signal.reason });
      checkInterrupt();
    }),
  );
}
