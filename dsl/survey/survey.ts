import { type Label, type RowId } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import { designOf, type SamplingDesign } from "../design/design";
import type { DesignColumns } from "../design/options";
import { mean } from "../numeric/statistics";
import type { Plot } from "./field-sample";

// All that the estimators need: what a map says of some zones, and what the plots in them say of the map.

export interface MappedZones {
  ids: readonly RowId[];
  /** Of the cells with data; `NaN` if unknown. */
  hectares: Float64Array;
  /** The sum of those cells' covered shares. */
  cells: Float64Array;
  /** The share of each zone that has data, and the share that lies beyond the raster's edges. Unknown for tables. */
  covered?: Float64Array;
  offRaster?: Float64Array;
}

export interface SurveyVariable {
  name: string;
  unit?: string;
  /** For a class. The rows then hold positions among them. */
  levels?: readonly Label[];
  /** For each row of the plots' table. */
  observed: Float64Array;
  predicted: Float64Array;
  /** The map's mean in each zone or, for a class, each level's share. */
  mapMeans: Float64Array[];
  /** It is a logarithm or a root, so that it has no total. */
  isTransformed?: boolean;
  /** The map's figures without each zone's own plots. A map that the plots did not make needs none. */
  apart?(): MapFigures;
}

export type MapFigures = Pick<SurveyVariable, "predicted" | "mapMeans">;

export interface Survey {
  zones: MappedZones;
  variables: readonly SurveyVariable[];
  /** Each variable is estimated as a ratio to this one. */
  denominator?: SurveyVariable;
  /** The rows that lie in each zone. */
  members: readonly (readonly number[])[];
  /** For each row, a number that it shares with the other visits to its plot, and one that it shares with its cluster. */
  plotOf: ArrayLike<number>;
  clusterOf?: ArrayLike<number>;
  /** The sampling design that was given, if any: as it was read, and as it applies to this year's rows. */
  designColumns?: DesignColumns;
  design?: SamplingDesign;
  isMasked?: boolean;
  /** Tables may lack the map's figures for the variable or its denominator. Zeros stand in, and estimates are direct. */
  lacksMap?: boolean;
  /** Which of several years it is of, and the rows that count as that year's. Only they are `members`. */
  year?: { value: number; rows: readonly number[]; yearsApart: number };
  /** Each year's survey, if the EBLUP's regression and variances are to come from the `members` of them all. */
  pooled?: readonly Survey[];
  /** The EBLUP is to be the textbook's, with no adjustments. */
  isTextbook?: boolean;
}

/** The survey with a design, if one was given, for the rows of its year. A plot with no weight is no part of the sample. */
export function withDesign(survey: Survey, designColumns: DesignColumns | undefined): Survey {
  const { plotOf, clusterOf, year } = survey;
  if (!designColumns || year?.rows.length === 0) return { ...survey, designColumns, design: undefined };
  const design = designOf(designColumns, { rows: year?.rows, plotOf, clusterOf });
  const members = survey.members.map((rows) => rows.filter((row) => design.weights![row] > 0));
  return { ...survey, members, designColumns, design };
}

/** The design that was given, or else a simple random sample of each zone's plots or clusters. */
export const designIn = ({ design, plotOf, clusterOf = plotOf }: Survey): SamplingDesign =>
  design ?? { clusters: clusterOf };

/** Some rows as plots, with the visits to each averaged. For a `level`, the values are 1 where a row is of it, else 0. */
export function plotsAt(
  rows: readonly number[],
  { plotOf, clusterOf = plotOf }: Survey,
  { observed, predicted, levels }: SurveyVariable,
  level: number,
): Plot[] {
  const known = rows.filter((row) => !Number.isNaN(observed[row] + predicted[row]));
  return [...rowsByKey(known.map((row) => plotOf[row])).values()].map((visits) => {
    const average = (values: Float64Array): number =>
      mean(visits.map((visit) => (levels ? Number(values[known[visit]] === level) : values[known[visit]])));
    const row = known[visits[0]];
    return { observed: average(observed), predicted: average(predicted), cluster: clusterOf[row], row };
  });
}

/** The rows of each zone, where a row that lies in several is kept only in the smallest. */
export function disjointMembers({ members, zones }: Pick<Survey, "members" | "zones">): Survey["members"] {
  const home = new Map<number, number>();
  members.forEach((rows, zone) => {
    for (const row of rows) if (!home.has(row) || zones.cells[zone] < zones.cells[home.get(row)!]) home.set(row, zone);
  });
  return members.map((rows, zone) => (rows.length ? rows.filter((row) => home.get(row) === zone) : rows));
}
