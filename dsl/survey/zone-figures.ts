import type { RowId } from "../common/columns";
import type { Raster } from "../raster/raster";
import type { Polygons } from "../table/polygons";
import type { Survey } from "./survey";
import type { Donors } from "./tree-list";
import type { Measure, ZoneEstimator, ZoneMean } from "./zone-means";
import { type AreaChoice, unitsOf, type ZoneUnits } from "./zone-units";

/** All that a `ZoneEstimates` holds. */
export interface EstimatesContent extends AreaChoice {
  survey: Survey;
  measures: readonly Measure[];
  level: number;
  /** The estimator that was asked for. */
  estimator: ZoneEstimator;
  /** The measures are of the change between these years, whose surveys `survey` joins. */
  change?: { from: number; to: number; remeasured: number };
  isFromTables?: boolean;
  /** The zones as they were given. */
  source?: Polygons | Raster;
  /** The plots' weights, or why there are none. */
  donors: Donors | string;
}

export const ZONE_COLUMNS = [
  "zone",
  "variable",
  "hectares",
  "n",
  "mapMean",
  "estimate",
  "stdError",
  "lower",
  "upper",
  "total",
  "totalStdError",
  "estimator",
  "covered",
] as const;

/** The table's columns. Tables of zones do not tell how much of each is covered. */
export const columnsOf = (content: EstimatesContent): (keyof ZoneFigures)[] => [
  ...ZONE_COLUMNS.filter((name) => name !== "covered" || content.survey.zones.covered),
  ...unitColumns(content),
];

/** With no units, and areas in hectares, there is nothing to add. */
export const unitColumns = ({ survey, per }: EstimatesContent): ("unit" | "area" | "areaUnit" | "totalUnit")[] =>
  per === "acre" || survey.variables.some(({ unit }) => unit) ? ["unit", "area", "areaUnit", "totalUnit"] : [];

export type ZoneFigures = Omit<ZoneMean, "overHectares"> & { zone: RowId; variable: string } & Record<
    "unit" | "areaUnit" | "totalUnit",
    string | null
  > &
  Record<"hectares" | "area" | "covered" | "total" | "totalStdError", number>;

/** A table asks for each measure's units once for every zone. */
const knownUnits = new WeakMap<EstimatesContent, ZoneUnits[]>();

export function unitsOfMeasure(content: EstimatesContent, measure: number): ZoneUnits {
  if (!knownUnits.has(content))
    knownUnits.set(
      content,
      content.measures.map(({ variable }) => unitsOf(content, variable)),
    );
  return knownUnits.get(content)![measure];
}

/** A row of the table, which goes zone by zone, and within a zone measure by measure. */
export function figuresAt(content: EstimatesContent, row: number): ZoneFigures {
  const { survey, measures } = content;
  const [zone, { name, zones }] = [Math.floor(row / measures.length), measures[row % measures.length]];
  const [{ overHectares, ...found }, hectares] = [zones[zone], survey.zones.hectares[zone]];
  const { unit = null, area, hasTotal, totalUnit = null } = unitsOfMeasure(content, row % measures.length);
  const size = hasTotal ? area.hectares : NaN;
  const units = { unit, area: hectares / area.hectares, areaUnit: area.symbol, totalUnit };
  const totalOf = (figure: "estimate" | "stdError"): number =>
    overHectares ? overHectares[figure] / size : found[figure] * (hectares / size);
  const totals = { total: totalOf("estimate"), totalStdError: totalOf("stdError") };
  const covered = survey.zones.covered?.[zone] ?? NaN;
  return { zone: survey.zones.ids[zone], variable: name, hectares, ...found, ...totals, covered, ...units };
}

/** The unit of one of a row's figures, if it is known. */
export function unitOfFigure({ unit, totalUnit }: ZoneFigures, figure: string): string | undefined {
  if (["total", "totalStdError"].includes(figure)) return totalUnit ?? undefined;
  return ["mapMean", "estimate", "stdError", "lower", "upper"].includes(figure) ? (unit ?? undefined) : undefined;
}

/** One measure's rows, zone by zone. */
export function figuresOfMeasure(content: EstimatesContent, measure: number): ZoneFigures[] {
  return content.survey.zones.ids.map((_, zone) => figuresAt(content, zone * content.measures.length + measure));
}

/** A row of the table of several years, in which each row of one year's table is followed by the later years'. */
export function yearlyFiguresAt(contents: readonly EstimatesContent[], row: number): ZoneFigures & { year: number } {
  const content = contents[row % contents.length];
  return { ...figuresAt(content, Math.floor(row / contents.length)), year: content.survey.year!.value };
}
