import { figureBlock, type Figures, notes } from "../accuracy/figures";
import { knownDigits } from "../accuracy/known-digits";
import type { Description } from "../common/description";
import { formatNumber } from "../common/description-text";
import { AREA_UNITS, hasNoTotal } from "../common/units";
import { counted, listOf } from "../common/wording";
import { singleUnitNote } from "../design/design";
import { sum } from "../numeric/statistics";
import type { Survey } from "./survey";
import { type EstimatesContent, figuresAt, unitsOfMeasure, type ZoneFigures } from "./zone-figures";
import { errorsAreBounds, worthOf } from "./zone-means";
import { unitsOf } from "./zone-units";

export const MOST_ROWS = 16;
const MOST_WORTHS = 4;

const twoDigits = (value: number): number => Math.round(Number(value.toPrecision(2)));

/** A row's figures down to the second digit of their standard error, if it has one. */
export function shownFigures(row: ZoneFigures): Figures["rows"][number] {
  const known = (value: number, error: number): string =>
    error > 0 ? knownDigits(value, error / 10) : formatNumber(value);
  const means = (["estimate", "lower", "upper", "stdError", "mapMean"] as const).map((name) => [
    name,
    known(row[name], row.stdError),
  ]);
  const area = formatNumber(row.area >= 100 ? Math.round(row.area) : Number(row.area.toPrecision(3)));
  return {
    ...row,
    ...Object.fromEntries(means),
    total: row.unit && (Number.isNaN(row.total) || hasNoTotal(row.unit)) ? "" : known(row.total, row.totalStdError),
    // `shownColumns` chooses the heading that is true of it.
    ...{ area, hectares: area, acres: area },
    unit: row.unit ?? "",
    covered: row.covered.toFixed(2),
  };
}

/** The columns to print, with the area in the unit that the totals use, and no totals if no variable has any. */
export function shownColumns(content: EstimatesContent, columns: readonly string[]): string[] {
  const units = content.measures.map((_, measure) => unitsOfMeasure(content, measure));
  const changes: Record<string, string[]> = {
    estimate: units.some(({ unit }) => unit) ? ["estimate", "unit"] : ["estimate"],
    total: units.some(({ showsTotal }) => showsTotal) ? ["total"] : [],
    hectares: units.every(({ area }) => area === AREA_UNITS[content.per]) ? [`${content.per}s`] : ["area", "areaUnit"],
  };
  return columns.flatMap((name) => changes[name] ?? name);
}

function worthNote(survey: Survey): string | undefined {
  if (survey.lacksMap || survey.denominator) return undefined;
  const worths = survey.variables.slice(0, MOST_WORTHS).flatMap((variable) => {
    const { plots, alone } = worthOf(survey, variable);
    if (plots < 10 || !Number.isFinite(alone)) return [];
    const more = twoDigits(alone - plots);
    return `${more > 0 ? counted(more, "more plot") : "no more plots"} for ${variable.name}`;
  });
  return worths.length ? `The precision gained by using the map equals that of ${worths.join(", and ")}.` : undefined;
}

