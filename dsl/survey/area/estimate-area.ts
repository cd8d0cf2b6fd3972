import { AreaEstimate, type StratifiedSample } from "./area-estimate";
import { designedShares, type Given } from "./reference-design";
import { confusionCounts } from "../../accuracy/measures";
import { pairsOf, type Pairs } from "../../accuracy/pairs";
import { categorical, labelFinder, labelText, range, type Label } from "../../common/columns";
import { DataError, OptionError } from "../../common/errors";
import { columnHints, type Domain } from "../../common/kinds";
import { checkOptions, checkValue, is, type Rules } from "../../common/options";
import { warn } from "../../common/warn";
import { counted, listOf, matchName, quote } from "../../common/wording";
import { workRules, type WorkOptions } from "../../common/work";
import { type DesignOptions, designRules, readDesign } from "../../design/options";
import { groupCodes, type GroupLabels } from "../../holdout/groups";
import { independenceRules } from "../../holdout/holdout";
import { crsUnit } from "../../crs/crs";
import { frequency } from "../../mapping/frequency";
import { holdsLabels, labeller, meetsByValue } from "../../raster/legend";
import { isBand, isRaster, Raster } from "../../raster/raster";
import { withoutLegends } from "../../raster/without-legends";
import { extractPoints } from "../../sampling/extract-points";
import { repeatedIn } from "../../table/cells";
import { toFrame } from "../../table/frame";
import { isPoints, Points } from "../../table/points";
import { toTable } from "../../table/table";
import { cellAreasOf, cellHectares } from "../../zones/cell-areas";
import { sumZones } from "../../zones/sum-zones";
import { zoningOf } from "../../zones/zoning";

export interface AreaOptions extends WorkOptions, DesignOptions {
  /** The cluster in which each point was drawn: a column's name, or a label for each row. Default: none. */
  groups?: GroupLabels | false;
  /** The column of the reference points that holds the true class. Default: the one named as the band. */
  variable?: string;
  /** The band that holds the mapped class: its name or position. Default: the one named as `variable`, else the first. */
  band?: string | number;
  /** One area for every cell, in hectares. Default: each cell's area on the ground, as `zonal` measures it. */
  pixelArea?: number;
  /** The confidence level of the margins. Default 0.95. */
  level?: number;
}

/** A reference sample that has already been counted. */
export interface AreaCounts {
  /** Sample points, with a row for each mapped class and a column for each reference class, in one order. */
  counts: readonly (readonly number[])[];
  /** How many cells the map gives each class. */
  pixels: readonly number[];
  /** The classes' names. Default 1, 2, 3 and so on. */
  classes?: readonly Label[];
  /** A cell's area in hectares, such as 0.09 for 30 m. Default: none, and areas are in cells. */
  pixelArea?: number;
  /** The confidence level of the margins. Default 0.95. */
  level?: number;
}

const sharedRules = { pixelArea: is.positive, level: is.fraction };
const mapRules: Rules<AreaOptions> = {
  ...workRules,
  ...sharedRules,
  ...designRules,
  groups: independenceRules.groups,
  variable: is.text,
  band: isBand,
};
const countRules: Rules<AreaCounts> = {
  ...sharedRules,
  counts: is.listOf(is.listOf(is.integer(0))),
  pixels: is.listOf(is.nonNegative),
  classes: is.listOf(is.either(is.text, is.number, is.boolean)),
};

const mostClasses = 1000;

/**
 * Estimates each class's area, and the map's accuracy, with standard errors (Olofsson et al. 2014). The reference
 * points must be a random sample within each mapped class, or of the whole map. A mapped class with no point is an
 * error; one with a single point leaves the standard errors `NaN`, with a warning. For a sample whose strata are not
 * this map's classes, give its design (Stehman 2014).
 *
 * @example await estimateArea(classes, reference, { variable: "truth", strata: "stratum", strataAreas })
 */
export function estimateArea(map: Raster, reference: Points, options?: AreaOptions): Promise<AreaEstimate>;
/** Estimates each class's area, and the map's accuracy, from a sample that has already been counted. */
export function estimateArea(sample: AreaCounts): AreaEstimate;
export function estimateArea(
  first: Raster | AreaCounts,
  reference?: Points,
  options: AreaOptions = {},
): AreaEstimate | Promise<AreaEstimate> {
  return first instanceof Raster || reference !== undefined ? fromMap(first, reference, options) : fromCounts(first);
}

function fromCounts(sample: AreaCounts): AreaEstimate {
  const isCounts = (value: unknown): boolean => is.object.test(value) && Boolean(sample.counts && sample.pixels);
  checkValue("estimateArea", "the first argument", sample, is.rule("a Raster, or { counts, pixels }", isCounts));
  checkOptions("estimateArea", sample, countRules);
  const { counts, pixels, pixelArea, level = 0.95 } = sample;
  const classes = Array.from(sample.classes ?? range(pixels.length).map((position) => position + 1), labelText);
  if ([classes, counts, ...counts].some(({ length }) => length !== pixels.length))
    throw new OptionError(
      `estimateArea: pixels has ${counted(pixels.length, "class", "classes")}, so counts must be ` +
        `${pixels.length} by ${pixels.length}, and classes (if given) must have ${pixels.length} names.`,
    );
  if (repeatedIn(classes).length)
    throw new OptionError(`estimateArea: classes repeats ${listOf(repeatedIn(classes))}.`);
  return new AreaEstimate({ classes, counts: counts.map((row) => [...row]), pixels: [...pixels], pixelArea }, level);
}

