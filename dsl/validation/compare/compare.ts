import type { AccuracyReport } from "../../accuracy/report";
import { OptionError } from "../../common/errors";
import { checkOptions, checkValue, is, type Rules } from "../../common/options";
import { quote } from "../../common/wording";
import { Model } from "../../models/model";
import type { Specification } from "../../models/specification";
import { Raster } from "../../raster/raster";
import { type TableInput, toTable } from "../../table/table";
import { type SampledOptions, sampledRules } from "../sample-options";
import { isSpecification, predictedByAll, type ValidationOptions, validationRules } from "../setup";
import { compareMaps, type MapOptions, mapRules } from "./compare-maps";
import type { Comparison } from "./comparison";
import { heldOutModels, type NamedModel } from "./held-out-models";
import { rank } from "./rank";

export interface CompareOptions extends ValidationOptions, SampledOptions {
  /** The one column to score. Default: the models' responses or, for maps alone, the column that is named as their band. */
  variable?: string;
  /** The confidence level of the intervals. Default 0.95. */
  level?: number;
  /** The number of bootstrap resamples. Default 1,000. */
  resamples?: number;
  /** Settles the resamples, and the folds unless they have a seed of their own. Default 1. */
  seed?: number;
}

/** Options of `compare` where there are maps. */
export interface MapCompareOptions extends CompareOptions, MapOptions {}

type Named<Each> = Readonly<Record<string, Each>> | readonly Each[];

const rules: Rules<CompareOptions> = {
  ...validationRules,
  ...sampledRules,
  variable: is.text,
  level: is.fraction,
  resamples: is.integer(100, 1_000_000),
};

/**
 * Cross-validates models of the same responses on the same rows and folds, with paired bootstrap intervals on the
 * differences of their scores. Give them by name, or as a list to have them named after their settings. A fitted
 * model is refitted in the folds, unless it was fitted to none of these plots.
 *
 * @example compare({ nearest: knn(fx).k(5), forest: randomForest(fx) }, plots, { folds: { blockSize: 2000 } })
 */
export function compare(models: Named<Specification | Model>, data: TableInput, options?: CompareOptions): Comparison;
/**
 * Scores maps, and any models beside them, on the plots that all of them cover, with paired intervals on their
 * differences. Maps are scored as they are, and models on plots that were held out.
 *
 * @example await compare({ glad, eth, ours: model }, plots, { variable: "height" })
 */
export function compare(
  maps: Named<Raster | Specification | Model>,
  plots: TableInput,
  options?: MapCompareOptions,
): Promise<Comparison<Raster | Specification, AccuracyReport>>;
export function compare(
  given: Named<Raster | Specification | Model>,
  data: TableInput,
  options: MapCompareOptions = {},
): Comparison | Promise<Comparison<Raster | Specification, AccuracyReport>> {
  const named = namedEntries(given);
  if (named.some(([, each]) => each instanceof Raster)) {
    checkOptions("compare", options, { ...rules, ...mapRules });
    return compareMaps(named, toTable(data, "compare"), options);
  }
  checkOptions<CompareOptions>("compare", options, rules);
  const { setup, entrants } = heldOutModels(named as NamedModel[], toTable(data, "compare"), options);
  return rank(setup, entrants, predictedByAll(entrants.flatMap(({ predicted }) => predicted)), options);
}

const isEntry = is.rule(
  "a model, such as knn(formula), or a map, as readRaster gives",
  (value) => isSpecification.test(value) || value instanceof Model || value instanceof Raster,
);

function namedEntries<Each extends Raster | Specification | Model>(given: Named<Each>): [name: string, each: Each][] {
  const entries: [string, Each][] =
    typeof given === "object" && given && !isEntry.test(given) ? Object.entries(given) : [];
  if (entries.length < 2)
    throw new OptionError(
      "compare needs two or more models or maps, such as { near: knn(fx), forest: randomForest(fx) }. For one map, use accuracy(plots, map).",
    );
  for (const [name, each] of entries) checkValue("compare", `model ${quote(name)}`, each, isEntry);
  if (!Array.isArray(given)) return entries;
  const labels = entries.map(([, each]) => labelOf(each));
  const isShared = (label: string): boolean => labels.indexOf(label) !== labels.lastIndexOf(label);
  return entries.map(([, each], i) => [isShared(labels[i]) ? `${labels[i]} (${i + 1})` : labels[i], each]);
}

function labelOf(each: Raster | Specification | Model): string {
  if (each instanceof Raster) return each.bandInfo[0].origin?.stem ?? each.bands[0];
  return (each instanceof Model ? each.specification : each).label;
}
