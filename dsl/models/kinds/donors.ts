import { extremes, range } from "../../common/columns";
import { OptionError } from "../../common/errors";
import { warn } from "../../common/warn";
import { matchName, quote, suggestion } from "../../common/wording";
import { crsUnit, isGeographic } from "../../crs/crs";
import type { Donors } from "../../estimators/donors";
import type { NeighborOptions } from "../../estimators/knn-options";
import { spellName } from "../../expression/deparse";
import { type Design, fitDesign } from "../../formula/design";
import { type Formula, toFormula } from "../../formula/formula";
import { resolveFormula, type Variable } from "../../formula/resolve";
import { type GroundCoordinates, groundCoordinates, straightDistance } from "../../coordinates/ground";
import { mayBeDegrees, rowPlacesAmong } from "../../coordinates/among-plots";
import { findCoordinates } from "../../table/coordinates";
import { Table } from "../../table/table";

// From the options `within` and `maxDistance` to the class and the coordinates of each plot, and of each new row.

export type DonorOptions = Pick<NeighborOptions, "within" | "maxDistance">;

const asClasses = (name: string): string => `factor(${spellName(name)})`;

/** The table's spelling of the column that `within` names. */
export function classColumn({ within }: DonorOptions, { names }: Pick<Table, "names">): string | undefined {
  if (within === undefined || names.includes(within)) return within;
  const name = matchName(within, names);
  if (name !== undefined) return name;
  throw new OptionError(`knn: within names ${quote(within)}, which is not a column. ${suggestion(within, names)}`);
}

/** That column as a variable, which no training row may lack. */
export function classVariable(name: string, responses: readonly Variable[]): Variable {
  if (responses.some(({ columns }) => columns.includes(name)))
    throw new OptionError(
      `knn: within needs ${quote(name)} to be known wherever the model predicts, so it cannot also be a response. ` +
        "Take it out of the formula.",
    );
  return { label: name, name, columns: [name], expression: asClasses(name) };
}

/** The design with the class as a last column, so that tables and bands give it just as they give a category. */
export function withClasses(design: Design, classes: Variable, table: Table): Design {
  const { label } = classes;
  const alone = resolveFormula({ text: `~ ${classes.expression}` }, classes.columns);
  const [own] = fitDesign(alone, table.source, table.rowCount, "native").variables;
  const isSame = ({ levels, expression }: typeof own): boolean =>
    Boolean(levels) && [spellName(label), own.expression].includes(expression);
  const variables = design.variables.some(isSame) ? design.variables : [...design.variables, { ...own, label }];
  const variable = variables.findIndex(isSame);
  return {
    sources: [...new Set([...design.sources, label])],
    variables,
    columns: [
      ...design.columns,
      { name: label, term: label, levels: variables[variable].levels, parts: [{ variable }] },
    ],
  };
}

/** The formula for the checks on plots, to which the class matters as a category, and not as a part of `~ .`. */
export function checkedFormula(formula: Formula, { within }: DonorOptions): Formula {
  return within === undefined ? formula : toFormula(`${formula.text} + ${asClasses(within)}`, "fit");
}

/** The plots with their coordinates made explicit, so that a saved model keeps the ones that it was fitted with. */
export function located(table: Table, responses: readonly Variable[]): Table {
  if (table.location) return table;
  const { x, y, crs } = findCoordinates(table, { responses, neededBy: "maxDistance" });
  return new Table(table.columns, table.ids, { x, y, crs });
}

/** The positions of the rows with no coordinates. */
export function unplacedRows({ location, rowCount }: Table): number[] {
  return range(rowCount).filter((row) => !Number.isFinite(location!.x[row] + location!.y[row]));
}

/** The donors of a `located` table. `classes` is the last column of a design from `withClasses`. */
export function donorsOf(options: DonorOptions, table: Table, classes?: Float64Array): Donors | undefined {
  const { within, maxDistance } = options;
  const ofClass = `of the same ${quote(classColumn(options, table))}`;
  if (maxDistance === undefined) return within === undefined ? undefined : { classes, wording: ofClass, crs: null };
  const location = table.location!;
  const { crs } = location;
  const places = groundCoordinates(location);
  const unit = isGeographic(crs) || crsUnit(crs)?.metres === 1 ? "m" : "map units";
  return {
    classes,
    reach: { places, distance: straightDistance(places, maxDistance) },
    wording: `${classes ? `${ofClass} and ` : ""}within ${maxDistance.toLocaleString("en", { maximumFractionDigits: 20 })} ${unit}`,
    crs,
  };
}

/** Degrees that no CRS declares would put every plot in reach of a distance that was meant in metres. */
export function warnIfDegrees({ maxDistance }: DonorOptions, { location }: Table): void {
  if (maxDistance === undefined || location!.crs !== null || !mayBeDegrees(location!)) return;
  const sides = [location!.x, location!.y].map(extremes).map(([low, high]) => high - low);
  if (maxDistance > Math.hypot(...sides))
    warn(
      `maxDistance is ${maxDistance}, which leaves out no plot, as their coordinates span less. ` +
        "If those are longitudes and latitudes, say so with points(table, { crs: 4326 }).",
    );
}

/** The coordinates of a new table's rows, if the donors must be near. */
export function queryPlaces(
  donors: Donors | undefined,
  table: Table,
  responses: readonly Variable[],
): GroundCoordinates {
  if (!donors?.reach) return [];
  return table.rowCount
    ? rowPlacesAmong(findCoordinates(table, { responses, neededBy: "maxDistance" }), donors.crs)
    : donors.reach.places.map(() => new Float64Array());
}