async function fromMap(raster: unknown, points: unknown, options: AreaOptions): Promise<AreaEstimate> {
  checkValue("estimateArea", "the map", raster, isRaster);
  checkValue("estimateArea", "the reference", points, isPoints);
  checkOptions("estimateArea", options, mapRules);
  const [map, reference] = [raster as Raster, points as Points];
  const { variable, band, pixelArea, level = 0.95, groups, signal, onProgress, threads } = options;
  const work = { signal, onProgress, threads };
  const chosen = map.select(band ?? matchName(variable ?? "", map.bands) ?? 0);
  const table = toTable(reference, "estimateArea");
  const given = {
    columns: readDesign("estimateArea", table, options),
    clusterOf: groups ? groupCodes(groups, table) : undefined,
  };
  const [name] = chosen.bands;
  if (variable === undefined && !matchName(name, table.names))
    throw new OptionError(
      `estimateArea: the points have no column ${quote(name)}. Name their true class with variable: one of ${listOf(table.names)}.`,
    );
  const observed = table.categories(variable ?? name);
  const classMap = withDomain(
    withoutLegends(chosen, (info) => !holdsLabels(info) && meetsByValue(info, observed.levels)),
    columnHints.get(table.held(variable ?? name))?.domain,
  );
  const byLabel = { ...work, labels: true };
  const bare = new Points(toFrame([["", table.ids]]), reference.x, reference.y, reference.crs);
  const predicted = toTable(await extractPoints(classMap, bare, byLabel), "estimateArea").categories(name);
  const unlabelled = observed.values.filter(Number.isNaN).length;
  if (unlabelled) warn(`estimateArea: left out ${counted(unlabelled, "point")} with no reference class.`);
  const strata = toTable(await frequency(classMap, 0, byLabel), "estimateArea");
  const hasFractions = strata.cells("value").some((value) => typeof value === "number" && !Number.isInteger(value));
  if (strata.rowCount > mostClasses || (hasFractions && !classMap.levels().size))
    throw new DataError(
      `estimateArea needs a map of classes, and ${quote(name)} has ${counted(strata.rowCount, "value")}. Choose another band, or cut it into whole-numbered classes with calc.`,
    );
  const [pairs, mapped] = [pairsOf({ name, observed, predicted }), strata.cells("value") as Label[]];
  const areas = cellAreasOf(map.grid);
  if (pixelArea === undefined && areas.globe) {
    // Cells differ in area, so each stratum is weighted by its hectares, not by its count of cells.
    const hectares = await hectaresByLabel(classMap, work);
    const sizes = Float64Array.from(mapped, (label) => hectares.get(label)!);
    return new AreaEstimate({ ...tabulate(pairs, mapped, sizes, given), pixelArea: 1 }, level);
  }
  const sample = tabulate(pairs, mapped, strata.column("count").values, given);
  return new AreaEstimate({ ...sample, pixelArea: pixelArea ?? (crsUnit(map.crs) && cellHectares(areas, 0)) }, level);
}

/** A map of codes takes the reference's labels for them, unless its own legend has some of those. */
function withDomain(map: Raster, domain: Domain | undefined): Raster {
  const [info] = map.bandInfo;
  const own = new Set(map.levels().values());
  if (!domain || domain.some(([, label]) => own.has(label)) || (own.size && holdsLabels(info))) return map;
  return new Raster({ ...map.recipe, bands: [{ ...info, levels: new Map(domain) }] });
}

async function hectaresByLabel(map: Raster, work: WorkOptions): Promise<Map<Label, number>> {
  const { bands } = await sumZones(map, await zoningOf(undefined, map, "estimateArea"), [true], work);
  const labelOf = labeller(map.levels());
  const hectares = new Map<Label, number>();
  for (const [value, [area]] of bands[0].classes)
    hectares.set(labelOf(value), (hectares.get(labelOf(value)) ?? 0) + area);
  return hectares;
}

/** The sample's counts over every class that is on the map or in the reference. */
function tabulate(pairs: Pairs, mapped: readonly Label[], mappedPixels: Float64Array, given: Given): StratifiedSample {
  const sampled = pairs.levels ?? [];
  const findSampled = labelFinder(sampled);
  const { values: codes, levels } = categorical([
    ...sampled,
    ...mapped.map((label) => sampled[findSampled(label) ?? -1] ?? label),
  ]);
  const [observed, predicted] = [pairs.observed, pairs.predicted].map((side) => side.map((code) => codes[code]));
  const pixels = levels.map(() => 0);
  mappedPixels.forEach((count, stratum) => (pixels[codes[sampled.length + stratum]] += count));
  if (observed.length && observed.every((code) => !pixels[code]))
    throw new DataError(
      `estimateArea: the reference classes (${listOf(new Set(Array.from(observed, (code) => levels[code])))}) are none ` +
        `of the map's (${listOf(mapped)}). Spell them alike.`,
    );
  const sample = { classes: levels.map(labelText), counts: confusionCounts({ observed, predicted, levels }), pixels };
  return { ...sample, designed: designedShares(sample, { ...pairs, observed, predicted }, given) };
}
