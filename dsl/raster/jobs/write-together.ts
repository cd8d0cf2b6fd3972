import path from "node:path";
import { OptionError } from "../../common/errors";
import { release } from "../../common/release";
import { asOneCall } from "../../common/work";
import { asOnlyWriter } from "../../files/claim-output";
import { followLink } from "../../files/follow-link";
import type { Image } from "../geotiff/image";
import { layoutOf } from "../geotiff/layout";
import { openGeoTiff } from "../geotiff/open-geotiff";
import type { Window } from "../grid";
import { runPass, withWork, type PassOptions } from "../pipeline/pass";
import { Tallies } from "../pipeline/tallies";
import { filesOf, stepsOf, type Recipe } from "../recipe/recipe";
import { windowCount, windowIndex, windowsOf } from "../windows";
import { finishFile, finishingSteps, overviewGrids } from "./finish";
import { firstOverview } from "./first-overview";
import type { OverviewOptions } from "./job-options";
import { listParts, PartWriter, removeParts } from "./part";
import { checkRasterOutput } from "./write-recipe";

export interface RasterOutput {
  recipe: Recipe;
  out: string;
}

/** Each of `confirms` throws if another run has taken an output over. Gives the path that each output has. */
async function writeWindows(
  outputs: readonly RasterOutput[],
  options: PassOptions & OverviewOptions,
  confirms: readonly (() => void)[],
): Promise<string[]> {
  const { grid } = outputs[0].recipe;
  const recipe = {
    grid,
    bands: outputs.flatMap((output) => output.recipe.bands),
    channels: outputs.flatMap((output) => output.recipe.channels),
  };
  const layouts = outputs.map((output) => layoutOf(output.recipe, options.overviews));
  const storage = layouts.flatMap((layout) => layout.bandNames.map(() => layout.storage));
  const [windows, tallies] = [windowsOf(grid), new Tallies(stepsOf(recipe))];
  const parts: PartWriter[] = [];
  const written: string[] = [];
  try {
    for (const { out } of outputs) parts.push(new PartWriter(out));
    const images = parts.map(({ tiles }, file) => tiles.newImage(layouts[file], grid));
    const [coarse] = overviewGrids(layouts[0]);
    const first = coarse && firstOverview(grid, coarse, recipe.bands, storage);
    const overviews = first ? parts.map(({ tiles }, file) => tiles.newImage(layouts[file], coarse)) : [];
    const addTiles = (to: Image[], window: Window, encoded: Uint8Array[]): void => {
      const left = [...encoded];
      parts.forEach(({ tiles }, file) =>
        tiles.addTiles(to[file], windowIndex(to[file], window), left.splice(0, to[file].planes)),
      );
      encoded.forEach(release);
    };
    const finishing = finishingSteps(layouts[0]) - (first ? windowCount(coarse) : 0);
    await withWork(windows.length + outputs.length * finishing, options, async (work) => {
      await runPass<Uint8Array>(
        { recipe, windows, storage, gathering: first?.gathering, work, options },
        (window, result) => {
          addTiles(images, window, result.bands);
          for (const filled of first?.add(window, result.gathered!) ?? []) addTiles(overviews, ...filled);
          tallies.add(result.tallies);
        },
      );
      for (const confirm of confirms) confirm();
      for (const [file, { out }] of outputs.entries())
        written.push(
          await finishFile(
            parts[file].tiles,
            images[file],
            { out, layout: layouts[file], work, options, overview: overviews[file] },
            false,
          ),
        );
    });
  } finally {
    parts.forEach((part, file) => {
      part.close();
      removeParts(outputs[file].out, [part]);
    });
  }
  // What a killed run left behind.
  for (const { out } of outputs)
    removeParts(
      out,
      listParts(out).filter(({ shard }) => !shard),
    );
  tallies.report();
  return written;
}

/** Writes several GeoTIFFs of one grid in one pass, in which a last step that they share is computed once. */
export async function writeTogether(
  outputs: readonly RasterOutput[],
  options: PassOptions & OverviewOptions,
): Promise<Recipe[]> {
  const claiming = (confirms: (() => void)[]): Promise<string[]> =>
    confirms.length < outputs.length
      ? asOnlyWriter(outputs[confirms.length].out, (confirm) => claiming([...confirms, confirm]))
      : writeWindows(outputs, options, confirms);
  const written = await asOneCall(options.task, async (check) => {
    const inputs = outputs.flatMap(({ recipe }) => filesOf(recipe));
    for (const { out } of outputs) await checkRasterOutput(out, inputs);
    const paths = outputs.map(({ out }) => path.resolve(followLink(out)));
    const twice = paths.find((file, position) => paths.indexOf(file) < position);
    if (twice) throw new OptionError(`Cannot write "${twice}" twice over. Give each output its own name.`);
    check();
    return claiming([]);
  });
  return Promise.all(written.map((file) => openGeoTiff(file)));
}
