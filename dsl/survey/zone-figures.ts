import type { RowId } from "../common/columns";
import type { Raster } from "../raster/raster";
import type { Polygons } from "../table/polygons";
import type { Survey } from "./survey";
import type { Donors } from "./tree-list";
import type { Measure, ZoneEstimator, ZoneMean } from "./zone-means";

/** All that a `ZoneEstimates` holds. */
export interface EstimatesContent {
  survey: Survey;
  measures: readonly Measure[];
  level: number;
  per: "hectare" | "acre";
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
export const columnsOf = ({ survey }: EstimatesContent): (typeof ZONE_COLUMNS)[number][] =>
  ZONE_COLUMNS.filter((name) => name !== "covered" || survey.zones.covered);

export type ZoneFigures = Omit<ZoneMean, "overHectares"> & { zone: RowId; variable: string } & Record<
    "hectares" | "covered" | "total" | "totalStdError",
    number
  >;

const HECTARES_IN_AN_ACRE = 0.40468564224;

/** A row of the table, which goes zone by zone, and within a zone measure by measure. */
export function figuresAt({ survey, measures, per }: EstimatesContent, row: number): ZoneFigures {
  const [zone, { name, variable, zones }] = [Math.floor(row / measures.length), measures[row % measures.length]];
  const [{ overHectares, ...found }, hectares] = [zones[zone], survey.zones.hectares[zone]];
  const unit = variable.isTransformed || survey.denominator ? NaN : per === "acre" ? HECTARES_IN_AN_ACRE : 1;
  const totalOf = (figure: "estimate" | "stdError"): number =>
    overHectares ? overHectares[figure] / unit : found[figure] * (hectares / unit);
  const totals = { total: totalOf("estimate"), totalStdError: totalOf("stdError") };
  const covered = survey.zones.covered?.[zone] ?? NaN;
  return { zone: survey.zones.ids[zone], variable: name, hectares, ...found, ...totals, covered };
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