export function totalsNote(content: EstimatesContent): string | undefined {
  const { survey, per } = content;
  const { zones, variables, denominator } = survey;
  if (denominator) return `Each estimate is a ratio to the zone's ${denominator.name}, and has no total.`;
  if (zones.hectares.every(Number.isNaN)) return undefined;
  const transformed = variables.filter(({ isTransformed }) => isTransformed).map(({ name }) => name);
  const summed = variables
    .map((each) => ({ ...each, ...unitsOf(content, each) }))
    .filter(({ levels, showsTotal }) => !levels && showsTotal);
  const known = summed.flatMap(({ name, totalUnit }) => (totalUnit ? `${totalUnit} for ${name}` : []));
  const sentences = [
    known.length && `Totals are in ${known.join(", and in ")}.`,
    summed.length > known.length &&
      `${known.length ? "Other totals" : "Totals"} assume that the values are per ${per}.`,
    variables.some(({ levels }) => levels) && `A class's estimate is its share, and its total is in ${per}s.`,
    transformed.length && `${listOf(transformed)} has no total: name its column in variables to estimate that instead.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

/** What the sample must be for the intervals to hold. It completes "if the plots …". */
export function designClause({ designColumns }: Survey): string {
  return designColumns
    ? `are ${designColumns.text}`
    : "were placed at random or on a grid, with equal probability everywhere";
}

export function singleUnitsNote(surveys: readonly Survey[]): string | false {
  const [{ designColumns, clusterOf }] = surveys;
  const designs = surveys.flatMap(({ design }) => design ?? []);
  return singleUnitNote(designColumns?.strata?.levels, designs, clusterOf ? "cluster" : "plot");
}

/** Whether any of these zones has data in less than 99% of its area. */
export const arePartial = (rows: readonly ZoneFigures[]): boolean => rows.some(({ covered }) => covered < 0.99);

/** What part of the zones the means are of, if not the whole. */
export function coverNote({ zones: { covered, hectares }, isMasked }: Survey, namesColumn = true): string | false {
  const shares = covered?.filter((share) => share > 0) ?? new Float64Array();
  if (!shares.some((share) => share < 0.99)) return false;
  const whole = sum(hectares.map((area, zone) => (area ? area / covered![zone] : 0)));
  const share = Math.min(99, Number(((100 * sum(hectares)) / whole).toPrecision(2)));
  return (
    `The means and totals cover only the cells ${isMasked ? "that the mask keeps" : "with data"}, which are about ${share}% of ` +
    `${shares.length > 1 ? "the zones' area" : "the zone"}.${namesColumn && shares.length > 1 ? ' The column "covered" has the share of each.' : ""}`
  );
}

function changeNote({ change, estimator }: EstimatesContent): string | undefined {
  if (!change) return undefined;
  const pairing = change.remeasured
    ? `${counted(change.remeasured, "plot was", "plots were")} measured in both years, and the errors use that pairing.`
    : "No plot was measured in both years.";
  const method =
    estimator === "direct"
      ? ""
      : " A change is estimated by difference, never by eblup, so in zones with few plots it may differ from the gap between the years' estimates.";
  return `Each figure is that of ${change.to} minus that of ${change.from}. ${pairing}${method}`;
}

export function boundsNote({ survey, measures }: EstimatesContent): string | false {
  return (
    errorsAreBounds(survey, measures) &&
    `Hardly any zone holds two ${survey.clusterOf ? "clusters" : "plots"}, so the EBLUP's standard errors are upper bounds: each zone is taken to be as uncertain as one plot.`
  );
}

/** What the estimates of one year among several take from the others. */
export function yearsNote({ year, pooled }: Survey): string | undefined {
  if (!year) return undefined;
  const own = year.yearsApart
    ? `the measurements nearest to it in time, which are assumed not to have changed in up to ${counted(year.yearsApart, "year")}`
    : "that year's measurements";
  return pooled
    ? `A zone's map is corrected in each year by ${own}. The EBLUP also assumes that the map's errors follow the same model in all years, and fits that model to all of them, counting each plot once.`
    : `Each year's map is corrected only by ${own}.`;
}

