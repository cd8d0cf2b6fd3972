// Reads a map that already exists at some plots, for accuracy, compare and estimateZones.
import { categorical, type Column, isMissing, type Label, pick, range, wholeNumberOf } from "../common/columns";
import { formatNumber } from "../common/description-text";
import { DataError, OptionError } from "../common/errors";
import { areFewCodes, codesText, columnHints } from "../common/kinds";
import { option } from "../common/message";
import { is, type Rules } from "../common/options";
import { filterWarnings, warn } from "../common/warn";
import { withoutWarnings } from "../common/withheld-warnings";
import { counted, listOf, matchName, quote, suggestion } from "../common/wording";
import { type WorkOptions, workRules } from "../common/work";
import { bestOnGrid, onGrid } from "../coordinates/on-grid";
import { type Band, kindOf, namesOfBand } from "../raster/band";
import { mayHoldCodes } from "../raster/prepare/watch-codes";
import { isBand, Raster } from "../raster/raster";
import { extractPoints } from "../sampling/extract-points";
import { isRadius } from "../sampling/plot-shapes";
import type { NamedCells } from "../table/cells";
import { type CoordinateNames, crsRule, findCoordinates, isCoordinateNames } from "../table/coordinates";
import { toFrame } from "../table/frame";
import { Points, searchOf } from "../table/points";
import { type Location, Table, toTable } from "../table/table";
import {
  checkClasses,
  type ClassLabels,
  classNamer,
  isClassLabels,
  mergedClasses,
  relabelledPlots,
} from "./map-classes";
import { type MapValues, warnOfCodes, warnOfUnits } from "./map-faults";

/** How a map that already exists is read at the plots. */
export interface MapReadingOptions extends WorkOptions {
  /** The plots' column that the map predicts. Default: the one that is named as a band. */
  variable?: string;
  /** The map's band: its name or position. Default: the one named as `variable`, or the only suitable one. */
  band?: string | number;
  /** Multiplies the map's values into the plots' units, such as 0.01 for centimetres. Default 1. */
  scale?: number;
  /**
   * The plots' class for each of the map's values or labels, as in `{ 10: "forest", 20: "open" }`. Classes that get one
   * name are merged, in the plots too. Default: the map's legend.
   */
  labels?: ClassLabels;
  /** Whether the values are classes. Default: true if the plots have text, the map has a legend, or `labels` is given. */
  factors?: boolean | string | readonly string[];
  /** The plots' radius in metres, or its column. Each cell counts by its share of that circle. Default: the one cell at the centre. */
  radius?: number | string;
  /** The x and y columns. Default: those of `Points`, else columns such as `x` and `y`, or `lon` and `lat`. */
  coordinates?: CoordinateNames;
  /** The CRS of the coordinates. Default: that of `Points`, WGS 84 for longitude and latitude, or else the map's. */
  crs?: string | number;
}

export const mapReadingRules: Rules<MapReadingOptions> = {
  ...workRules,
  variable: is.text,
  band: isBand,
  scale: is.positive,
  labels: isClassLabels,
  factors: is.either(is.boolean, is.oneOrList(is.text)),
  radius: isRadius,
  coordinates: isCoordinateNames,
  crs: crsRule,
};

/** How many plots were left out of a map's assessment, for each reason. */
export type LeftOut = Record<"noCoordinates" | "offMap" | "noData" | "noObservation", number>;

export interface MapAtPlots {
  /** The plots, with their coordinates. */
  table: Table & { location: Location };
  name: string;
  /** That of the plots or, if its values were not scaled, of the map. */
  unit?: string;
  observed: Column;
  /** In the plots' units or, for classes, with their spelling. */
  predicted: Column;
  /** The band that was read, with no legend and no scale. */
  band: Raster;
  /** For classes: the class of each of the band's values. */
  classOf?: (value: number) => Label;
  leftOut: LeftOut;
}

/** The plots' column that some maps predict. */
export function variableOf(caller: string, table: Table, maps: readonly Raster[], variable?: string): string {
  const wanted = variable === undefined ? maps.flatMap(({ bandInfo }) => bandInfo.flatMap(namesOfBand)) : [variable];
  const found = [...new Set(wanted.flatMap((name) => matchName(name, table.names) ?? []))];
  if (found.length === 1) return found[0];
  throw new OptionError(
    variable === undefined
      ? `${caller}: say which of the plots' columns the map predicts, with ${option("variable")}: one of ${listOf(found.length ? found : table.names, 20)}.`
      : `${caller}: the plots have no column ${quote(variable)}. ${suggestion(variable, table.names)}`,
  );
}

/** The plots with the classes of one column renamed and merged. */
export function withLabels(table: Table, name: string, labels: ClassLabels | undefined): Table {
  if (!labels) return table;
  const columns = table.columns.map(([own, cells]): NamedCells => [
    own,
    own === name ? relabelledPlots(table.cells(own), labels) : cells,
  ]);
  return new Table(columns, table.ids, table.location);
}

