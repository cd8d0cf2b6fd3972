// A survey from a map that already exists, and plots that did not help to make it.
import { type MapAtPlots, mapAtPlots, type MapReadingOptions, variableOf } from "../accuracy/map-at-plots";
import { categorical, cellsOf, type Label, pick, range } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { filterWarnings, warn, type Warning, warningKind } from "../common/warn";
import { counted, quote } from "../common/wording";
import { clusteringOf } from "../coordinates/clusters";
import { groundCoordinates } from "../coordinates/ground";
import { onGrid } from "../coordinates/on-grid";
import { remeasuredPlots } from "../coordinates/remeasured";
import { type DesignOptions, readDesign } from "../design/options";
import { groupCodes, type GroupLabels } from "../holdout/groups";
import { thinned } from "../raster/pipeline/thinned";
import { cropTo } from "../raster/prepare/crop";
import { masked } from "../raster/prepare/mask";
import { cellToMap } from "../raster/prepare/placement";
import type { Raster } from "../raster/raster";
import { stack } from "../raster/stack";
import type { Location, Table } from "../table/table";
import { coveredShares } from "../zones/covered";
import { sumZones } from "../zones/sum-zones";
import type { BandSums } from "../zones/sums";
import { zonesAt } from "../zones/zones-at";
import { type Zones, type Zoning, zoningOf } from "../zones/zoning";
import { checkDenominator, warnOfClusters } from "./check-sample";
import { type Survey, type SurveyVariable, withDesign } from "./survey";

type Options = MapReadingOptions &
  DesignOptions & { groups?: GroupLabels | false; mask?: Raster; denominator?: string };

const CALLER = "estimateZones";
const LAND_SIDE = 150;

function numbersOf(
  { name, unit, observed, predicted }: MapAtPlots,
  { totals, hectares }: BandSums,
  scale = 1,
): SurveyVariable {
  const means = totals.map((total, zone) => (scale * total) / hectares[zone]);
  return { name, unit, observed: observed.values, predicted: predicted.values, mapMeans: [means] };
}

/** The classes are those of the plots and those of the map, even where no plot fell on one. */
function classesOf(
  { name, observed, predicted, classOf }: MapAtPlots,
  { classes, hectares }: BandSums,
): SurveyVariable {
  const [count, mapped] = [observed.values.length, [...classes.keys()].map(classOf!)];
  const { values, levels } = categorical([...cellsOf(observed), ...cellsOf(predicted), ...mapped] as Label[]);
  const areas = levels.map(() => new Float64Array(hectares.length));
  [...classes.values()].forEach((own, at) =>
    own.forEach((area, zone) => (areas[values[2 * count + at]][zone] += area)),
  );
  return {
    name,
    levels,
    observed: values.slice(0, count),
    predicted: values.slice(count, 2 * count),
    mapMeans: areas.map((own) => own.map((area, zone) => area / hectares[zone])),
  };
}

/** A denominator that the map has no band for. Zeros stand in for the map, and the estimates are direct. */
function unmapped(table: Table, name: string, zoneCount: number): SurveyVariable {
  const { values, levels } = table.column(name);
  return { name, levels, observed: values, predicted: values.map(() => 0), mapMeans: [new Float64Array(zoneCount)] };
}

/** The zones' cells may show a fill value that the plots have already shown. Plots beyond the map are counted in the result. */
function eachKindOnce(): (warning: Warning) => Warning | undefined {
  const said = new Set<string>();
  return (warning) => {
    if (warning.code === "points-missed" || said.has(warningKind(warning))) return undefined;
    said.add(warningKind(warning));
    return warning;
  };
}

/** An even sample of the zones' cells with data. */
async function landOf(band: Raster, zones: Zones | undefined, zoning: Zoning): Promise<Location> {
  const { grid, bands } = await thinned(zones ? cropTo(band, zones, CALLER) : band, LAND_SIDE);
  const [toMap, { crs }] = [cellToMap(grid.transform), zoning.grid];
  const cells = range(bands[0].length)
    .filter((cell) => !Number.isNaN(bands[0][cell]))
    .map((cell) => toMap((cell % grid.width) + 0.5, Math.floor(cell / grid.width) + 0.5));
  const [x, y] = [0, 1].map((axis) => Float64Array.from(cells, (cell) => cell[axis]));
  const inZones = (await zonesAt(zoning, { x, y, crs })).flatMap((holding, cell) => (holding.length ? cell : []));
  return { x: pick(x, inZones), y: pick(y, inZones), crs };
}

