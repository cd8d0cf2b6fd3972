import path from "node:path";
import { groupBy } from "../../common/group-by";
import { plainNames } from "../geotiff/open-geotiff";
import { groupPieces, isPlain, type Opened } from "../pieces/group-pieces";
import { joinPieces } from "../pieces/mosaic";
import { differByYear, sharedName } from "../pieces/piece-names";
import { Raster } from "../raster";

/** A file, or the files that are the pieces of one raster. */
export interface Layer {
  /** The file's stem, or what the pieces' names share, or else their folder's name. */
  name: string;
  pieces: readonly Opened[];
}

/** Some bands of a layer, each with the name that it is to have. */
export interface Choice {
  layer: Layer;
  bands: { position: number; name: string }[];
}

const folderOf = ([first]: readonly Opened[]): string => path.basename(path.dirname(first.path)).normalize();

export const fileLayer = (file: Opened): Layer => ({ name: file.stem, pieces: [file] });

export function layersOf(files: readonly Opened[]): Layer[] {
  const layers = groupPieces(files).map((pieces) =>
    pieces.length === 1
      ? fileLayer(pieces[0])
      : { name: sharedName(pieces.map(({ stem }) => stem)) || folderOf(pieces) || pieces[0].stem, pieces },
  );
  for (const namesakes of groupBy(layers, ({ name }) => name).filter((group) => group.length > 1)) {
    const inOwnFolders = new Set(namesakes.map(({ pieces }) => folderOf(pieces))).size === namesakes.length;
    for (const layer of namesakes.filter(({ pieces }) => pieces.length > 1))
      layer.name = inOwnFolders ? folderOf(layer.pieces) : layer.pieces[0].stem;
  }
  return layers;
}

export function bandNamesOf({ name, pieces: [first] }: Layer): readonly string[] {
  return isPlain(first) ? plainNames(name, first.raster.bands.length) : first.raster.bands;
}

export function allBandsOf(layer: Layer): Choice {
  return { layer, bands: bandNamesOf(layer).map((name, position) => ({ position, name })) };
}

/** Whether only their locations suggest that the pieces belong together. */
export function isGuessed({ pieces }: Layer): boolean {
  const isUntold = isPlain(pieces[0]) || /^(layer|band|b)[ _]?1$/i.test(pieces[0].raster.bands.join());
  const stems = pieces.map(({ stem }) => stem);
  return pieces.length > 1 && ((isUntold && !sharedName(stems)) || differByYear(stems));
}

export function rasterOf({ layer, bands }: Choice, caller: string): Raster {
  const [first] = layer.pieces;
  const [positions, names] = [bands.map(({ position }) => position), bands.map(({ name }) => name)];
  if (layer.pieces.length === 1) return first.raster.select(positions).rename(names);
  const wanted = isPlain(first) ? positions : positions.map((position) => first.raster.bands[position]);
  const { recipe } = joinPieces(
    layer.pieces.map(({ raster }) => raster.select(wanted)),
    caller,
  ).rename(names);
  // A layer's only band answers to the layer's name, as a file's does to its stem.
  const aliased = recipe.bands.map(({ origin, ...band }) => ({
    ...band,
    origin: origin && { ...origin, stem: layer.name },
  }));
  return new Raster({ ...recipe, bands: aliased });
}
