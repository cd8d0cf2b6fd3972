// The units of a zone's estimate, area and total.
import { option } from "../common/message";
import { AREA_UNITS, type AreaUnit, hasNoTotal, perArea, usualPer } from "../common/units";
import { warn } from "../common/warn";
import { quote } from "../common/wording";
import type { Survey, SurveyVariable } from "./survey";

export type Per = keyof typeof AREA_UNITS;

/** The area for the variables whose units name none, and whether the option `per` set it for all. */
export interface AreaChoice {
  per: Per;
  isPerGiven?: boolean;
}

/** The option, if it is given, and else the area in the variables' units. */
export function chooseArea({ variables, denominator }: Survey, per: Per | undefined): AreaChoice {
  if (!per) return { per: usualPer(variables) };
  const other = variables.find(({ unit }) => perArea(unit) && perArea(unit)!.area !== AREA_UNITS[per]);
  if (other && !denominator)
    warn({
      code: "per-against-unit",
      severity: "serious",
      text: `${quote(other.name)} is in ${other.unit}, but ${option({ per })} makes its totals assume that it is per ${per}.`,
      advice: `Leave out ${option("per")}, or correct ${option("units")}.`,
    });
  return { per, isPerGiven: true };
}

export interface ZoneUnits {
  /** Of the mean. */
  unit?: string;
  area: AreaUnit;
  hasTotal: boolean;
  /** The total of a height or a percentage is in the table, but is not printed. */
  showsTotal: boolean;
  /** Known only for a class, and for an amount per area. */
  totalUnit?: string;
}

export function unitsOf(
  { survey: { denominator }, per, isPerGiven }: AreaChoice & { survey: Survey },
  variable: SurveyVariable,
): ZoneUnits {
  const { unit, levels, isTransformed } = variable;
  const own = perArea(unit);
  const area = (!isPerGiven && own?.area) || AREA_UNITS[per];
  if (denominator) return { area, hasTotal: false, showsTotal: false };
  const totalUnit = levels ? area.symbol : own?.area === area ? own.total : undefined;
  return { unit, area, hasTotal: !isTransformed, showsTotal: !isTransformed && !hasNoTotal(unit), totalUnit };
}
