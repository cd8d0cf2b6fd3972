import { categorical, cellsOf, type Column, extremes, range, type RowId } from "../common/columns";
import { DataError, FormulaError } from "../common/errors";
import { warn } from "../common/warn";
import { counted, listOf, quote } from "../common/wording";
import { LARGEST_VALUE } from "../estimators/predictor-columns";
import { LEAST_SPREAD } from "../estimators/shaping";
import type { Target, TrainingData } from "../estimators/training-data";
import { type Design, designColumns, fitDesign, selectDesignColumns } from "../formula/design";
import { evaluate } from "../expression/evaluate";
import { withUndefinedRows } from "../formula/evaluate";
import type { Formula } from "../formula/formula";
import { resolveFormula, type Variable } from "../formula/resolve";
import { standardDeviation } from "../numeric/statistics";
import { rowName } from "../table/column";
import type { Table } from "../table/table";
import {
  classColumn,
  classVariable,
  type DonorOptions,
  donorsOf,
  located,
  unplacedRows,
  withClasses,
} from "./kinds/donors";

/** What a fit left out, and why. */
export interface Dropped {
  /** The incomplete rows. `row` is the position in the table that was given. */
  readonly rows: readonly { row: number; id: RowId; reason: string }[];
  /** The predictors that were constant or collinear. */
  readonly columns: readonly { name: string; reason: string }[];
}

/** The rows that a model is fitted to, as a table and as numbers. */
export interface Training {
  table: Table;
  /** Gives the predictors and then, with `within`, the class. */
  design: Design;
  responses: Variable[];
  data: TrainingData;
  dropped: Dropped;
}

/** How one kind of model wants its training rows. */
export interface TrainingRules {
  /** "dummy" is a regression's model matrix, in which a constant column may stand. */
  coding: "native" | "dummy";
  needsResponse: boolean;
  /** Checks a response, and may recode it. */
  response?(target: Target): Target;
  /** Complete rows that the model still cannot use. */
  unusable?: { reason: string; rows(data: Pick<TrainingData, "ids" | "responses">): number[] };
  donors?: DonorOptions;
}

/** Leaves out incomplete rows and constant predictors, with one warning for each kind. */
export function prepareTraining(formula: Formula, plots: Table, rules: TrainingRules): Training {
  const within = classColumn(rules.donors ?? {}, plots);
  const resolved = resolveFormula(formula, plots.names, within);
  if (rules.needsResponse && !resolved.responses.length)
    throw new FormulaError(`The formula ${quote(formula.text)} has no response. Name one left of the ~.`);
  if (!resolved.terms.length && !(rules.coding === "dummy" && resolved.intercept))
    throw new FormulaError(`The formula ${quote(formula.text)} has no predictor. Name one right of the ~.`);

  const classes = within === undefined ? [] : [classVariable(within, resolved.responses)];
  const needsPlaces = rules.donors?.maxDistance !== undefined;
  const given = needsPlaces ? located(plots, resolved.responses) : plots;
  const reasons = missingReasons([...resolved.responses, ...resolved.variables, ...classes], given);
  for (const row of needsPlaces ? unplacedRows(given) : [])
    if (!reasons.has(row)) reasons.set(row, "it has no coordinates");
  const usable = (): number[] => range(given.rowCount).filter((row) => !reasons.has(row));
  if (rules.unusable) {
    const rows = usable();
    const complete = given.take(rows);
    const unusable = rules.unusable.rows({
      ids: complete.ids,
      responses: targetsOf(resolved.responses, complete, rules),
    });
    for (const position of unusable) reasons.set(rows[position], rules.unusable.reason);
  }
  const rows = [...reasons].sort(([a], [b]) => a - b).map(([row, reason]) => ({ row, id: given.ids[row], reason }));
  const table = rows.length ? given.take(usable()) : given;
  reportRows(rows, table.rowCount);

  const whole = fitDesign(resolved, table.source, table.rowCount, rules.coding);
  const { design, columns } =
    rules.coding === "native" ? withoutConstants(whole, table) : { design: whole, columns: [] };
  const read = classes.length ? withClasses(design, classes[0], table) : design;
  return restoreTraining(formula, table, read, { rows, columns }, rules);
}