function bandOf(caller: string, subject: string, raster: Raster, name: string, areClasses: boolean): number {
  const all = range(raster.bands.length);
  const suited = all.filter((at) => (kindOf(raster.bandInfo[at]) === "class") === areClasses);
  const found = raster.findBand(name) ?? [all, suited].find(({ length }) => length === 1)?.[0];
  if (found !== undefined) return found;
  throw new OptionError(
    `${caller}: ${subject} has the bands ${listOf(raster.bands)}. Say which predicts ${quote(name)} with ${option("band")}.`,
  );
}

function locationOf(caller: string, table: Table, raster: Raster, name: string, options: MapReadingOptions): Location {
  const { coordinates: columns, crs } = options;
  // Of several pairs of columns, the one that puts the plots on the map.
  const choose = table.location
    ? undefined
    : (candidates: Parameters<typeof bestOnGrid>[0]) => bestOnGrid(candidates, raster.grid);
  const search = { ...searchOf({ crs }, caller), columns, responses: [{ columns: [name] }], choose };
  const found = findCoordinates(table, search);
  if (found) return { x: found.x, y: found.y, crs: found.crs ?? raster.crs };
  throw new DataError(
    `${caller}: the plots have no coordinates. Name their columns with ${option("coordinates")} and their ${option("crs")}, or read them with readPoints.`,
  );
}

async function valuesAt(band: Raster, table: MapAtPlots["table"], options: MapReadingOptions): Promise<Float64Array> {
  const { radius, signal, onProgress, threads } = options;
  const { x, y, crs } = table.location;
  const size: NamedCells = typeof radius === "string" ? [table.nameOf(radius), table.cells(radius)] : ["", table.ids];
  const [bare, name] = [
    new Points(toFrame([size], table.ids), x, y, crs),
    matchName(size[0], band.bands) ? `mapped ${size[0]}` : band.bands[0],
  ];
  // The plots that miss the map are counted in the result instead.
  const found = await filterWarnings(
    (warning) => (warning.code === "points-missed" ? undefined : warning),
    () => extractPoints(band.rename(name), bare, { radius, signal, onProgress, threads }),
  );
  return Float64Array.from(toTable(found, "extractPoints").cells(name), (cell) => Number(cell ?? NaN));
}

function leftOutOf({ x, y, crs }: Location, raster: Raster, mapped: Float64Array, observed: Column): LeftOut {
  const missed = range(mapped.length).filter((row) => Number.isNaN(mapped[row]));
  const located = missed.filter((row) => !Number.isNaN(x[row] + y[row]));
  const { isOnGrid } = withoutWarnings(() => onGrid({ x: pick(x, located), y: pick(y, located), crs }, raster.grid));
  const noData = isOnGrid.filter(Boolean).length;
  const noObservation = mapped.filter(
    (value, row) => !Number.isNaN(value) && Number.isNaN(observed.values[row]),
  ).length;
  return { noCoordinates: missed.length - located.length, offMap: located.length - noData, noData, noObservation };
}

