import fs from "node:fs";
import { release } from "../../common/release";
import type { Work, WorkOptions } from "../../common/work";
import { replaceFiles } from "../../files/replace-file";
import type { Grid } from "../grid";
import type { Image } from "../geotiff/image";
import type { Layout } from "../geotiff/layout";
import { imageStep } from "../geotiff/open-geotiff";
import { valueTablePaths } from "../geotiff/value-table";
import type { TileFile } from "../geotiff/tile-file";
import { writeDirectories } from "../geotiff/write-directories";
import { runPass } from "../pipeline/pass";
import { resizedGrid, thinRecipe } from "../recipe/thin";
import { WINDOW_SIDE, windowCount, windowIndex, windowsOf } from "../windows";

/** A raster with no side longer than this is drawn quickly enough from its own pixels. */
const LARGE_SIDE = 4096;

/** Files beside an output that would mislead GDAL about its new contents. */
function staleSidecars(out: string): string[] {
  const [byName, byStem] = valueTablePaths(out);
  // A table that has only its stem is some other raster's, if there is one of that stem or no older file.
  const stem = byStem.replace(/vat\.dbf$/, "");
  const isShared = ["img", "asc", "bil", "bip", "bsq", "flt", "grd"].some((extension) =>
    fs.existsSync(stem + extension),
  );
  return [
    `${out}.ovr`,
    `${out}.msk`,
    byName,
    ...(byStem !== byName && fs.existsSync(out) && !isShared ? [byStem] : []),
  ];
}

/**
 * Each overview is half as wide as the one before, down to one tile. Unless the raster is small, the first is a quarter
 * as wide as it, as one half as wide would cost three times all the others.
 */
export function overviewGrids({ grid, overviews }: Layout): Grid[] {
  const longest = Math.max(grid.width, grid.height);
  if (!(overviews ?? longest > LARGE_SIDE) || longest === 1) return [];
  const factors = [longest > 4 * WINDOW_SIDE ? 4 : 2];
  while (longest / factors.at(-1)! > WINDOW_SIDE) factors.push(2 * factors.at(-1)!);
  return factors.map((factor) => resizedGrid(grid, Math.ceil(grid.width / factor), Math.ceil(grid.height / factor)));
}

/** The steps of progress that `finishFile` makes. */
export function finishingSteps(layout: Layout): number {
  return overviewGrids(layout).reduce((sum, level) => sum + windowCount(level), 0);
}

/** Fills an overview from the image before it, read back from the file. It picks pixels, so no class or ID is averaged. */
async function addOverview(
  file: TileFile,
  finer: Image,
  grid: Grid,
  { layout, work, options }: Finishing,
): Promise<Image> {
  const { storage } = layout;
  const bands = layout.bandNames.map((name) => ({ name, type: storage.type }));
  const decodings = bands.map(() => ({ nodata: storage.nodata }));
  const step = imageStep({ image: finer, bands: decodings }, resizedGrid(grid, finer.width, finer.height), bands);
  const image = file.newImage(layout, grid);
  let tileCount = 0;
  const byTile = {
    check: () => work.check(),
    advance: () => (++tileCount % bands.length ? work.check() : work.advance()),
  };
  // A band at a time, so that this needs no more memory than the pass before it.
  for (const band of bands.keys()) {
    const recipe = thinRecipe({ grid: step.grid, bands: [bands[band]], channels: [{ step, band }] }, grid);
    await runPass<Uint8Array>(
      { recipe, windows: windowsOf(grid), storage, work: byTile, options },
      (window, result) => {
        file.addTiles(image, windowIndex(grid, window), result.bands, band);
        result.bands.forEach(release);
      },
    );
  }
  return image;
}

export interface Finishing {
  out: string;
  layout: Layout;
  work: Work;
  options: WorkOptions;
  /** The finest overview, if its tiles are in the file already. */
  overview?: Image;
}

/** Makes a file that has all its tiles a GeoTIFF, and puts it in the place of `out`. Gives the path that it has. */
export async function finishFile(file: TileFile, main: Image, finishing: Finishing, durably: boolean): Promise<string> {
  const { out, layout, work, overview } = finishing;
  const images = overview ? [main, overview] : [main];
  for (const grid of overviewGrids(layout).slice(images.length - 1))
    images.push(await addOverview(file, images.at(-1)!, grid, finishing));
  writeDirectories(file, layout, images);
  if (durably) file.flush();
  file.close();
  work.check();
  const [written] = await replaceFiles([
    [out, { moveFrom: file.path }],
    [`${out}.aux.xml`, layout.sidecar],
    ...staleSidecars(out).map((sidecar) => [sidecar, null] as const),
  ]);
  return written;
}
