import { categorical, cellsOf, type Column, labelText } from "../common/columns";
import { DataError, FormulaError, OptionError } from "../common/errors";
import { asList } from "../common/options";
import { listOf, matchName, quote, suggestion } from "../common/wording";
import { predictorColumns, warnOfPredictors } from "../estimators/predictor-columns";
import type { Target } from "../estimators/training-data";
import { evaluateAgain } from "../formula/evaluate";
import { matchLevels } from "../formula/match-levels";
import type { Table } from "../table/table";
import { queryPlaces } from "./kinds/donors";
import type { Model } from "./model";
import type { Training } from "./training";

// Between a fitted model and tables: what can be predicted, and a new table's predictors and observations.

/** The responses or, if `variables` are named, those: for `knn`, any column of the training table, or `factor(column)`. */
export function targetsOf(
  model: Pick<Model, "type" | "training">,
  variables: string | readonly string[] | undefined,
  caller: string,
): Target[] {
  const { table, data } = model.training;
  const responses = data.responses.map(({ name }) => name);
  if (variables === undefined && !responses.length)
    throw new FormulaError(
      `${caller}: the formula has no response. Put one left of the ~. Without one there are neighbors(), the "id" layer, and { variables } in predict and map.`,
    );
  const targets = asList(variables ?? responses).map((name): Target => {
    const response = table.names.includes(name) && !responses.includes(name) ? undefined : matchName(name, responses);
    if (response !== undefined) return data.responses[responses.indexOf(response)];
    if (model.type !== "knn")
      throw new OptionError(
        `${caller}: ${model.type} predicts only its responses, and ${quote(name)} is not one. ${suggestion(name, responses)}`,
      );
    const factor = table.names.includes(name) ? undefined : /^factor\(`?(.+?)`?\)$/.exec(name)?.[1];
    return factor ? { name: factor, ...table.categories(factor) } : { name, ...finite(name, table) };
  });
  if (!targets.length) throw new OptionError(`${caller}: variables is empty. Name at least one.`);
  return targets;
}

function finite(name: string, table: Table): Column {
  const column = table.column(name);
  const row = column.values.findIndex((value) => Math.abs(value) === Infinity);
  if (row >= 0)
    throw new DataError(`${quote(name)} is infinite in row ${quote(table.ids[row])}. Correct it, or make it missing.`);
  return column;
}

/** The targets that are classes, or an error if there is none. */
export function classTargets(targets: readonly Target[], wanted: string): Target[] {
  const classes = targets.filter(({ levels }) => levels);
  if (classes.length) return classes;
  throw new OptionError(
    `${wanted} is for classes, and ${listOf(targets.map(({ name }) => name))} holds numbers. ` +
      "If they stand for classes, write factor() around the response.",
  );
}

/**
 * A table's predictors, computed as they were in training. Its class and coordinates follow, where those restrict donors.
 */
export function predictorsOf({ design, data, responses }: Training, table: Table): Float64Array[] {
  const places = queryPlaces(data.donors, table, responses);
  const counts = new Map<string, number>();
  const x = predictorColumns(design, table.source, table.rowCount, (key, count) => counts.set(key, count));
  warnOfPredictors(counts, "row");
  return [...x, ...places];
}

/** A table's values of some targets, which need not be responses. */
export function observedIn(training: Training, table: Table, targets: readonly Target[]): Column[] {
  const { responses } = training.data;
  return targets.map((target) => {
    if (responses.includes(target)) return responseIn(training, table, responses.indexOf(target));
    return target.levels ? table.categories(target.name) : finite(target.name, table);
  });
}

/** A table's values of one response. Classes are spelt as in training, and one that training never saw is kept. */
function responseIn({ responses, data }: Training, table: Table, position: number): Column {
  const { levels } = data.responses[position];
  const column = evaluateAgain(responses[position], table.source, levels !== undefined);
  if (!levels) return column;
  const { codes } = matchLevels(column, levels);
  return categorical(cellsOf(column).map((label, row) => levels[codes[row]] ?? label));
}

/** The name of a class's probability column or band. Several targets need their own names in it. */
export function classColumnNames(target: Target, several: boolean): string[] {
  return target.levels!.map((level) => (several ? `${target.name}.${labelText(level)}` : labelText(level)));
}
