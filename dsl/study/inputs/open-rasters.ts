import fs from "node:fs";
import path from "node:path";
import { asList } from "../../common/options";
import { splitList } from "../../common/secrets";
import { warn } from "../../common/warn";
import { listBands, loadRasters, type RasterAccount } from "../../raster/folder/load-rasters";
import { Raster } from "../../raster/raster";
import type { GivenInputs } from "./options";

/** The bands on offer. None is opened until it is asked for. */
export interface Bands {
  /** All their names, but for those of a file that is the mask or the zones. */
  names(): Promise<string[]>;
  /** Some of them on one grid. With `asItIs`, that is their own. */
  open(names: readonly string[], asItIs?: boolean): Promise<{ raster: Raster; account?: RasterAccount }>;
}

/** A path may hold a comma itself, and so may a URL's query. */
function pathsIn(rasters: string | readonly string[]): string[] {
  if (typeof rasters !== "string" || fs.existsSync(rasters)) return asList(rasters);
  return splitList(rasters).filter(Boolean);
}

export function bandsOf(rasters: NonNullable<GivenInputs["rasters"]>, options: GivenInputs): Bands {
  if (rasters instanceof Raster)
    return {
      names: async () => [...rasters.bands],
      open: async (names) => ({
        raster: rasters.select([...new Set(names.map((name) => rasters.bandIndex(name, "readInputs")))]),
      }),
    };
  const { layers, nodata, signal, align = true } = options;
  const sources = pathsIn(rasters);
  const others = [options.mask, options.zones].flatMap((each) => (typeof each === "string" ? path.resolve(each) : []));
  return {
    async names() {
      const bands = await listBands(sources, { layers, nodata, signal }, "readInputs");
      const predictors = bands.filter(({ file }) => !others.includes(file));
      return (predictors.length ? predictors : bands).map(({ name }) => name);
    },
    async open(bands, asItIs) {
      const wanted = { bands, layers, nodata, signal, align: !asItIs && align };
      const loaded = await loadRasters(sources, wanted, "readInputs");
      // Aligning was asked for, so it belongs in the account alone.
      for (const note of loaded.account.notes) if (note.code !== "aligned") warn({ ...note, verb: "readInputs" });
      return loaded;
    },
  };
}
