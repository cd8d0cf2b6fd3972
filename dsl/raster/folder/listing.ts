// The raster files of some folders and paths. None is opened until it is asked for.
import { adviceFor } from "../../common/message";
import fs from "node:fs";
import path from "node:path";
import { compareLabels } from "../../common/columns";
import { FileError } from "../../common/errors";
import { fileError } from "../../files/file-error";
import { studyFilesIn } from "../../files/output-list";
import { isUrl } from "../../files/remote/address";
import { stemOf } from "../geotiff/open-geotiff";
import type { Opened } from "../pieces/group-pieces";
import { vrtSources } from "../pieces/vrt-xml";
import { pacer } from "../pipeline/pacer";
import { isEsriGrid, rastersAmong } from "../raster-files";
import { readRaster, type ReadRasterOptions } from "../read-raster";

export interface Listed {
  path: string;
  /** With its extension. */
  name: string;
  stem: string;
  /**
   * `main`: a path that was given, a folder's GeoTIFF, or any raster of a folder that has none. `other`: another format
   * beside GeoTIFFs. `copy`: one with a GeoTIFF's stem, a VRT of files beside it, or a study's map among other rasters.
   */
  rank: "main" | "other" | "copy";
}

const isGeoTiff = (name: string): boolean => /\.tiff?$/i.test(name);

function listed(file: string, rank: Listed["rank"]): Listed {
  // A URL's query may hold a token, which must not become a name.
  const bare = isUrl(file) ? file.replace(/[?#].*/s, "") : file;
  return {
    path: isUrl(file) ? file : path.resolve(file),
    name: path.basename(bare).normalize(),
    stem: stemOf(bare),
    rank,
  };
}

export function isOneRaster(source: string): boolean {
  try {
    return isUrl(source) || !fs.statSync(source).isDirectory() || isEsriGrid(source);
  } catch (error) {
    throw fileError(error, source, "read");
  }
}

async function listFolder(folder: string): Promise<Listed[]> {
  const entries = await fs.promises.readdir(folder).catch((error) => Promise.reject(fileError(error, folder, "read")));
  const names = await rastersAmong(folder, entries.sort(compareLabels));
  if (!names.length)
    throw new FileError(
      `There is no .tif file, nor any other raster, in "${folder}". If they are in folders within it, ${adviceFor("list-paths", "give a list")} of those.`,
    );
  const files = new Set(names.map((name) => path.resolve(folder, name)));
  const outputs = studyFilesIn(folder);
  const others = names.filter((name) => !outputs.has(name));
  const tiffStems = new Set(others.filter(isGeoTiff).map(stemOf));
  const rankOf = (file: string): Listed["rank"] => {
    if (others.length && outputs.has(path.basename(file))) return "copy";
    if (isGeoTiff(file)) return "main";
    const isIndex = /\.vrt$/i.test(file) && vrtSources(file).some((source) => source !== file && files.has(source));
    if (isIndex || tiffStems.has(stemOf(file))) return "copy";
    return tiffStems.size ? "other" : "main";
  };
  return [...files].map((file) => listed(file, rankOf(file)));
}

export class Listing {
  /** The files that could not be opened, and why. */
  readonly failures = new Map<Listed, FileError>();
  private readonly opened = new Map<Listed, Opened>();

  private constructor(
    readonly files: readonly Listed[],
    private readonly options: ReadRasterOptions,
    private readonly pause: () => Promise<void>,
  ) {}

  static async of(sources: readonly string[], options: ReadRasterOptions, check: () => void): Promise<Listing> {
    const lists: Listed[][] = [];
    for (const source of sources) lists.push(isOneRaster(source) ? [listed(source, "main")] : await listFolder(source));
    return new Listing([...new Map(lists.flat().map((file) => [file.path, file])).values()], options, pacer(check));
  }

  ranked(...ranks: Listed["rank"][]): Listed[] {
    return this.files.filter(({ rank }) => ranks.includes(rank));
  }

  async open(file: Listed): Promise<Opened> {
    const opened = this.opened.get(file) ?? { ...file, raster: await readRaster(file.path, this.options) };
    this.opened.set(file, opened);
    await this.pause();
    return opened;
  }

  /** Opens files in a search, which one that cannot be read need not stop. */
  async tryOpening(files: readonly Listed[]): Promise<Opened[]> {
    const opened: Opened[] = [];
    for (const file of files)
      try {
        if (!this.failures.has(file)) opened.push(await this.open(file));
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        this.failures.set(file, error);
      }
    return opened;
  }
}
