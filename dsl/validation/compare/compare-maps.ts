// Maps that already exist, scored beside each other and beside models.
import { type BreakdownOptions, breakdownRules } from "../../accuracy/breakdown";
import { shownMeasures } from "../../accuracy/known-digits";
import { INDEPENDENCE_NOTE, unitsAt } from "../../accuracy/map-accuracy";
import {
  leftOutText,
  type MapAtPlots,
  mapAtPlots,
  type MapReadingOptions,
  mapReadingRules,
  variableOf,
  withLabels,
} from "../../accuracy/map-at-plots";
import { type ClassLabels, isClassLabels } from "../../accuracy/map-classes";
import { classMeasures, numberMeasures } from "../../accuracy/measures";
import { type Pairs, pairsOf } from "../../accuracy/pairs";
import { AccuracyReport } from "../../accuracy/report";
import { scoreInterval } from "../../accuracy/score-interval";
import { type Column, labelFinder, pick, range } from "../../common/columns";
import { DataError, OptionError } from "../../common/errors";
import { option } from "../../common/message";
import { is, type Rule, type Rules } from "../../common/options";
import { counted, quote, suggestion } from "../../common/wording";
import { pickDesign, rowDesignOf, weightingNotes } from "../../design/design";
import { readDesign } from "../../design/options";
import { planFolds } from "../../holdout/fold-plan";
import { unitsOf } from "../../holdout/report";
import { Model } from "../../models/model";
import type { Specification } from "../../models/specification";
import { Raster } from "../../raster/raster";
import type { Table } from "../../table/table";
import { foldsAndDesign, type SampledOptions } from "../sample-options";
import type { ValidationOptions } from "../setup";
import type { Comparison, Entrant, Trial } from "./comparison";
import { heldOutModels, type NamedModel } from "./held-out-models";
import { rank, type RankOptions } from "./rank";

/** One value for all the maps, or one for each of some, by name. */
type ForEachMap<Value> = Value | Readonly<Record<string, Value>>;

/** How `compare` reads its maps. `by` and `bins` apply to the reports that `of` gives. */
export interface MapOptions extends Omit<MapReadingOptions, "band" | "scale" | "labels">, BreakdownOptions {
  /**
   * The band of every map, or of some, as in `{ eth: "mean" }`. Default: the one named as `variable`, or the only
   * suitable one.
   */
  band?: ForEachMap<string | number>;
  /** Multiplies every map into the plots' units, or some, as in `{ eth: 0.01 }`. Default 1. */
  scale?: ForEachMap<number>;
  /** What the plots call the classes of every map, or of some, as in `{ esa: { 10: "forest" } }`. Default: the maps' legends. */
  labels?: ForEachMap<ClassLabels>;
}

const PER_MAP = ["band", "scale", "labels"] as const;

const forEachMap = ({ wanted, test }: Rule): Rule =>
  is.rule(
    `${wanted}, or an object that has one for each map`,
    (value) => test(value) || (is.object.test(value) && Object.values(value!).every(test)),
  );

export const mapRules: Rules<MapOptions> = {
  ...mapReadingRules,
  ...breakdownRules,
  ...Object.fromEntries(PER_MAP.map((name) => [name, forEachMap(mapReadingRules[name])])),
};

type Options = MapOptions & ValidationOptions & SampledOptions & RankOptions;

function optionsFor(map: string, names: readonly string[], options: Options): MapReadingOptions {
  const own = PER_MAP.map((key) => {
    const value = options[key];
    if (value === undefined || mapReadingRules[key].test(value)) return [key, value];
    const stranger = Object.keys(value).find((name) => !names.includes(name));
    if (stranger === undefined) return [key, (value as Record<string, unknown>)[map]];
    throw new OptionError(
      `compare: ${option(key)} names ${quote(stranger)}, which is not one of the maps. ${suggestion(stranger, names)}`,
    );
  });
  return { ...options, ...Object.fromEntries(own) };
}

/** Maps need no folds, but folds that were asked for say which plots to test, and which to resample together. */
function trialOfMaps({ table, name, observed }: MapAtPlots, options: Options): Trial {
  const { folds, design } = foldsAndDesign("compare", options.folds, options);
  const plan =
    options.folds === undefined ? undefined : planFolds("compare", { table, responses: [] }, folds, options.seed);
  const tested = plan ? [...new Set(plan.folds.flatMap(({ test }) => test))] : range(table.rowCount);
  const [units, columns] = [
    plan ? unitsOf(plan.holdout) : unitsAt(table, options.groups),
    readDesign("compare", table, design),
  ];
  return {
    tested,
    observed: [{ name, ...observed, values: pick(observed.values, tested) }],
    units,
    design: pickDesign(rowDesignOf(columns), tested),
    scheme: "",
    caveats: weightingNotes(columns, units),
  };
}

/** Positions among the observed classes. A class that was never observed is wrong wherever it is predicted. */
function codedAs({ levels: known }: Column, { values, levels }: Column): Float64Array {
  if (!known || !levels) return values;
  const find = labelFinder(known);
  return values.map((code) => (Number.isNaN(code) ? NaN : (find(levels[code]) ?? known.length)));
}

