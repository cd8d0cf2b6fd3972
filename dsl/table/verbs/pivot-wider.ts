import { labelText, type Label } from "../../common/columns";
import { DataError } from "../../common/errors";
import { keepHints } from "../../common/kinds";
import { checkOptions, is, type Rules } from "../../common/options";
import { listOf, quote } from "../../common/wording";
import { firstRows, valuesAt, type Groups } from "../../expression/groups";
import { isLogical, ofOneType } from "../../expression/labels";
import { asColumn, cellAt, type FrameData } from "../held-columns";
import { checkTableSize } from "../limits";
import { Scope, takeRows, type Result } from "./scope";
import { selection } from "./select";

/** Which columns `pivotWider` spreads. */
export interface PivotWiderOptions {
  /** The column, or columns, whose values name the new columns. Default `"name"`. */
  namesFrom?: string | readonly string[];
  /** The column, or columns, whose values fill them. Default `"value"`. */
  valuesFrom?: string | readonly string[];
  /** The columns that identify a row of the result. Default: all the others. */
  idCols?: string | readonly string[];
  /** The value where the table has no such row. Default: missing. */
  valuesFill?: Label;
  /** Text to put before each new name. Default: none. */
  namesPrefix?: string;
  /** Whether the new columns are sorted, rather than in order of first appearance. Default `false`. */
  namesSort?: boolean;
}

const columnsRule = is.oneOrList(is.text);
const rules: Rules<PivotWiderOptions> = {
  namesFrom: columnsRule,
  valuesFrom: columnsRule,
  idCols: columnsRule,
  valuesFill: is.either(is.number, is.text, is.boolean),
  namesPrefix: is.text,
  namesSort: is.boolean,
};

/** Each group's first row, in order of appearance unless `isSorted`, and each row's position in that list. */
function positionsOf(groups: Groups, isSorted = false): { first: Int32Array; of: Int32Array } {
  const first = firstRows(groups).filter((row) => row >= 0);
  if (!isSorted) first.sort();
  const positions = new Int32Array(groups.count);
  first.forEach((row, position) => (positions[groups.of[row]] = position));
  return { first, of: groups.of.map((group) => positions[group]) };
}

export function pivotWider(data: FrameData, options: PivotWiderOptions): Result {
  checkOptions("pivotWider", options, rules);
  const { namesFrom = "name", valuesFrom = "value", idCols, valuesFill, namesPrefix = "", namesSort } = options;
  const scope = new Scope("pivotWider", data);
  const [nameKeys, valueNames] = [selection(namesFrom, scope), selection(valuesFrom, scope)];
  const ids = (idCols ? selection(idCols, scope) : scope.names).filter(
    (name) => !nameKeys.includes(name) && !valueNames.includes(name),
  );
  const [down, across] = [positionsOf(scope.groupsBy(ids)), positionsOf(scope.groupsBy(nameKeys), namesSort)];
  checkTableSize("pivotWider: the result", down.first.length, ids.length + across.first.length * valueNames.length);

  const spell = (name: string, row: number): string => {
    const cell = cellAt(scope.columns.get(name)!, row);
    return cell === null || Number.isNaN(cell) ? "NA" : labelText(cell);
  };
  const sources = Array.from(across.first, () => new Int32Array(down.first.length).fill(-1));
  for (let row = 0; row < data.rowCount; row++) {
    if (sources[across.of[row]][down.of[row]] >= 0)
      throw new DataError(
        `pivotWider: more than one row has ${[...ids, ...nameKeys].map((name) => `${name} = ${spell(name, row)}`).join(", ")}. ` +
          `Summarise first, as in summarise({ total: "sum(${valueNames[0]})" }, { by: [${listOf([...ids, ...nameKeys])}] }).`,
      );
    sources[across.of[row]][down.of[row]] = row;
  }

  const result = takeRows(
    { ...data, names: ids, columns: ids.map((name) => scope.columns.get(name)!) },
    down.first,
    false,
  );
  const [names, columns] = [[...ids], [...result.columns]];
  for (const valueName of valueNames) {
    const given = scope.column(valueName);
    const isText = !!given.levels?.length && !isLogical(given);
    if (valuesFill !== undefined && isText !== (typeof valuesFill === "string"))
      throw new DataError(
        `pivotWider: valuesFill must be ${isText ? "text" : "a number"}, as ${quote(valueName)} is, not ${quote(valuesFill)}.`,
      );
    const [column, fill] = ofOneType([given, asColumn([valuesFill ?? null])]);
    for (const [at, rows] of sources.entries()) {
      const label = namesPrefix + nameKeys.map((name) => spell(name, across.first[at])).join("_");
      const { values, levels } = valuesAt(column, rows);
      names.push(valueNames.length > 1 ? `${valueName}_${label}` : label);
      columns.push(
        keepHints(given, { values: values.map((value, row) => (rows[row] < 0 ? fill.values[0] : value)), levels }),
      );
    }
  }
  return { ...result, names, columns, groups: data.groups?.filter((key) => ids.includes(key)) };
}
