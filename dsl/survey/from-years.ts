import { range } from "../common/columns";
import { DataError } from "../common/errors";
import { rowsByKey } from "../common/group-by";
import { inStages } from "../common/stages";
import { warn } from "../common/warn";
import { counted, listOf } from "../common/wording";
import { bandsFor } from "../mapping/pixel-predictors";
import type { Model } from "../models/model";
import { requireSameGrid } from "../raster/grids";
import { Raster } from "../raster/raster";
import { YearMessages } from "../raster/year-messages";
import { masksOf, type RastersByYear, yearsOf, yearsText } from "../raster/years";
import { nearestYear, visitYears } from "../sampling/visit-years";
import type { Zones } from "../zones/zoning";
import { warnOfMapAlone, warnOfPartialZones, warnOfUnfairSample } from "./check-sample";
import type { YearlyZoneOptions } from "./estimate-zones";
import { surveyorOf } from "./from-model";
import { disjointMembers, type Survey, withDesign } from "./survey";
import type { EstimatesContent } from "./zone-figures";
import { measuresOf } from "./zone-means";
import { chooseArea } from "./zone-units";

const CALLER = "estimateZones";

/** A zone's area with data may differ by this share between years before its figures no longer compare. */
const AREA_CHANGE = 0.05;

/** For each training row, the year of the map that it speaks of, or `NaN`. */
function yearsOfRows({ training: { table } }: Model, years: number[], options: YearlyZoneOptions): number[] {
  const { year, yearsApart = 0 } = options;
  const visits = typeof year === "number" ? table.ids.map(() => year) : visitYears(table, year, CALLER);
  const taken = visits.map((visit) => nearestYear(visit, years, yearsApart));
  if (taken.some(Number.isFinite)) return taken;
  const known = visits.filter(Number.isFinite);
  throw new DataError(
    `${CALLER}: the rasters are of ${yearsText(years)}, but the plots ${known.length ? `are of ${yearsText(known)}` : "have no years"}. ` +
      "Add the raster of a year with plots, or give yearsApart to count them in the nearest year.",
  );
}

/** The surveys, where a plot keeps only its visits of the year nearest to `year`. */
function pooledSurveys(surveys: readonly Survey[], rowYears: readonly number[], year: number): Survey[] {
  const rows = surveys.flatMap(disjointMembers).flat();
  const kept = new Set<number>();
  for (const members of rowsByKey(rows.map((row) => surveys[0].plotOf[row])).values()) {
    const visits = members.map((member) => rows[member]);
    const nearest = nearestYear(
      year,
      visits.map((row) => rowYears[row]),
      Infinity,
    );
    for (const row of visits) if (rowYears[row] === nearest) kept.add(row);
  }
  return surveys.map((survey) => ({
    ...survey,
    members: survey.members.map((own) => own.filter((row) => kept.has(row))),
  }));
}

/** Gaps, such as clouds, that would pass for a change in the forest. */
function warnOfChangingAreas(surveys: readonly Survey[]): void {
  const uneven = surveys[0].zones.ids.filter((_, zone) => {
    const areas = surveys.map(({ zones }) => zones.hectares[zone]);
    return Math.min(...areas) < (1 - AREA_CHANGE) * Math.max(...areas);
  });
  if (uneven.length)
    warn(
      `${CALLER}: the area with data differs between years by over ${100 * AREA_CHANGE}% in ${counted(uneven.length, "zone")} ` +
        `(${listOf(uneven, 4)}), so their totals change where the forest does not. Fill the gaps, or mask them in every year.`,
    );
}

function warnOfUnvisitedYears(contents: readonly EstimatesContent[], isPooled: boolean): void {
  const years = contents
    .filter(({ survey }) => !survey.members.some(({ length }) => length))
    .filter(({ measures }) => measures.some(({ zones }) => zones.some(({ estimator }) => estimator === "map")))
    .map(({ survey }) => survey.year!.value);
  if (years.length)
    warn(
      `${CALLER}: no plot in the zones was measured in ${yearsText(years)}, so the estimate there is the map's mean, ` +
        "uncorrected and with no standard error. Compare it only with the other years' mapMean." +
        (isPooled ? "" : " If the map's errors are similar in all years, give { poolYears: true }."),
    );
}

/** Each year's estimates: its map, corrected by the visits of that year alone. The plots are held out once for all years. */
export async function estimateYears(
  model: Model,
  byYear: RastersByYear,
  zones: Zones | undefined,
  options: YearlyZoneOptions,
): Promise<EstimatesContent[]> {
  const { estimator = "auto", level = 0.95, per, poolYears = false, yearsApart = 0 } = options;
  const [rasters, messages] = [yearsOf(byYear, CALLER), new YearMessages()];
  const years = [...rasters.keys()];
  const maskOf = masksOf(options.mask, years, CALLER);
  const rowYears = yearsOfRows(model, years, options);
  for (const [year, raster] of rasters)
    messages.in(year, () => {
      const others = [zones, maskOf(year)].filter((other): other is Raster => other instanceof Raster);
      requireSameGrid([bandsFor(model.training.design, raster, CALLER), ...others], CALLER);
    });

  const surveyOf = surveyorOf(model, zones, options);
  const found: Pick<EstimatesContent, "survey" | "donors">[] = [];
  await inStages("Estimating", years.length, options, async (stage) => {
    for (const [position, year] of years.entries()) {
      const adapt = (map: Raster): Raster => messages.of(year, map);
      const { survey, donors } = await surveyOf(rasters.get(year)!, { ...stage(position), mask: maskOf(year), adapt });
      const isOfYear = (row: number): boolean => rowYears[row] === year;
      const members = survey.members.map((rows) => rows.filter(isOfYear));
      const rows = range(rowYears.length).filter(isOfYear);
      const own = { ...survey, members, year: { value: year, rows, yearsApart } };
      found.push({ survey: messages.in(year, () => withDesign(own, survey.designColumns)), donors });
    }
  });

  const surveys = found.map(({ survey }) => survey);
  const hasPlots = ({ members }: Survey): boolean => members.some(({ length }) => length);
  const contents = found.map(({ survey: own, donors }, position): EstimatesContent => {
    const survey = poolYears ? { ...own, pooled: pooledSurveys(surveys, rowYears, years[position]) } : own;
    const measures = survey.variables.flatMap((variable) => measuresOf(survey, variable, estimator, level));
    messages.in(years[position], () => {
      if (hasPlots(survey) || !surveys.some(hasPlots)) warnOfMapAlone(survey, measures, estimator);
      warnOfUnfairSample(survey, measures);
      warnOfPartialZones(survey);
    });
    return {
      survey,
      donors,
      measures,
      estimator,
      level,
      ...messages.in(years[position], () => chooseArea(survey, per)),
      source: zones,
    };
  });
  messages.flush();
  if (surveys.some(hasPlots)) warnOfUnvisitedYears(contents, poolYears);
  // Masks by year are meant to change the area.
  if (maskOf(years[0]) === options.mask) warnOfChangingAreas(surveys);
  return contents;
}
