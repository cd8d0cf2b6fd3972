// The arguments that `standin map` and `standin slurm` share.
import path from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import type * as Library from "../../dsl";
import { isUrl } from "../../dsl/files/remote/address";

export interface MapFlags {
  out: string;
  layers?: string[];
  variables?: string[];
  threshold?: number;
  interval?: number;
  intervalMethod?: string;
  applicabilityMethod?: string;
  precision?: string;
  mask?: string;
  nodata?: number;
  align?: string;
}

/** The library takes a moment to load, so only a command that uses it does. */
export const library = (): typeof Library => require("../../dsl");

function toNumber(text: string): number {
  if (!text.trim() || Number.isNaN(Number(text))) throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

export function toCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number, 1 or more.");
  return Number(text);
}

const addNames = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(",").map((name) => name.trim()),
];

export function addMapFlags(command: Command): Command {
  return command
    .argument("<model>", "a model saved with model.save")
    .argument("<raster...>", "GeoTIFFs, their URLs, or folders of them, whole or in pieces")
    .requiredOption("--out <file>", "the GeoTIFF to write")
    .option(
      "--layers <names...>",
      "response (default), id, distance, prob, all, threshold, sd, interval, applicability",
      addNames,
    )
    .option("--variables <names...>", "columns of the training table to map, in place of the responses", addNames)
    .option("--threshold <p>", "the probability that the threshold layer asks of a class", toNumber)
    .option("--interval <level>", "the level of the interval layer", toNumber)
    .addOption(
      new Option("--interval-method <name>", "the shape of an interval (default: skewed)").choices([
        "skewed",
        "symmetric",
      ]),
    )
    .addOption(
      new Option("--applicability-method <name>", "where applicability is measured (default: predictors)").choices([
        "predictors",
        "space",
      ]),
    )
    .addOption(
      new Option("--precision <type>", "how fractions are stored (default: float32)").choices(["float32", "float64"]),
    )
    .option("--mask <file>", "a one-band GeoTIFF; only its cells that have data and are not 0 are mapped")
    .option("--nodata <value>", "a value of the rasters that means no data, besides any they declare", toNumber)
    .option("--align <layer>", "bring the rasters to this layer's grid, or with true to the coarsest");
}

export function threadsOption(): Option {
  return new Option("--threads <n>", "threads to use (default: Slurm's allocation, or else one for each core)")
    .env("SLURM_CPUS_PER_TASK")
    .argParser(toCount);
}

/** `--name=value` for each option that has a value. */
export function flagWords(options: Record<string, unknown>): string[] {
  return Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : `--${name}=${value}`));
}

const absolute = (file: string): string => (isUrl(file) ? file : path.resolve(file));

/** `out` as it was typed, unless another program had that file open and the raster took another name. */
export function writtenName(out: string, { files: [file] }: Library.Raster): string {
  return file === path.resolve(out) ? out : path.join(path.dirname(out), path.basename(file));
}

/** The arguments of `standin map` that ask for the same map from any working folder. */
export function mapArguments(model: string, rasters: string[], flags: MapFlags): string[] {
  const { layers, variables, threshold, interval, precision, nodata, align } = flags;
  const [out, mask] = [flags.out, flags.mask].map((file) => file && absolute(file));
  return [
    ...[model, ...rasters].map(absolute),
    ...flagWords({ out, layers, variables, threshold, interval, precision, mask, nodata, align }),
    ...flagWords({ "interval-method": flags.intervalMethod, "applicability-method": flags.applicabilityMethod }),
  ];
}

/** Opens what the arguments name, and checks the output. Gives a function that makes the map. */
export async function openMapJob(
  modelFile: string,
  rasterPaths: string[],
  flags: MapFlags,
): Promise<(options: Library.MapOptions) => Promise<Library.Raster>> {
  const { out, layers, variables, threshold, interval, precision, mask: maskFile, nodata, align } = flags;
  const { intervalMethod, applicabilityMethod } = flags;
  const { loadModel, readRaster, readTile } = library();
  const { checkRasterOutput } =
    require("../../dsl/raster/jobs/write-recipe") as typeof import("../../dsl/raster/jobs/write-recipe");
  const model = await loadModel(modelFile);
  const raster = await readTile(rasterPaths, { nodata, align: align === "true" || align });
  const mask = maskFile === undefined ? undefined : await readRaster(maskFile);
  await checkRasterOutput(out, [modelFile, ...raster.files, ...(mask?.files ?? [])]);
  const chosen = { layers, variables, threshold, interval, intervalMethod, applicabilityMethod, precision, mask };
  return (options) => model.map(raster, { ...(chosen as Library.MapOptions), ...options });
}