/** The training of a design that is already fitted to the table. */
export function restoreTraining(
  formula: Formula,
  table: Table,
  design: Design,
  dropped: Dropped,
  rules: TrainingRules,
): Training {
  const { responses } = resolveFormula(formula, table.names);
  const x = designColumns(design, table.source, table.rowCount).columns;
  const classes = rules.donors?.within === undefined ? undefined : x.pop();
  const donors = rules.donors && donorsOf(rules.donors, table, classes);
  const data: TrainingData = {
    ids: table.ids,
    x,
    predictors: design.columns.slice(0, x.length).map(({ name, term, levels }) => ({ name, term, levels })),
    responses: targetsOf(responses, table, rules),
    ...(donors && { donors }),
  };
  return { table, design, responses, data, dropped };
}

/** Adds predictors that the fit itself found it could not use. */
export function withCollinear(training: Training, positions: readonly number[]): Training {
  const columns = positions.map((position) => ({
    name: training.design.columns[position].name,
    reason: "collinear with other predictors",
  }));
  return { ...training, dropped: { ...training.dropped, columns: [...training.dropped.columns, ...columns] } };
}

function targetsOf(responses: Variable[], table: Table, rules: TrainingRules): Target[] {
  return responses.map((variable) => {
    const column = evaluate(variable, table.source, table.rowCount);
    // Only the classes that occur, whatever a comparison could have given.
    const target = { name: variable.name, ...(column.levels ? categorical(cellsOf(column)) : column) };
    return rules.response?.(target) ?? target;
  });
}

/** For each row that lacks a value, which. Refuses an infinite or huge one, as that is seldom meant. */
function missingReasons(variables: Variable[], table: Table): Map<number, string> {
  const reasons = new Map<number, string>();
  for (const variable of variables) {
    const column = withUndefinedRows(table.source, (read) => evaluate(variable, read, table.rowCount));
    for (const row of column.undefinedRows) if (!reasons.has(row)) reasons.set(row, `${variable.name} is undefined`);
    column.values.forEach((value, row) => {
      if (Number.isNaN(value) && !reasons.has(row)) reasons.set(row, `${variable.name} is missing`);
      if (Math.abs(value) === Infinity)
        throw new DataError(
          `${quote(variable.label)} is infinite in ${rowName(table.ids, row)}. Correct that row or make it missing` +
            (/\blog(10)?\(/.test(variable.label) ? "; for values that can be 0, use log1p." : "."),
        );
      if (Math.abs(value) > LARGEST_VALUE)
        throw new DataError(
          `${quote(variable.label)} is ${value} in ${rowName(table.ids, row)}, which is too large to compute with. ` +
            "If that marks no data, make it missing; else use larger units.",
        );
    });
  }
  return reasons;
}

function reportRows(rows: Dropped["rows"], left: number): void {
  const reasons = [...new Set(rows.map(({ reason }) => reason))];
  const why = reasons.slice(0, 4).join("; ") + (reasons.length > 4 ? "; and more" : "");
  if (left < 2)
    throw new DataError(
      `A model needs at least 2 usable rows, and the table has ${left}.` +
        (rows.length
          ? ` It leaves out ${counted(rows.length, "row")} (${why}). Fill those in, or change the formula.`
          : ""),
    );
  if (rows.length)
    warn({
      code: "rows-left-out",
      text: `Left out ${counted(rows.length, "training row")} (${why}): ${listOf(rows.map(({ id }) => id))}.`,
    });
}

function withoutConstants(design: Design, table: Table): { design: Design; columns: Dropped["columns"] } {
  const { columns } = designColumns(design, table.source, table.rowCount);
  const varies = ({ values, levels }: Column): boolean =>
    levels ? extremes(values).reduce((low, high) => high - low) > 0 : standardDeviation(values) >= LEAST_SPREAD;
  const kept = range(columns.length).filter((j) => varies({ values: columns[j], levels: design.columns[j].levels }));
  const names = design.columns.filter((_, j) => !kept.includes(j)).map(({ name }) => name);
  if (!kept.length)
    throw new DataError(`No predictor varies over the training rows (${listOf(names)}). Add one that does.`);
  if (names.length)
    warn({
      code: "constant-predictors",
      severity: "note",
      text: `Left out ${counted(names.length, "constant predictor")}: ${listOf(names)}.`,
    });
  return { design: selectDesignColumns(design, kept), columns: names.map((name) => ({ name, reason: "constant" })) };
}
