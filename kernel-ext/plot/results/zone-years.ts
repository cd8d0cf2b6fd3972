import { labelFinder, range, type RowId } from "../../../dsl/common/columns";
import { OptionError } from "../../../dsl/common/errors";
import { asList, checkOptions, is, type Rules } from "../../../dsl/common/options";
import { withUnit } from "../../../dsl/common/units";
import { counted, listOf, quote } from "../../../dsl/common/wording";
import type { YearlyEstimates } from "../../../dsl/survey/yearly-estimates";
import { figuresAt, figuresOfMeasure, type ZoneFigures } from "../../../dsl/survey/zone-figures";
import { BLUE, ORANGE } from "../colors";
import { compose } from "../compose";
import { Figure } from "../figure";
import { axis, dots, field, hover, limitsOf, named, padded, whiskers } from "../marks";
import { noteOf, type Panel } from "../picture";
import { rounded, shortText } from "../text";
import { chooseMeasures, zoneMap, zoneRules, type ZonesPlotOptions } from "./zones";

/** Options of a plot of the estimates for zones in several years. */
export interface YearlyPlotOptions extends Omit<ZonesPlotOptions, "truth"> {
  /** The IDs of the zones to draw through the years. Default: up to 12, those whose map changes most. */
  zones?: RowId | readonly RowId[];
}

const rules: Rules<YearlyPlotOptions> = { ...zoneRules, zones: is.oneOrList(is.either(is.text, is.number)) };

const MOST_PANELS = 12;
const MOST_TICKS = 5;

function chosenZones({ contents }: YearlyEstimates, measure: number, wanted: YearlyPlotOptions["zones"]): number[] {
  const { ids } = contents[0].survey.zones;
  if (wanted !== undefined) {
    const find = labelFinder(ids);
    return asList(wanted).map((id) => {
      const zone = find(id);
      if (zone !== undefined) return zone;
      throw new OptionError(`plot: there is no zone ${quote(id)}. The zones are ${listOf(ids)}.`);
    });
  }
  if (ids.length <= MOST_PANELS) return range(ids.length);
  const changes = ids.map((_, zone) => {
    const [low, high] = limitsOf(contents.map(({ measures }) => measures[measure].zones[zone].mapMean));
    return Math.max(-1, high - low);
  });
  return range(ids.length)
    .sort((a, b) => changes[b] - changes[a])
    .slice(0, MOST_PANELS);
}

/** Only the map's means are joined, as an estimate may be corrected in one year and not in the next. */
function seriesTraces(years: readonly number[], rows: readonly ZoneFigures[], isFirst: boolean): Panel["traces"] {
  const estimates = rows.map(({ estimate, estimator }) => (estimator === "map" ? NaN : estimate));
  const [lower, upper, mapMean] = (["lower", "upper", "mapMean"] as const).map((name) => rows.map((row) => row[name]));
  return [
    dots(years, mapMean, {
      ...named("Map's mean", isFirst),
      mode: "lines+markers",
      line: { color: ORANGE, width: 1.2 },
      marker: { symbol: "diamond-open", size: 8, color: ORANGE },
      hovertemplate: hover("%{x}", field("Map's mean", "y")),
    }),
    dots(years, estimates, {
      ...named("Estimate", isFirst),
      error_y: whiskers(estimates, lower, upper, BLUE),
      hovertemplate: hover("%{x}", field("Estimate", "y")),
    }),
  ];
}

/** Each zone's estimates through the years, on one scale for each variable; or, with `color`, a map for each year. */
export function plotZoneYears(estimates: YearlyEstimates, options: YearlyPlotOptions = {}): Figure {
  checkOptions("plot", options, rules);
  const { contents, years } = estimates;
  const [{ survey, measures, level }] = contents;
  const { zones: wanted, ...common } = options;
  const { positions, note } = chooseMeasures(contents[0], common);
  if (options.color) {
    if (wanted !== undefined) throw new OptionError("plot: color makes a map of all the zones. Leave zones out.");
    return zoneMap(
      contents[0],
      contents.map((content) => figuresOfMeasure(content, positions[0])),
      common,
      years,
    );
  }
  const zones = chosenZones(estimates, positions[0], wanted);
  const shown = options.variables ? positions : positions.slice(0, Math.max(1, MOST_PANELS / zones.length));
  const step = Math.ceil(years.length / MOST_TICKS);
  const ticks = { tickvals: years.filter((_, at) => at % step === 0), tickformat: "d", showgrid: false };
  const panels = shown.flatMap((measure, place) => {
    const { name, variable } = measures[measure];
    const series = zones.map((zone) => contents.map((content) => figuresAt(content, zone * measures.length + measure)));
    const limits = limitsOf(series.flat().flatMap((row) => [row.lower, row.upper, row.estimate, row.mapMean]));
    return series.map((rows, at): Panel => ({
      title: shortText(`Zone ${rows[0].zone}`, 40),
      traces: seriesTraces(years, rows, place + at === 0),
      x: axis("Year", { ...ticks, range: [years[0] - 0.5, years.at(-1)! + 0.5] }),
      y: axis(variable.levels ? `Share of ${name}` : withUnit({ name, unit: rows[0].unit ?? "" }), {
        range: padded(limits),
      }),
    }));
  });
  const count = survey.zones.ids.length;
  const notes = noteOf(
    shown.length < positions.length ? `${shown.length} of ${measures.length} variables; choose with “variables”` : note,
    wanted === undefined &&
      zones.length < count &&
      `The ${zones.length} of ${counted(count, "zone")} whose map changes most; choose with “zones”`,
  );
  const title = `Estimates by year, with ${rounded(100 * level)}% intervals`;
  return new Figure(compose({ title, note: notes, panels }, options));
}
