// The predictions of models, fitted or not, for plots that they did not learn from.
import { isMissing, range } from "../../common/columns";
import { withoutWarnings } from "../../common/withheld-warnings";
import { listOf, matchName } from "../../common/wording";
import { Model } from "../../models/model";
import { estimateTable } from "../../models/predictions/predict";
import type { Specification } from "../../models/specification";
import { targetsOf } from "../../models/targets";
import type { Cell, NamedCells } from "../../table/cells";
import { findCoordinates } from "../../table/coordinates";
import { Table } from "../../table/table";
import { CrossValidation } from "../cross-validate";
import { type FoldPredictor, predictFolds, refitting } from "../refit";
import type { SampledOptions } from "../sample-options";
import { prepareValidation, type ValidationOptions, type ValidationSetup } from "../setup";
import type { Entrant } from "./comparison";

export type NamedModel = readonly [name: string, model: Specification | Model];

const has = (table: Table, name: string): boolean => matchName(name, table.names) !== undefined;

/** Rounded, so that a table which was written and read again still matches. */
const keyOf = (cells: readonly Cell[]): string =>
  cells.map((cell) => (typeof cell === "number" ? cell.toPrecision(7) : cell)).join();

/** The plots, with any predictors that only the model's own copy of them has, as after `extractPoints`. */
function withPredictors(plots: Table, { training: { table, design, responses } }: Model): Table {
  const lacking = design.sources.filter((name) => !has(plots, name));
  const measured = responses.flatMap(({ columns }) => columns);
  if (!lacking.length || !measured.every((name) => has(plots, name))) return plots;
  const rowOf = new Map(table.ids.map((id, row) => [id, row]));
  const rows = plots.ids.map((id) => rowOf.get(id) ?? -1);
  const agrees = (name: string): boolean =>
    rows.every((row, at) => row < 0 || table.cells(name)[row] === plots.cells(name)[at]);
  if (rows.every((row) => row < 0) || !measured.every(agrees)) return plots;
  const added = lacking.map((name): NamedCells => [name, rows.map((row) => table.cells(name)[row] ?? null)]);
  return new Table([...plots.columns, ...added], plots.ids, plots.location);
}

/** Whether any plot has the coordinates, or all the predictors, of one that the model was fitted to. */
function learnedFrom({ training: { table, design, responses } }: Model, plots: Table): boolean {
  const [own, theirs] = [table, plots].map((each) => {
    const location = withoutWarnings(() => findCoordinates(each, { responses }));
    return range(each.rowCount).flatMap((row) =>
      [design.sources.map((name) => each.cells(name)[row]), [location?.x[row] ?? null, location?.y[row] ?? null]]
        .filter((cells) => !cells.every(isMissing))
        .map(keyOf),
    );
  });
  const known = new Set(own);
  return theirs.some((key) => known.has(key));
}

function asFitted(model: Model, variable: string | undefined): FoldPredictor {
  const targets = targetsOf(model, variable, "compare");
  return (_, test, work) => [
    estimateTable(model, test, targets, {}, work).map((each, i) => ({ ...each, name: targets[i].name })),
  ];
}

export function heldOutModels(
  models: readonly NamedModel[],
  plots: Table,
  options: ValidationOptions & SampledOptions & { variable?: string },
): { setup: ValidationSetup; entrants: Entrant<Specification, CrossValidation>[] } {
  const { variable } = options;
  const fitted = models.flatMap(([, model]) => (model instanceof Model ? [model] : []));
  const table = fitted.reduce(withPredictors, plots);
  const specifications = models.map(([, model]) => (model instanceof Model ? model.specification : model));
  const setup = prepareValidation("compare", specifications, table, { ...options, variables: variable });
  const independent = fitted.filter((model) => !learnedFrom(model, table));
  const predictors = models.map(([, model], i) =>
    independent.includes(model as Model) ? asFitted(model as Model, variable) : refitting(specifications[i], variable),
  );
  const note = (wanted: readonly Model[], text: string): string[] => {
    const names = models.filter(([, model]) => wanted.includes(model as Model)).map(([name]) => name);
    return names.length ? [`${text}: ${listOf(names)}.`] : [];
  };
  setup.caveats.push(
    ...note(independent, "Fitted to other plots, and so scored without refitting"),
    ...note(
      fitted.filter((model) => !independent.includes(model)),
      "Refitted to these plots without each fold, so that no plot predicts itself",
    ),
  );
  const predictions = predictFolds(setup, predictors, { ...options, task: "Comparing", said: setup.warnings });
  const entrants = models.map(([name], i) => {
    const [subject, predicted] = [specifications[i], predictions[i]];
    return { name, subject, predicted, report: () => new CrossValidation(setup, predicted, name, subject) };
  });
  return { setup, entrants };
}
