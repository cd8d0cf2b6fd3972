import { OptionError } from "../common/errors";
import { asList, checkOptions, checkValue, is } from "../common/options";
import { workRules, type WorkOptions } from "../common/work";
import { quantiles } from "../numeric/statistics";
import { Raster } from "../raster/raster";
import type { DataFrame } from "../table/danfo";
import { shownWhole } from "../table/describe-frame";
import { toFrame } from "../table/frame";
import type { TableInput } from "../table/table";
import {
  cellsOfRaster,
  isColumnInput,
  numbersOf,
  numericOnly,
  present,
  variablesOf,
  type ColumnInput,
  type Variable,
} from "./variables";

const QUARTILES = [0, 0.25, 0.5, 0.75, 1];

function tableOf(variables: Variable[], probabilities: number[]): DataFrame {
  const numeric = numericOnly(variables, "quantile");
  const rows = numeric.map(({ values }) => quantiles(present(values), probabilities));
  const frame = toFrame(
    probabilities.map((each, at) => [
      `${Number((100 * each).toPrecision(7))}%`,
      Float64Array.from(rows, (row) => row[at]),
    ]),
    numeric.map(({ name }) => name),
  );
  shownWhole.add(frame);
  return frame;
}

/**
 * Quantiles by R's default rule (type 7), leaving out missing values. One probability gives a number, and a list gives a
 * list. A table or raster gives a table with a row for each column or band of numbers. Default: 0, 0.25, 0.5, 0.75 and 1.
 * @example quantile(plots.data.height, 0.9)
 */
export function quantile(column: ColumnInput, probability: number): number;
/** A quantile for each probability. */
export function quantile(column: ColumnInput, probabilities?: readonly number[]): number[];
/** A row of quantiles for each band of numbers. */
export function quantile(
  raster: Raster,
  probabilities?: number | readonly number[],
  options?: WorkOptions,
): Promise<DataFrame>;
/** A row of quantiles for each column of numbers. */
export function quantile(table: TableInput, probabilities?: number | readonly number[]): DataFrame;
export function quantile(
  x: unknown,
  given: number | readonly number[] = QUARTILES,
  options: WorkOptions = {},
): unknown {
  if (typeof given === "string")
    throw new OptionError(
      `quantile takes the column itself, as in quantile(table.pull(${JSON.stringify(given)}), 0.9).`,
    );
  checkValue("quantile", "the probability", given, is.oneOrList(is.between(0, 1)));
  const probabilities = asList(given);
  if (x instanceof Raster) {
    checkOptions("quantile", options, workRules);
    return cellsOfRaster(x, "the quantiles", options).then((bands) => tableOf(bands, probabilities));
  }
  if (!is.object.test(options))
    throw new OptionError("quantile takes several probabilities as a list, as in quantile(x, [0.1, 0.9]).");
  if (!isColumnInput(x)) return tableOf(variablesOf(x, "quantile"), probabilities);
  const found = quantiles(present(numbersOf(x, "quantile")), probabilities);
  return typeof given === "number" ? found[0] : found;
}
