import { asList, checkOptions, checkValue, is, type Rules } from "../../common/options";
import type { Layer } from "../../mapping/layers";
import { writeTogether } from "../../raster/jobs/write-together";
import { Raster } from "../../raster/raster";
import { type MapOptions, mappingWork, mapRules, planMap } from "./map-model";
import { withOrigin } from "./map-origin";
import type { Model } from "../model";
import { checkUnusedInputs } from "../../raster/jobs/unused-inputs";

const OF_ONE_OUTPUT = ["layers", "out", "resume", "shard"] as const;

/** Options of `mapFiles`: those of `map` that say nothing of one output. It cannot `resume` or `shard`. */
export type MapFilesOptions = Omit<MapOptions, (typeof OF_ONE_OUTPUT)[number]>;

const isFiles = is.rule(
  'an object that gives each path its layers, such as { "height.tif": "response" }',
  (value) => is.object.test(value) && Object.keys(value as object).length > 0,
);

export async function mapFiles(
  model: Model,
  raster: Raster,
  files: Readonly<Record<string, Layer | readonly Layer[]>>,
  options: MapFilesOptions,
): Promise<Raster[]> {
  checkValue("mapFiles", "the files", files, isFiles);
  const rules = Object.entries(mapRules).filter(([name]) => !OF_ONE_OUTPUT.some((each) => each === name));
  checkOptions("mapFiles", options, Object.fromEntries(rules) as Rules<MapFilesOptions>);
  for (const [file, layers] of Object.entries(files)) checkValue("mapFiles", `"${file}"`, layers, mapRules.layers);
  const map = planMap(model, raster, { ...options, layers: Object.values(files).flatMap((layers) => asList(layers)) });
  const outputs = Object.entries(files).map(([file, layers]) => ({ out: file, recipe: map.select(layers).recipe }));
  for (const { out, recipe } of outputs) await checkUnusedInputs(out, recipe, [raster.recipe]);
  const written = await writeTogether(outputs, {
    ...mappingWork(model, options, map.raster.bands.length),
    overviews: options.overviews,
  });
  return written.map((recipe) =>
    withOrigin(new Raster(recipe), { model, predictors: raster, variables: options.variables }),
  );
}
