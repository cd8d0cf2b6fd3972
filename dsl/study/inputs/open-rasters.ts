import fs from "node:fs";
import path from "node:path";
import { asList } from "../../common/options";
import { splitList } from "../../common/secrets";
import { warn } from "../../common/warn";
import { matchName } from "../../common/wording";
import { aliasOf } from "../../raster/band";
import { listBands, loadRasters, type RasterAccount } from "../../raster/folder/load-rasters";
import { Raster } from "../../raster/raster";
import { withKinds } from "../../raster/with-kinds";
import type { GivenInputs } from "./options";

/** The bands on offer. None is opened until it is asked for. */
export interface Bands {
  /**
   * All their names, but for those of a file that is the mask or the zones. The only band of a file goes by the file's
   * name if that is among the `preferred` names and its own is not.
   */
  names(preferred: readonly string[]): Promise<string[]>;
  /** Some of them on one grid. With `asItIs`, that is their own. */
  open(names: readonly string[], asItIs?: boolean): Promise<{ raster: Raster; account?: RasterAccount }>;
}

/** A path may hold a comma itself, and so may a URL's query. */
export function pathsIn(rasters: string | readonly string[]): string[] {
  if (typeof rasters !== "string" || fs.existsSync(rasters)) return asList(rasters);
  return splitList(rasters).filter(Boolean);
}

export const among = (name: string, names: readonly string[]): boolean =>
  matchName(
    name.normalize(),
    names.map((each) => each.normalize()),
  ) !== undefined;

function chosenNames(bands: readonly { name: string; alias?: string }[], preferred: readonly string[]): string[] {
  const own = bands.map(({ name }) => name);
  return bands.map(({ name, alias }) =>
    alias && among(alias, preferred) && !among(name, preferred) && !among(alias, own) ? alias : name,
  );
}

export function bandsOf(rasters: NonNullable<GivenInputs["rasters"]>, options: GivenInputs): Bands {
  if (rasters instanceof Raster)
    return {
      names: async (preferred) =>
        chosenNames(
          rasters.bandInfo.map((band) => ({ name: band.name, alias: aliasOf(band) })),
          preferred,
        ),
      open: async (names) => ({
        raster: withKinds(rasters, options).select([
          ...new Set(names.map((name) => rasters.bandIndex(name, "readInputs"))),
        ]),
      }),
    };
  const { layers, nodata, signal, factors, angles, units, align = true } = options;
  const sources = pathsIn(rasters);
  const others = [options.mask, options.zones].flatMap((each) => (typeof each === "string" ? path.resolve(each) : []));
  return {
    async names(preferred) {
      const bands = await listBands(sources, { layers, nodata, signal }, "readInputs");
      const predictors = bands.filter(({ file }) => !others.includes(file));
      return chosenNames(predictors.length ? predictors : bands, preferred);
    },
    async open(bands, asItIs) {
      const wanted = { bands, layers, nodata, signal, factors, angles, units, align: !asItIs && align };
      const loaded = await loadRasters(sources, wanted, "readInputs");
      // Aligning was asked for, so it belongs in the account alone.
      for (const note of loaded.account.notes) if (note.code !== "aligned") warn({ ...note, verb: "readInputs" });
      return loaded;
    },
  };
}
