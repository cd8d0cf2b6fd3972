import path from "node:path";
import { FileError, OptionError } from "../../common/errors";
import { checkValue } from "../../common/options";
import { release } from "../../common/release";
import { asOneCall } from "../../common/work";
import { checkOutput } from "../../files/check-output";
import { asOnlyWriter } from "../../files/claim-output";
import { endsOf } from "../../files/file-ends";
import { temporaryFile } from "../../files/temporary-file";
import { layoutOf } from "../geotiff/layout";
import { openGeoTiff } from "../geotiff/open-geotiff";
import { runPass, withWork, type PassOptions } from "../pipeline/pass";
import { holdsFunction } from "../pipeline/portable";
import { Tallies } from "../pipeline/tallies";
import { filesOf, stepsOf, type Recipe } from "../recipe/recipe";
import { windowCount, windowIndex, windowsOf } from "../windows";
import { changeBetween, fingerprintOf, type Fingerprint } from "./fingerprint";
import { finishFile, finishingSteps } from "./finish";
import { jobRules, parseShard, shardOf, type JobOptions, type OverviewOptions, type Shard } from "./job-options";
import { joinParts, soundWindows } from "./join-parts";
import { listParts, partsFolder, PartWriter, readLog, removeParts, type Part, type StoredWindow } from "./part";

type WriteOptions = PassOptions & JobOptions & OverviewOptions;

const partsOf = (out: string, shard?: Shard): Part[] =>
  listParts(out).filter((part) => part.shard?.number === shard?.number && part.shard?.count === shard?.count);

/** Refuses, before any work, a GeoTIFF that cannot or should not be written. */
export async function checkRasterOutput(out: string, inputs: readonly string[]): Promise<void> {
  await checkOutput(out, inputs);
  if (!/^(\.tiff?|\.g(eo)?tiff?|)$/i.test(path.extname(out)))
    throw new FileError(
      `Cannot write "${out}": rasters are written as GeoTIFF, so the name must end in .tif or .tiff.`,
    );
  if (!path.extname(out) && !/^(II|MM|$)/.test(String(endsOf(out, 2))))
    throw new FileError(
      `Cannot write "${out}": a file of that name exists, and is not a GeoTIFF. Add .tif to the name.`,
    );
}

/** A job that runs a user's function has no fingerprint, as what the function captures cannot be seen. */
function fingerprintIfAny(recipe: Recipe, { resume, shard }: JobOptions): Fingerprint | undefined {
  if (!stepsOf(recipe).some((step) => holdsFunction(step.params))) return fingerprintOf(recipe);
  if (!resume && !shard) return undefined;
  throw new OptionError(
    `${resume ? "resume" : "shard"} cannot be used on work that runs a function of yours, because standin cannot tell ` +
      "whether it has changed. Write that raster to a file first, or use a named option in its place.",
  );
}

/** The windows that earlier runs of the same job logged. Another job's work is refused on resuming, and else replaced. */
function earlierWork(out: string, fingerprint: Fingerprint | undefined, { resume, shard }: JobOptions): StoredWindow[] {
  return partsOf(out, parseShard(shard)).flatMap((part) => {
    const log = readLog(part);
    const change = log && fingerprint && changeBetween(log.header.fingerprint, fingerprint);
    if (!change) return log?.windows ?? [];
    if (resume)
      throw new FileError(
        `Cannot resume "${out}": ${change} changed since the work in "${partsFolder(out)}" was done. ` +
          "To start again, remove that folder or run without resume.",
      );
    // Other shards may be about to write in the folder.
    removeParts(out, [part], false);
    return [];
  });
}

async function runJob(recipe: Recipe, out: string, options: WriteOptions, check: () => void): Promise<string> {
  if (options.shard !== undefined) checkValue(options.task, "shard", options.shard, jobRules.shard);
  const fingerprint = fingerprintIfAny(recipe, options);
  await checkRasterOutput(out, filesOf(recipe));
  check();
  // Shards may run at once, even twice over, as none of them writes the output itself.
  if (options.shard !== undefined) return writeWindows(recipe, out, fingerprint, options);
  return asOnlyWriter(out, (confirm) => writeWindows(recipe, out, fingerprint, options, confirm));
}

/** `confirm` throws if another run has taken the output over. Gives the path that the output has. */
async function writeWindows(
  recipe: Recipe,
  out: string,
  fingerprint: Fingerprint | undefined,
  options: WriteOptions,
  confirm = (): void => {},
): Promise<string> {
  const { grid } = recipe;
  const [layout, shard, total] = [layoutOf(recipe, options.overviews), parseShard(options.shard), windowCount(grid)];
  // Any run leaves its part behind if it is killed. A lasting one keeps it after an error too, and uses earlier parts.
  const lasting = Boolean(options.resume || shard);
  const logged = earlierWork(out, fingerprint, options);
  const stored = await soundWindows(lasting ? logged : [], options);
  const tallies = new Tallies(stepsOf(recipe));
  for (const window of stored.values()) tallies.add(window.tallies);
  const windows = windowsOf(grid).filter(
    (_, index) => !stored.has(index) && (!shard || shardOf(index, total, shard.count) === shard.number),
  );
  const resumed = stored.size > 0;

  const part = new PartWriter(out, shard);
  const image = part.tiles.newImage(layout, grid);
  let written = out;
  try {
    if (fingerprint) part.startLog({ fingerprint, layout: shard && layout });
    await withWork(windows.length + (shard || resumed ? 0 : finishingSteps(layout)), options, async (work) => {
      await runPass<Uint8Array>({ recipe, windows, storage: layout.storage, work, options }, (window, result) => {
        part.tiles.addTiles(image, windowIndex(grid, window), result.bands);
        part.record(windowIndex(grid, window), result);
        tallies.add(result.tallies);
        result.bands.forEach(release);
      });
      confirm();
      if (shard) part.tiles.flush();
      else if (!resumed) written = await finishFile(part.tiles, image, { out, layout, work, options }, lasting);
    });
  } finally {
    part.close();
    if (!lasting) removeParts(out, [part]);
  }
  if (shard && !partsOf(out, shard).some(({ stem }) => stem === part.stem))
    throw new FileError(
      `Cannot write shard ${options.shard} of "${out}": another run is writing it too, and removed this one's work. ` +
        "Give each job its own output.",
    );
  if (resumed && !shard) {
    for (const window of readLog(part)?.windows ?? []) stored.set(window.window, window);
    written = await joinParts(stored, out, layout, options);
  }
  if (!shard) removeParts(out, partsOf(out));
  tallies.report();
  return written;
}

/** Writes a GeoTIFF, and gives the recipe that reads it. A shard is not yet a file, so it gives the same recipe back. */
export async function writeRecipe(recipe: Recipe, out: string, options: WriteOptions): Promise<Recipe> {
  const written = await asOneCall(options.task, (check) => runJob(recipe, out, options, check));
  return options.shard === undefined ? openGeoTiff(written) : recipe;
}

/** As `writeRecipe`, to a file that goes when the result is no longer used. */
export async function writeTemporary(recipe: Recipe, options: PassOptions): Promise<Recipe> {
  const file = temporaryFile("raster.tif");
  const written = await asOneCall(options.task, (check) => runJob(recipe, file.path, options, check));
  return openGeoTiff(written, { keepAlive: file });
}
