// The maps to assess, and the plots among them.
import fs from "node:fs";
import path from "node:path";
import { DataError, OptionError } from "../../common/errors";
import { option } from "../../common/message";
import { asList } from "../../common/options";
import { Random } from "../../common/random";
import { withoutSecrets } from "../../common/secrets";
import { listOf, quote } from "../../common/wording";
import { createRaster } from "../../raster/create-raster";
import { crop } from "../../raster/prepare/crop";
import { Raster } from "../../raster/raster";
import { readRaster } from "../../raster/read-raster";
import { simulateLandscape } from "../../simulation/simulate-landscape";
import { repeatedIn } from "../../table/cells";
import { type Location, Table } from "../../table/table";
import { locate, type Located, missAdvice } from "../inputs/locate";
import { pathsIn } from "../inputs/open-rasters";
import { applyMask, readMask } from "../inputs/read-areas";
import { type AssessSettings, byName } from "./options";

/** Two simulated maps of height: one saturates in tall forest, and the other is too high everywhere. */
export async function withSimulation(settings: AssessSettings): Promise<AssessSettings> {
  if (!settings.simulate) return settings;
  if (settings.plots || settings.maps)
    throw new OptionError(`Give ${option("simulate")}, or plots and maps, but not both.`);
  const { plots, truth, stands } = simulateLandscape();
  const [heights, random] = [await truth.values("height"), new Random(1)];
  const noisy = (mean: (height: number) => number): Raster => {
    const height = heights.map((value) => Math.max(0, mean(value) + 8 * (random.next() - 0.5)));
    return createRaster({ ...truth.grid, bands: { height } });
  };
  const maps = {
    saturating: noisy((height) => 3 + Math.min(0.9 * height, 20)),
    overestimating: noisy((height) => 4 + 0.9 * height),
  };
  return { ...settings, plots, maps, variable: settings.variable ?? "height", zones: settings.zones ?? stands };
}

/** Each file by its name or, if several share that, with its folder's name or its position too. */
function named(files: readonly string[]): [name: string, file: string][] {
  const parts = files.map((file) => path.parse(withoutSecrets(file)));
  const choices = [
    parts.map(({ name }) => name),
    parts.map(({ dir, name }) => path.posix.join(path.basename(dir), name)),
    parts.map(({ name }, at) => `${name} (${at + 1})`),
  ];
  return choices.find((names) => !repeatedIn(names).length)!.map((name, at) => [name, files[at]]);
}

/** An Esri grid is a folder too, but of other files. */
const isFolderOfRasters = (source: string): boolean =>
  fs.existsSync(source) &&
  fs.statSync(source).isDirectory() &&
  fs.readdirSync(source).some((name) => /\.tiff?$/i.test(name));

/** The maps by name. With a mask, they are cut to its extent, and have no data where it hides them. */
export async function readMaps(settings: AssessSettings): Promise<Map<string, Raster>> {
  const { maps = [], nodata, signal } = settings;
  const sources =
    typeof maps === "string" || Array.isArray(maps) ? named(pathsIn(maps as string[])) : Object.entries(maps);
  if (!sources.length) throw new OptionError(`Give one or more ${option("maps")}.`);
  const names = sources.map(([name]) => name);
  const fills = byName<number | readonly number[]>("nodata", Array.isArray(nodata) ? [nodata] : nodata, names);
  const mask = settings.mask && (await readMask(settings.mask, settings));
  const opened = new Map<string, Raster>();
  for (const [name, source] of sources) {
    if (source instanceof Raster && asList(fills[name] ?? []).length)
      throw new OptionError(`${option("nodata")} is for files. For a Raster, give it to readRaster.`);
    if (typeof source === "string" && isFolderOfRasters(source))
      throw new OptionError(
        `${quote(source)} is a folder. Give ${option("maps")} one file for each map, parted by commas.`,
      );
    const map = source instanceof Raster ? source : await readRaster(source, { nodata: fills[name], signal });
    opened.set(name, mask ? await applyMask(crop(map, mask), mask, settings) : map);
  }
  return opened;
}

/** The plots with their coordinates. If their CRS is unknown, it is that of the first map that they lie on. */
export function locatedOn(maps: readonly Raster[], table: Table, variable: string, settings: AssessSettings): Table {
  let first: Located | undefined;
  for (const map of maps) {
    const located = locate(table, settings, [variable], map);
    if (!located)
      throw new DataError(
        `The plots have no coordinates. Name their columns with ${option("x", "y")}. The columns are ${listOf(table.names, 20)}.`,
      );
    const { x, y, crs } = located.given;
    const location: Location = { x, y, crs: crs ?? located.location.crs };
    if (located.isOnGrid.includes(true)) return new Table(table.columns, table.ids, location);
    first ??= located;
  }
  throw new DataError(`No plot lies on the ${maps.length > 1 ? "maps" : "map"}. ${missAdvice(first!, maps[0])}`);
}
