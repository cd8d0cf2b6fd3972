import { figureBlock, notes } from "../accuracy/figures";
import { range } from "../common/columns";
import type { Description } from "../common/description";
import { formatNumber } from "../common/description-text";
import { counted } from "../common/wording";
import { yearsText } from "../raster/years";
import {
  arePartial,
  boundsNote,
  coverNote,
  designClause,
  MOST_ROWS,
  shownColumns,
  shownFigures,
  singleUnitsNote,
  totalsNote,
  yearsNote,
} from "./describe-estimates";
import { type EstimatesContent, yearlyFiguresAt } from "./zone-figures";
import type { ZoneMean } from "./zone-means";

const FIGURES = ["estimate", "lower", "upper", "stdError", "total", "hectares", "n", "mapMean", "estimator"];

export function describeYears(contents: readonly EstimatesContent[]): Description {
  const [{ survey, measures, level }] = contents;
  const { zones, variables, plotOf, clusterOf } = survey;
  const yearsWith = (test: (zone: ZoneMean) => boolean): string =>
    yearsText(
      contents.flatMap((each) => (each.measures.some(({ zones }) => zones.some(test)) ? each.survey.year!.value : [])),
    );
  const rows = [...new Set(contents.flatMap((each) => each.survey.members.flat()))];
  const plots = new Set(rows.map((row) => plotOf[row])).size;
  const count = zones.ids.length * measures.length * contents.length;
  const shown = range(Math.min(count, Math.max(MOST_ROWS, contents.length))).map((row) =>
    yearlyFiguresAt(contents, row),
  );
  const block = figureBlock({
    corner: "zone",
    index: shown.map(({ zone }) => zone),
    columns: [
      "year",
      ...(measures.length > 1 ? ["variable"] : []),
      ...shownColumns(contents[0], FIGURES),
      ...(arePartial(shown) ? ["covered"] : []),
    ],
    // As text, so that it has no comma.
    rows: shown.map((row) => ({ ...shownFigures(row), year: String(row.year) })),
  });
  const [alone, unsure] = [
    yearsWith(({ estimator }) => estimator === "map"),
    yearsWith(({ estimator, stdError }) => estimator !== "map" && Number.isNaN(stdError)),
  ];
  const subject = variables.length === 1 ? ` of ${variables[0].name}` : "";
  const visits = rows.length > plots ? `${counted(rows.length, "measurement")} of ` : "";
  return {
    title: `Estimates${subject} for ${counted(zones.ids.length, "zone")} in ${yearsWith(() => true)}, from ${visits}${counted(plots, "plot")}`,
    blocks: [
      {
        ...block,
        rounded: true,
        footer: count > shown.length ? `and ${counted(count - shown.length, "more row")} in table` : undefined,
      },
      ...notes(
        yearsNote(survey),
        `The ${formatNumber(100 * level)}% intervals hold if each year's ${clusterOf ? "clusters" : "plots"} ${designClause(survey)}` +
          `${yearsWith(({ estimator }) => estimator === "eblup") && "; the EBLUP's intervals hold on average over zones, not for each one"}. ` +
          "They are for each year alone, and do not test for change. For that, use change(from, to).",
        singleUnitsNote(contents.map((each) => each.survey)),
        coverNote(survey),
        boundsNote(contents[0]),
        totalsNote(contents[0]),
        alone &&
          `In ${alone}, where the estimator is "map", the estimate is the map's mean, uncorrected. Compare it only with the other years' mapMean.`,
        unsure && `In ${unsure}, some zones have no cell with data, or too few plots for a standard error.`,
        plotOf.length > rows.length &&
          `Not counted: ${counted(plotOf.length - rows.length, "measurement")} of another year, outside every zone, or where that year's map has no data.`,
      ),
    ],
  };
}
