import { type CheckOptions, checkRules } from "../../checks/faults";
import { type Label, labelFinder, labelText } from "../../common/columns";
import { FormulaError, OptionError } from "../../common/errors";
import { asList, checkOptions, checkValue, is, type Rules } from "../../common/options";
import { warn } from "../../common/warn";
import { warningOnce } from "../../common/withheld-warnings";
import { counted, listOf, matchName, quote } from "../../common/wording";
import { type WorkOptions, workRules } from "../../common/work";
import { isFactorCall } from "../../formula/evaluate";
import { type Formula, type FormulaInput, toFormula } from "../../formula/formula";
import { resolveFormula } from "../../formula/resolve";
import { Table, type TableInput, toTable } from "../../table/table";
import { gbm, type GbmModel, type GbmOptions } from "./gbm";
import { knn, type KnnOptions } from "./knn";
import type { KnnModel } from "./knn-model";
import { randomForest, type RandomForestModel, type RandomForestOptions } from "./random-forest";
import { lm, logit, type RegressionModel } from "./regression";
import type { ModelType } from "../specification";

/** The fitted model of each type. */
export interface ModelsByType<Text extends string = string> {
  knn: KnnModel<Text>;
  randomForest: RandomForestModel<Text>;
  gbm: GbmModel<Text>;
  lm: RegressionModel<Text>;
  logit: RegressionModel<Text>;
}

export interface GenerateModelsOptions extends WorkOptions, CheckOptions {
  /**
   * Merges the response's classes first: the new class of each old one, as an object or a Map (a class not named stays
   * as it is), or as a list with one for each class in sorted order. Default: none.
   */
  grouping?: Readonly<Record<string, Label>> | ReadonlyMap<Label, Label> | readonly Label[];
  /** Options of the `knn` model. */
  knn?: KnnOptions;
  /** Options of the `randomForest` model. */
  randomForest?: RandomForestOptions;
  /** Options of the `gbm` model. */
  gbm?: GbmOptions;
  /** The seed of every model that has none of its own. Default 1. */
  seed?: number;
}

const isLabel = (value: unknown): boolean => is.either(is.text, is.number, is.boolean).test(value);
const entriesOf = (grouping: object): [Label, Label][] =>
  "entries" in grouping && "get" in grouping ? [...(grouping as Map<Label, Label>)] : Object.entries(grouping);

const rules: Rules<GenerateModelsOptions> = {
  ...workRules,
  ...checkRules,
  grouping: is.rule(
    "the new class of each old one",
    (value) => typeof value === "object" && !!value && entriesOf(value).every(([, group]) => isLabel(group)),
  ),
  knn: is.object,
  randomForest: is.object,
  gbm: is.object,
  seed: is.seed,
};

/**
 * Fits several kinds of model to the same rows with the same formula, and gives them by name.
 *
 * @example const { knn, randomForest } = generateModels(sites, ["knn", "randomForest"], "ecoType ~ brtns + dem")
 */
export function generateModels<Type extends ModelType, Text extends string>(
  table: TableInput,
  types: Type | readonly Type[],
  fx: FormulaInput<Text>,
  options: GenerateModelsOptions = {},
): Pick<ModelsByType<Text>, Type> {
  checkOptions("generateModels", options, rules);
  const { grouping, seed, check = true, signal, onProgress, threads } = options;
  const formula: Formula = toFormula(fx, "generateModels");
  const specifications = {
    knn: knn(formula, { seed, ...options.knn }),
    randomForest: randomForest(formula, { seed, ...options.randomForest }),
    gbm: gbm(formula, { seed, ...options.gbm }),
    lm: lm(formula),
    logit: logit(formula),
  };
  checkValue("generateModels", "types", types, is.oneOrList(is.oneOf(Object.keys(specifications))));
  const given = toTable(table, "generateModels");
  const rows = grouping ? regrouped(given, formula, grouping) : given;
  const use = check && { averages: asList(types).some((type) => specifications[type].averages) };
  const fit = (type: ModelType, position: number): unknown =>
    specifications[type].fitTable(rows, { signal, onProgress, threads }, position === 0 && use);
  return warningOnce(() =>
    Object.fromEntries(asList(types).map((type, position) => [type, fit(type, position)])),
  ) as Pick<ModelsByType<Text>, Type>;
}

function regrouped(table: Table, formula: Formula, grouping: NonNullable<GenerateModelsOptions["grouping"]>): Table {
  const { responses } = resolveFormula(formula, table.names);
  const column = responses.length === 1 ? matchName(responses[0].name, responses[0].columns) : undefined;
  if (column === undefined)
    throw new FormulaError(`generateModels: grouping needs one column as the response, unlike ${quote(formula.text)}.`);
  const { values, levels } = table.categories(column);
  const groups = [...levels];
  if (Array.isArray(grouping)) {
    if (grouping.length !== levels.length)
      throw new OptionError(
        `generateModels: grouping has ${counted(grouping.length, "item")} for the ${levels.length} classes ${listOf(levels)}. Give one for each, or an object.`,
      );
    groups.splice(0, groups.length, ...grouping);
  } else {
    const find = labelFinder(levels);
    const absent = entriesOf(grouping).filter(([old, group]) => {
      const level = find(old);
      if (level !== undefined) groups[level] = group;
      return level === undefined;
    });
    if (absent.length)
      warn(
        `generateModels: grouping names ${listOf(absent.map(([old]) => old))}, which no row of ${quote(column)} has.`,
      );
  }
  // Groups are classes, even if they are numbered.
  const staysClass = isFactorCall(responses[0]) && groups.every((group) => typeof group === typeof groups[0]);
  const labels = staysClass ? groups : groups.map((group) => (typeof group === "number" ? labelText(group) : group));
  const cells = Array.from(values, (code) => labels[code] ?? null);
  return new Table(
    table.names.map((name) => [name, name === column ? cells : table.cells(name)]),
    table.ids,
    table.location,
  );
}