/** Such as "3 are off the map, 1 is on no data", or nothing. */
export function leftOutText({ noCoordinates, offMap, noData, noObservation }: LeftOut): string {
  return [
    offMap && `${counted(offMap, "is", "are")} off the map`,
    noData && `${counted(noData, "is", "are")} on no data`,
    noCoordinates && `${counted(noCoordinates, "has", "have")} no coordinates`,
    noObservation && `${counted(noObservation, "has", "have")} no observed value`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** Whether the variable is classes. It refuses what is classes on one side and measurements on the other. */
function areClasses(
  caller: string,
  subject: string,
  table: Table,
  name: string,
  band: Band,
  options: MapReadingOptions,
): boolean {
  const { factors, labels, scale } = options;
  const cells = table.cells(name).filter((cell) => !isMissing(cell)) as Label[];
  const hasText = cells.some((cell) => typeof cell !== "number");
  const isDeclared = Boolean(labels) || (typeof factors === "object" ? factors.length > 0 : Boolean(factors));
  if (!isDeclared && !(hasText && table.column(name).levels) && (factors !== undefined || kindOf(band) !== "class"))
    return false;
  const fraction = hasText ? undefined : cells.find((cell) => wholeNumberOf(cell) === undefined);
  if (fraction !== undefined)
    throw new DataError(
      `${caller}: ${subject} holds classes, but the plots' ${quote(name)} has measurements, such as ${fraction}. ` +
        `Choose another ${option("variable")} or ${option("band")} or, if the map's values are amounts, give ${option({ factors: false })}.`,
    );
  if (scale !== undefined)
    throw new OptionError(
      `${caller}: ${option("scale")} is for numbers, and ${quote(name)} holds classes. Use ${option("labels")}.`,
    );
  return true;
}

function warnIfClassCodes({ verb, subject, band, mapped }: MapValues, infos: Band[]): boolean {
  const distinct = new Set(mapped);
  if (!areFewCodes(distinct) || !infos.some(mayHoldCodes)) return false;
  warn({
    code: "likely-classes",
    about: band,
    verb,
    severity: "serious",
    text: `${subject} was scored as numbers, but it looks like class codes (${codesText(distinct)}).`,
    advice: `If they are classes, give ${option({ factors: true })} or ${option("labels")}. If they are amounts, give ${option({ factors: false })}.`,
  });
  return true;
}

/** A map's values at the plots, checked against theirs. A map with a name is one of several, whose plots are already relabelled. */
export async function mapAtPlots(
  caller: string,
  raster: Raster,
  plots: Table,
  options: MapReadingOptions,
  mapName?: string,
): Promise<MapAtPlots> {
  const { scale = 1, labels, radius, factors } = options;
  const subject = mapName === undefined ? "the map" : `the map ${quote(mapName)}`;
  const name = variableOf(
    caller,
    plots,
    [options.band === undefined ? raster : raster.select(options.band)],
    options.variable,
  );
  const wantsClasses = Boolean(labels ?? factors) || plots.cells(name).some((cell) => typeof cell === "string");
  const chosen = raster.select(options.band ?? bandOf(caller, subject, raster, name, wantsClasses));
  const [info] = chosen.bandInfo;
  const location = locationOf(caller, plots, raster, name, options);
  const table = new Table(
    withLabels(plots, name, mapName === undefined ? labels : undefined).columns,
    plots.ids,
    location,
  ) as MapAtPlots["table"];
  const isClass = areClasses(caller, subject, table, name, info, options);
  const observed = isClass ? categorical(table.cells(name)) : table.column(name);
  const { domain } = columnHints.get(table.held(name)) ?? {};
  const classOf = isClass ? classNamer(info, observed.levels!, labels, domain) : undefined;
  const kind = isClass ? "class" : kindOf(info) === "angle" ? "angle" : "number";
  const source = classOf && radius ? mergedClasses(chosen, classOf, labels) : chosen;
  const band = new Raster({ ...source.recipe, bands: [{ ...info, levels: undefined, kind }] });

  const mapped = await valuesAt(band, table, options);
  const leftOut = leftOutOf(location, raster, mapped, observed);
  const paired = (values: Float64Array): number[] =>
    range(values.length).filter((row) => !Number.isNaN(values[row] + observed.values[row]));
  const count = paired(mapped).length;
  const account = (): string => `of ${counted(table.rowCount, "plot")}, ${leftOutText(leftOut) || "none is left"}.`;
  const advice = leftOut.offMap ? `Check the plots' ${option("crs")}, and that x and y are not swapped.` : "";
  if (!count)
    throw new DataError({
      code: "points-missed",
      verb: caller,
      text: `no plot can be used to assess ${subject}: ${account()}`,
      advice,
    });
  if (2 * count < table.rowCount)
    warn({
      code: "points-missed",
      verb: caller,
      text: `only ${counted(count, "plot")} can test ${subject}: ${account()}`,
    });
  const common = { table, name, observed, band, classOf, leftOut };

  if (classOf) {
    const fraction = mapped.find((value) => Math.abs(value % 1) > 0);
    if (fraction !== undefined && !info.levels)
      throw new DataError(
        `${caller}: the plots' ${quote(name)} holds classes, but ${subject} has measurements, such as ${formatNumber(fraction)}. ` +
          `Choose another ${option("variable")} or ${option("band")}, or cut the map into classes with calc.`,
      );
    const predicted = categorical(Array.from(mapped, (value) => (Number.isNaN(value) ? null : classOf(value))));
    checkClasses(caller, subject, predicted.levels, observed.levels!, labels);
    return { ...common, predicted };
  }
  const valuesOf = (values: Float64Array, rows = paired(values)): MapValues => ({
    ...{ verb: caller, subject, mapName, band: info.name, variable: name },
    mapped: pick(values, rows),
    observed: pick(observed.values, rows),
  });
  // A circle's mean would blur the codes, so they are sought in the cells at the plots' centres.
  const cells = valuesOf(radius ? await valuesAt(band, table, { ...options, radius: undefined }) : mapped);
  const seemsClasses =
    factors === undefined && warnIfClassCodes(cells, [info, { name, type: info.type, kind: info.kind }]);
  if (!seemsClasses && !warnOfCodes(cells)) warnOfUnits(valuesOf(mapped), scale);
  const unit = plots.unitOf(name) ?? (scale === 1 ? info.unit : undefined);
  return { ...common, unit, predicted: { values: mapped.map((value) => value * scale) } };
}
