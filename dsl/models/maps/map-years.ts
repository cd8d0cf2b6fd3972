import { checkOptions, checkValue } from "../../common/options";
import { inStages } from "../../common/stages";
import { bandsFor } from "../../mapping/pixel-predictors";
import { requireSameGrid } from "../../raster/grids";
import { mergeShards } from "../../raster/jobs/merge-shards";
import { checkRasterOutput } from "../../raster/jobs/write-recipe";
import { materialize } from "../../raster/pipeline/materialize";
import type { Raster } from "../../raster/raster";
import { stack } from "../../raster/stack";
import { YearMessages } from "../../raster/year-messages";
import { isRasterOrYears, masksOf, type RastersByYear, yearBandName, yearsOf } from "../../raster/years";
import { type MapOptions, mappingWork, mapRules, planMap } from "./map-model";
import { withOrigin } from "./map-origin";
import type { Model } from "../model";
import { checkUnusedInputs } from "../../raster/jobs/unused-inputs";

/** Options of a map of several years. */
export interface YearlyMapOptions extends Omit<MapOptions, "mask"> {
  /**
   * The GeoTIFF to write; or, with `{year}` in its name, one for each year. Those files' bands have their plain names.
   * Their shards are merged file by file, and with `resume` they appear when all are done. Default: memory, or a
   * temporary file.
   */
  out?: string;
  /** One band on the same grid, or one for each year. Where it is 0 or has no data, so has the map. Default: none. */
  mask?: Raster | RastersByYear;
}

export const yearlyMapRules = { ...mapRules, mask: isRasterOrYears };

const YEAR = "{year}";

/** One raster, in which each band of a year's map is followed by the same band of the later years. */
function joined(maps: ReadonlyMap<number, Raster>): Raster {
  const all = stack([...maps].map(([year, map]) => map.rename(map.bands.map((name) => yearBandName(name, year)))));
  const [first] = maps.values();
  return all.select(first.bands.flatMap((name) => [...maps.keys()].map((year) => yearBandName(name, year))));
}

/** Each year's lazy map. Intervals and applicability are calibrated once, when every year is known to have its bands. */
function lazyMaps(
  model: Model,
  rasters: ReadonlyMap<number, Raster>,
  options: YearlyMapOptions,
  messages: YearMessages,
): Map<number, Raster> {
  const maskOf = masksOf(options.mask, rasters.keys(), "map");
  for (const [year, raster] of rasters) messages.in(year, () => bandsFor(model.training.design, raster, "map"));
  requireSameGrid(
    [...rasters].map(([year, { grid }]) => ({ ...grid, bands: [], files: [String(year)] })),
    "map",
    "Put the years on one grid with matchExtent(raster, reference), so that their cells can be compared.",
  );
  const [[firstYear, first]] = rasters;
  const { over } = planMap(model, first, { ...options, mask: maskOf(firstYear) });
  const mapOf = (year: number, raster: Raster): Raster => messages.in(year, () => over(raster, maskOf(year)));
  return new Map([...rasters].map(([year, raster]) => [year, messages.of(year, mapOf(year, raster))]));
}

async function writeEach(model: Model, maps: ReadonlyMap<number, Raster>, options: YearlyMapOptions): Promise<Raster> {
  const years = [...maps.keys()];
  const outOf = (year: number): string => options.out!.replaceAll(YEAR, String(year));
  const inputs = [...maps.values()].flatMap(({ files }) => files);
  for (const year of years) await checkRasterOutput(outOf(year), inputs);
  // A finished file cannot tell what made it. So work that may be resumed stays in shards until every year is done.
  const waits = Boolean(options.resume) && options.shard === undefined;
  const job = { resume: options.resume, shard: waits ? "1/1" : options.shard };
  const written = new Map<number, Raster>();
  await inStages("Mapping", years.length, options, async (stage) => {
    for (const [position, year] of years.entries()) {
      const map = maps.get(year)!;
      const work = mappingWork(model, stage(position), map.bands.length);
      written.set(year, await materialize(map, { ...work, ...job, overviews: options.overviews, out: outOf(year) }));
    }
  });
  if (waits)
    await inStages("Merging", years.length, options, async (stage) => {
      for (const [position, year] of years.entries())
        written.set(year, await mergeShards(outOf(year), stage(position)));
    });
  return joined(written);
}

export async function mapYears(model: Model, byYear: RastersByYear, options: YearlyMapOptions): Promise<Raster> {
  checkValue("map", "the raster", byYear, isRasterOrYears);
  const rasters = yearsOf(byYear, "map");
  checkOptions("map", options, yearlyMapRules);
  const messages = new YearMessages();
  const maps = lazyMaps(model, rasters, options, messages);
  const origins = [...rasters.values()].map((predictors) => ({ model, predictors, variables: options.variables }));
  try {
    const given = [...rasters.values()].map(({ recipe }) => recipe);
    if (options.out?.includes(YEAR)) {
      for (const [year, { recipe }] of maps)
        await checkUnusedInputs(options.out.replaceAll(YEAR, String(year)), recipe, given);
      return withOrigin(await writeEach(model, maps, options), ...origins);
    }
    const all = joined(maps);
    await checkUnusedInputs(options.out, all.recipe, given);
    // A thread holds one window of every year's predictors, and four of each band that it makes.
    const bands = all.bands.length + (maps.size * model.training.design.sources.length) / 4;
    return withOrigin(await materialize(all, { ...options, ...mappingWork(model, options, bands) }), ...origins);
  } finally {
    messages.flush();
  }
}