/** Says which zones have no estimate, or no error, and why. */
function gapNotes({ survey: { zones, denominator }, measures }: EstimatesContent): (string | false)[] {
  const isEmpty = (zone: number): boolean => measures.every(({ variable }) => Number.isNaN(variable.mapMeans[0][zone]));
  const empty = zones.ids.filter((_, zone) => isEmpty(zone));
  const lacksRatio = (zone: number): boolean =>
    Boolean(denominator) && measures.some(({ zones }) => zones[zone].estimator && Number.isNaN(zones[zone].estimate));
  const baseless = zones.ids.filter((_, zone) => lacksRatio(zone));
  const unsure = zones.ids.filter(
    (_, zone) =>
      !isEmpty(zone) && !lacksRatio(zone) && measures.some(({ zones }) => Number.isNaN(zones[zone].stdError)),
  );
  const isMapAlone = measures.some(({ zones }) => zones.some(({ estimator }) => estimator === "map"));
  return [
    empty.length > 0 && `No cell with data in ${counted(empty.length, "zone")}: ${listOf(empty, 4)}.`,
    baseless.length > 0 &&
      `No ratio in ${counted(baseless.length, "zone")}, where the estimate of ${denominator!.name} is not above 0: ${listOf(baseless, 4)}.`,
    unsure.length > 0 &&
      `Too few plots for a standard error in ${counted(unsure.length, "zone")}: ${listOf(unsure, 4)}.` +
        (isMapAlone ? ' Where the estimator is "map", the estimate is the map\'s mean, uncorrected.' : ""),
  ];
}

export function describeEstimates(content: EstimatesContent): Description {
  const { survey, measures, level, change } = content;
  const { zones, members, plotOf, clusterOf } = survey;
  const rows = [...new Set(members.flat())];
  const offered = survey.year?.rows.map((row) => plotOf[row]) ?? Array.from(plotOf);
  const [plots, allPlots] = [rows.map((row) => plotOf[row]), offered].map((list) => new Set(list).size);
  const clusters = clusterOf && ` in ${counted(new Set(rows.map((row) => clusterOf[row])).size, "cluster")}`;
  const count = zones.ids.length * measures.length;
  const shown = Array.from({ length: Math.min(count, MOST_ROWS) }, (_, row) => figuresAt(content, row));
  const columns = [
    "variable",
    "estimate",
    "lower",
    "upper",
    "stdError",
    "total",
    "hectares",
    "covered",
    "n",
    "mapMean",
    "estimator",
  ];
  const hasArea = !zones.hectares.every(Number.isNaN);
  const isShown: Record<string, boolean> = {
    variable: measures.length > 1,
    total: hasArea,
    hectares: hasArea,
    covered: arePartial(shown),
    mapMean: !survey.lacksMap,
  };
  const block = figureBlock({
    corner: "zone",
    index: shown.map(({ zone }) => zone),
    columns: shownColumns(
      content,
      columns.filter((name) => isShown[name] ?? true),
    ),
    rows: shown.map(shownFigures),
  });
  const borrows = measures.some(({ zones }) => zones.some(({ estimator }) => estimator === "eblup"));
  const [{ name }] = survey.variables;
  const isNamed = survey.variables.length === 1 && !(content.isFromTables && name === "observed");
  const subject = isNamed
    ? ` ${change ? "in" : "of"} ${name}${survey.denominator ? ` per ${survey.denominator.name}` : ""}`
    : "";
  const when = change ? ` from ${change.from} to ${change.to}` : survey.year ? ` in ${survey.year.value}` : "";
  return {
    title: `${change ? "Change" : "Estimates"}${subject} for ${counted(zones.ids.length, "zone")}${when}, from ${counted(plots, "plot")}${clusters ?? ""}`,
    blocks: [
      {
        ...block,
        rounded: true,
        footer: count > MOST_ROWS ? `and ${counted(count - MOST_ROWS, "more row")} in table` : undefined,
      },
      ...notes(
        changeNote(content) ?? yearsNote(survey),
        plots > 0 &&
          `The ${formatNumber(100 * level)}% intervals hold if the ${clusters ? "clusters" : "plots"} ${designClause(survey)}` +
            `${borrows ? "; the EBLUP's intervals hold on average over zones, not for each one" : ""}.`,
        singleUnitsNote([survey]),
        boundsNote(content),
        coverNote(survey),
        [!change && worthNote(survey), totalsNote(content)].filter(Boolean).join(" "),
        allPlots > plots &&
          `Not counted: ${counted(allPlots - plots, "plot")} outside every zone, or where the map has no data.`,
        !change && rows.length > plots && `A remeasured plot counts once, with the mean of its measurements.`,
        ...gapNotes(content),
      ),
    ],
  };
}