/** Gathers what a map says of some zones, and its errors at the plots. */
export async function surveyOfMap(
  raster: Raster,
  plots: Table,
  zones: Zones | undefined,
  options: Options,
): Promise<Survey> {
  const { groups, mask, scale, radius, coordinates, crs, signal, onProgress, threads } = options;
  const work = { signal, onProgress, threads };
  if (mask && mask.bands.length > 1)
    throw new OptionError(`${CALLER}: the mask has several bands. Choose one with mask.select(name).`);
  const map = mask ? masked(raster, mask, { maskValue: 0 }, CALLER) : raster;
  const designColumns = readDesign(CALLER, plots, options);
  const base = options.denominator && variableOf(CALLER, plots, [], options.denominator);
  const baseBand = base ? map.findBand(base) : undefined;
  const others =
    map.bands.length > 1 && options.band === undefined
      ? map.select(range(map.bands.length).filter((at) => at !== baseBand))
      : map;

  const { readings, zoning, sums } = await filterWarnings(eachKindOnce(), async () => {
    const readings = [await mapAtPlots(CALLER, others, plots, options)];
    if (base && baseBand !== undefined)
      readings.push(
        await mapAtPlots(CALLER, map, plots, {
          ...work,
          radius,
          coordinates,
          crs,
          variable: base,
          band: baseBand,
          factors: false,
        }),
      );
    if (base === readings[0].name)
      throw new OptionError(`${CALLER}: ${quote(base)} is the denominator. Name another variable.`);
    const zoning = await zoningOf(zones, map, CALLER, work);
    if (!zoning.ids.length)
      throw new DataError(`${CALLER}: there are no zones. Leave them out to estimate the whole map.`);
    const isClass = readings.map(({ classOf }) => Boolean(classOf));
    const sums = await sumZones(stack(readings.map(({ band }) => band)), zoning, isClass, {
      ...work,
      task: "Estimating",
    });
    return { readings, zoning, sums };
  });

  const [reading] = readings;
  const denominator = readings[1]
    ? numbersOf(readings[1], sums.bands[1])
    : base
      ? unmapped(plots, base, zoning.ids.length)
      : undefined;
  if (denominator) checkDenominator(denominator.name, denominator.levels, denominator.observed);
  const { noObservation } = reading.leftOut;
  if (noObservation)
    warn({
      code: "unobserved-plots",
      verb: CALLER,
      text: `left out ${counted(noObservation, "plot")} with no value of ${quote(reading.name)}.`,
    });
  const { location } = reading.table;
  const members = zoning.ids.map((): number[] => []);
  (await zonesAt(zoning, { ...location, crs: location.crs ?? zones?.crs ?? null })).forEach((holding, row) => {
    if (Number.isNaN(reading.observed.values[row] + reading.predicted.values[row])) return;
    for (const zone of holding) if (sums.hectares[zone]) members[zone].push(row);
  });
  const ground = groundCoordinates(location);
  // The land can only explain apparent clusters away, so it is read only if there are some.
  if (groups === undefined && members.some(({ length }) => length) && clusteringOf(ground))
    warnOfClusters(onGrid(location, zoning.grid).location, await landOf(reading.band, zones, zoning));
  const survey = {
    zones: {
      ids: zoning.ids,
      hectares: sums.bands[0].hectares,
      cells: sums.bands[0].cells,
      ...coveredShares(zoning, sums),
    },
    variables: [reading.classOf ? classesOf(reading, sums.bands[0]) : numbersOf(reading, sums.bands[0], scale)],
    denominator,
    lacksMap: Boolean(base) && !readings[1],
    isMasked: Boolean(mask),
    members,
    plotOf: (groups !== false && remeasuredPlots(ground)?.codes) || range(plots.rowCount),
    clusterOf: groups ? groupCodes(groups, plots) : undefined,
  };
  return withDesign(survey, designColumns);
}