function figuresOf(pairs: Pairs): Entrant<unknown, unknown>["figures"] {
  const all = (pairs.levels ? classMeasures(pairs) : numberMeasures(pairs)) as Record<string, number>;
  const names = pairs.levels ? ["kappa", "n"] : ["rmse", "mae", "bias", "slope", "n"];
  const shown = shownMeasures(pairs, scoreInterval(pairs));
  return { values: Object.fromEntries(names.map((name) => [name, all[name]])), shown };
}

/** Without `variable`, a fitted model's only response says what the maps predict. */
function soleResponse(models: readonly NamedModel[], { names }: Table): string | undefined {
  const responses = models.flatMap(([, model]) => (model instanceof Model ? model.training.responses : []));
  const [only, ...others] = new Set(responses.map(({ name }) => name));
  return names.includes(only) && !others.length ? only : undefined;
}

export async function compareMaps(
  named: readonly (readonly [string, Raster | Specification | Model])[],
  given: Table,
  options: Options,
): Promise<Comparison<Raster | Specification, AccuracyReport>> {
  const maps = named.filter((entry): entry is [string, Raster] => entry[1] instanceof Raster);
  const models = named.filter((entry): entry is NamedModel => !(entry[1] instanceof Raster));
  const [names, rasters] = [maps.map(([name]) => name), maps.map(([, map]) => map)];
  const variable = variableOf("compare", given, rasters, options.variable ?? soleResponse(models, given));
  // Labels that are one map's own say nothing of the plots' classes.
  const plots = withLabels(
    given,
    variable,
    isClassLabels.test(options.labels) ? (options.labels as ClassLabels) : undefined,
  );
  const readings: MapAtPlots[] = [];
  for (const [name, map] of maps)
    readings.push(await mapAtPlots("compare", map, plots, { ...optionsFor(name, names, options), variable }, name));
  const held = models.length ? heldOutModels(models, plots, { ...options, variable }) : undefined;
  const trial = held?.setup ?? trialOfMaps(readings[0], options);
  const [{ tested, design, units }, [observed]] = [trial, trial.observed];

  const entrants = [
    ...readings.map(({ predicted: { values, levels } }, i) => ({
      name: names[i],
      subject: rasters[i],
      column: { values: pick(values, tested), levels },
    })),
    ...(held?.entrants ?? []).map(({ name, subject, predicted }) => ({
      name,
      subject,
      column: { values: predicted[0], levels: observed.levels },
    })),
  ];
  const [ofClasses, ofNumbers] = [true, false].map((wanted) =>
    entrants.find(({ column }) => Boolean(column.levels) === wanted),
  );
  if (ofClasses && ofNumbers)
    throw new DataError(
      `compare: ${quote(ofClasses.name)} predicts ${quote(variable)} as classes and ${quote(ofNumbers.name)} as numbers, so their scores do not compare. ` +
        `For classes, give ${option({ factors: true })}, and put factor() around a model's response.`,
    );
  const isCommon = tested.map((_, entry) =>
    [observed, ...entrants.map(({ column }) => column)].every(({ values }) => !Number.isNaN(values[entry])),
  );
  const entries = range(tested.length).filter((entry) => isCommon[entry]);
  const count = new Set(entries.map((entry) => tested[entry])).size;
  const reasons = readings
    .map(({ leftOut }, i) => [names[i], leftOutText(leftOut)])
    .filter(([, text]) => text)
    .map(([name, text]) => ` For ${quote(name)}, ${text}.`);
  if (count < 2)
    throw new DataError(`compare: fewer than two plots have a value from every map and model.${reasons.join("")}`);
  const lost = given.rowCount - count;
  const unpredicted = held
    ? given.rowCount -
      new Set(tested.filter((_, entry) => held.entrants.every(({ predicted }) => !Number.isNaN(predicted[0][entry]))))
        .size
    : 0;
  const text = lost
    ? `All were scored on the same ${counted(count, "plot")}, which left out ${lost.toLocaleString("en")} of ${given.rowCount.toLocaleString("en")}.${reasons.join("")}` +
      (unpredicted ? ` The models have no held-out prediction for ${counted(unpredicted, "plot")}.` : "")
    : "";
  trial.caveats.push(INDEPENDENCE_NOTE);
  trial.scheme = `${variable} at ${counted(count, "plot")}${held ? `; models in ${trial.scheme}` : ""}`;

  const common = { ...observed, values: observed.values.map((value, entry) => (isCommon[entry] ? value : NaN)) };
  const [rows, { by, bins }] = [readings[0].table.take(tested), options];
  const scored = entrants.map(({ name, subject, column }) => {
    const pairs = {
      ...pairsOf({ name: variable, unit: readings[0].unit, observed: common, predicted: column, design }),
      missing: 0,
    };
    const title = `${subject instanceof Raster ? "Accuracy" : "Held-out accuracy"} of ${name} at ${counted(count, "plot")}`;
    const caveats = [text, ...trial.caveats];
    const report = new AccuracyReport([pairs], {
      title,
      caveats,
      rows,
      by,
      bins,
      units: tested.map((row) => units?.[row] ?? row),
    });
    return { name, subject, predicted: [codedAs(observed, column)], figures: figuresOf(pairs), report: () => report };
  });
  return rank<Raster | Specification, AccuracyReport>(trial, scored, entries, options, { count: lost, text });
}
