import { DataError, OptionError } from "../../common/errors";
import { columnHints, markUnit } from "../../common/kinds";
import { checkOptions, is, type Rules } from "../../common/options";
import { sharedUnit } from "../../common/units";
import { quote } from "../../common/wording";
import { categoriesOf, isLogical, ofOneType } from "../../expression/labels";
import { takeCells, type FrameData } from "../held-columns";
import { checkTableSize } from "../limits";
import { Scope, splitOptions, takeRows, type Result } from "./scope";
import { selection } from "./select";

/** Which columns `pivotLonger` stacks, and what it calls the result. */
export interface PivotLongerOptions {
  /** The columns to stack, chosen as in `select`. */
  cols?: string | readonly string[];
  /** The name of the column that holds their names. Default `"name"`. */
  namesTo?: string;
  /** The name of the column that holds their values. Default `"value"`. */
  valuesTo?: string;
  /** Text to take off the start of each name. Default: none. */
  namesPrefix?: string;
  /** Whether to leave out missing values. Default `false`. */
  valuesDropNa?: boolean;
}

const rules: Rules<PivotLongerOptions> = {
  cols: is.oneOrList(is.text),
  namesTo: is.text,
  valuesTo: is.text,
  namesPrefix: is.text,
  valuesDropNa: is.boolean,
};

export function pivotLonger(data: FrameData, args: unknown[]): Result {
  const [given, options] = splitOptions(args) as [unknown[], PivotLongerOptions];
  checkOptions("pivotLonger", options, rules);
  const { cols = [], namesTo = "name", valuesTo = "value", namesPrefix = "", valuesDropNa } = options;
  const scope = new Scope("pivotLonger", data);
  const stacked = selection([...given, cols], scope);
  if (!stacked.length)
    throw new OptionError(`pivotLonger needs the columns to stack, as in pivotLonger(["pine", "fir"]).`);
  const columns = stacked.map((name) => scope.column(name));
  const text = columns.findIndex((column) => column.levels?.length && !isLogical(column));
  const numbers = columns.findIndex(({ values, levels }) => !levels && !values.every(Number.isNaN));
  if (text >= 0 && numbers >= 0)
    throw new DataError(
      `pivotLonger cannot stack the text of ${quote(stacked[text])} with the numbers of ${quote(stacked[numbers])}. Leave one out, as in ${quote(`-${stacked[text]}`)}.`,
    );

  const names = data.names.filter((name) => !stacked.includes(name));
  checkTableSize("pivotLonger: the result", data.rowCount * stacked.length, names.length + 2);
  const parts = ofOneType(columns);
  const unit = sharedUnit(columns.map((column) => columnHints.get(column) ?? {}));
  const width = stacked.length;
  const values = new Float64Array(data.rowCount * width).map(
    (_, cell) => parts[cell % width].values[Math.floor(cell / width)],
  );
  const cells = new Int32Array(values.length)
    .map((_, cell) => cell)
    .filter((cell) => !valuesDropNa || !Number.isNaN(values[cell]));
  const labels = categoriesOf(
    stacked.map((name) => (name.startsWith(namesPrefix) && name.slice(namesPrefix.length)) || name),
  );
  const kept = { ...data, names, columns: names.map((name) => scope.columns.get(name)!) };
  const result = takeRows(
    kept,
    cells.map((cell) => Math.floor(cell / width)),
    false,
  );
  return {
    ...result,
    names: [...names, namesTo, valuesTo],
    columns: [
      ...result.columns,
      takeCells(
        labels,
        cells.map((cell) => cell % width),
      ),
      markUnit(takeCells({ values, levels: parts[0].levels }, cells), unit),
    ],
  };
}
