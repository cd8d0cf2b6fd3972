import { range } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { asList } from "../common/options";
import { warn } from "../common/warn";
import { warningOnce, withoutWarnings } from "../common/withheld-warnings";
import { counted, listOf, matchName, quote } from "../common/wording";
import type { WorkOptions } from "../common/work";
import { type DesignOptions, readDesign } from "../design/options";
import type { Estimate } from "../estimators/estimator";
import type { Target } from "../estimators/training-data";
import type { Holdout, IndependenceOptions } from "../holdout/holdout";
import { estimateHeldOut, holdoutOf } from "../models/predictions/independent";
import type { Model } from "../models/model";
import { targetsOf } from "../models/targets";
import type { Grid } from "../raster/grid";
import { sameGrid } from "../raster/grids";
import { onGrid } from "../coordinates/on-grid";
import type { Raster } from "../raster/raster";
import { remeasuredPlots } from "../coordinates/remeasured";
import { repeatedIn } from "../table/cells";
import { findCoordinates, rowsWithout } from "../table/coordinates";
import type { Location } from "../table/table";
import { zonesAt } from "../zones/zones-at";
import { type Zones, type Zoning, zoningOf } from "../zones/zoning";
import { checkDenominator, warnOfClusters } from "./check-sample";
import { type Mapped, type MapSumsOptions, sumMap, weightsAround } from "./map-sums";
import { disjointMembers, type MapFigures, type SurveyVariable, withDesign } from "./survey";
import { isTransformed, transformOf, undo } from "./transforms";
import type { EstimatesContent } from "./zone-figures";
import { figuresApart, predictApart, rowsApart } from "./zones-apart";

type Options = WorkOptions &
  DesignOptions &
  Pick<IndependenceOptions, "groups" | "coordinates"> & {
    variables?: string | readonly string[];
    denominator?: string;
    eblup?: string;
  };

const CALLER = "estimateZones";

/**
 * What to map, and what was observed of it. A model of `log(volume)` serves for `volume`: the plots correct the bias of
 * undoing the logarithm along with the map's other errors. Neighbours need no such detour.
 */
function variablesOf(model: Model, names: Options["variables"]): (Mapped & { observed: Target })[] {
  const { table, responses, data } = model.training;
  if (names === undefined || model.type === "knn" || !asList(names).length)
    return targetsOf(model, names, CALLER).map((target) => ({ target, observed: target }));
  return asList(names).map((name) => {
    const column = matchName(name, table.names);
    const transforms = responses.map((response) => (column === undefined ? undefined : transformOf(response, column)));
    const position = responses.some((response) => response.name === column) ? -1 : transforms.findIndex(Boolean);
    if (position >= 0)
      return {
        target: data.responses[position],
        transform: transforms[position],
        observed: { name: column!, ...table.column(column!) },
      };
    const [target] = targetsOf(model, name, CALLER);
    return { target, observed: target };
  });
}

/** The variables, and after them any denominator, which is not also estimated by default. */
function mappedFor(model: Model, { variables, denominator }: Options): ReturnType<typeof variablesOf> {
  const wanted = variablesOf(model, variables);
  const repeated = repeatedIn(wanted.map(({ observed }) => observed.name));
  if (repeated.length) throw new OptionError(`${CALLER}: variables repeats ${listOf(repeated)}. Name each once.`);
  if (denominator === undefined) return wanted;
  const [base] = variablesOf(model, denominator);
  const { name, levels, values } = base.observed;
  checkDenominator(name, levels, values);
  const others = wanted.filter(({ observed }) => observed.name !== name);
  if (!others.length)
    throw new OptionError(`${CALLER}: ${quote(name)} is the denominator. Name another variable in variables.`);
  return [...others, base];
}

function locationOf({ training }: Model, { coordinates }: Options, hasZones: boolean): Location | undefined {
  const { table, responses } = training;
  // Holding the plots out warns of any faulty cell.
  const location = withoutWarnings(() => findCoordinates(table, { columns: coordinates, responses }));
  if (!location && hasZones)
    throw new DataError(
      `${CALLER}: the model's plots have no coordinates, so their zones are unknown. Fit it to Points, as readPoints gives, ` +
        'or name their columns, as in { coordinates: ["easting", "northing"] }.',
    );
  const unplaced = location ? rowsWithout(location).map((row) => table.ids[row]) : [];
  if (!location)
    warn(
      `${CALLER}: the model's plots have no coordinates, so all were treated as a sample of this map. If some lie beyond it, ` +
        "the estimate is wrong: fit the model to Points, or give coordinates.",
    );
  else if (unplaced.length)
    warn(`${CALLER}: left out ${counted(unplaced.length, "plot")} with no coordinates: ${listOf(unplaced)}.`);
  return location;
}

/** The training rows in each zone. A plot where the map has no data is no part of what is estimated. */
async function membersOf(zoning: Zoning, location: Location | undefined, isMapped: Uint8Array): Promise<number[][]> {
  if (!location) return [range(isMapped.length)];
  const members = zoning.ids.map((): number[] => []);
  (await zonesAt(zoning, location)).forEach((zones, row) => {
    if (isMapped[row]) for (const zone of zones) members[zone].push(row);
  });
  return members;
}

/** The plots' held-out predictions, and how they were held out. */
function heldOut(model: Model, targets: Target[], options: Options): { holdout: Holdout; predictions: Estimate[] } {
  const { groups, coordinates, signal, onProgress, threads } = options;
  const holdout = holdoutOf(model, { signal, onProgress, threads, groups, coordinates });
  return { holdout, predictions: estimateHeldOut(model, targets, {}, holdout) };
}

type Gathered = Pick<EstimatesContent, "survey" | "donors">;

/** Gathers what a model's map says of some zones, and its errors at its own plots when they are held out. */
export function surveyOfModel(
  model: Model,
  raster: Raster,
  zones: Zones | undefined,
  options: Options & MapSumsOptions,
): Promise<Gathered> {
  const { mask, written, signal, onProgress, threads } = options;
  return surveyorOf(model, zones, options)(raster, { mask, written, signal, onProgress, threads });
}

/** The same for one raster after another. The plots are held out once, and the zones laid once for a run of one grid. */
export function surveyorOf(
  model: Model,
  zones: Zones | undefined,
  options: Options,
): (raster: Raster, mapping: MapSumsOptions) => Promise<Gathered> {
  const { groups, signal, onProgress, threads } = options;
  const { table, responses, data, dropped } = model.training;
  const wanted = mappedFor(model, options);
  const targets = wanted.map(({ target }) => target);
  const designColumns = readDesign(CALLER, table, options, dropped.rows);
  const given = locationOf(model, options, zones !== undefined);
  let laid: { grid: Grid; location?: Location; zoning: Promise<Zoning> } | undefined;
  let held: ReturnType<typeof heldOut> | undefined;
  // Years whose zones hold the same plots share their predictions.
  const apartByZones = new Map<string, Estimate[] | undefined>();
  const predictionsApart = (members: readonly (readonly number[])[]): Estimate[] | undefined => {
    const sampled = members.filter(({ length }) => length > 1);
    const key = sampled.join(" ");
    if (!apartByZones.has(key)) apartByZones.set(key, predictApart(model, targets, held!.holdout, sampled));
    return apartByZones.get(key);
  };
  return async (raster, mapping) => {
    const { mask, written } = mapping;
    if (mask && mask.bands.length > 1)
      throw new OptionError(`${CALLER}: the mask has several bands. Choose one with mask.select(name).`);
    // Plots and polygons often share a datum that the raster does not.
    if (!laid || laid.grid.crs !== raster.crs || !sameGrid(laid.grid, raster.grid))
      laid = warningOnce(() => ({
        grid: raster.grid,
        location: given && onGrid(given, { ...raster.grid, crs: raster.crs ?? zones?.crs ?? null }).location,
        zoning: zoningOf(zones, raster, CALLER, { signal, onProgress, threads }),
      }));
    const [location, zoning] = [laid.location, await laid.zoning];
    if (!zoning.ids.length)
      throw new DataError(`${CALLER}: there are no zones. Leave them out to estimate the whole map.`);

    const isFirst = !held;
    const { holdout, predictions } = (held ??= heldOut(model, targets, options));
    const places = groups === false ? undefined : holdout.coordinates;
    const sums = await sumMap(model, wanted, raster, zoning, location, mapping);
    if (isFirst && location && groups === undefined) warnOfClusters(location, sums.ground);
    const inZones = await membersOf(zoning, location, sums.isMapped);
    const members = inZones.map((rows, zone) => (sums.zones.hectares[zone] ? rows : []));
    const variables = wanted.map(({ observed, transform }, position): SurveyVariable => ({
      name: observed.name,
      unit: observed.levels ? undefined : table.unitOf(observed.name),
      levels: observed.levels,
      observed: observed.values,
      predicted: undo(predictions[position].values, transform),
      mapMeans: sums.means[position],
      isTransformed:
        !observed.levels &&
        responses.some((response, at) => data.responses[at] === observed && isTransformed(response)),
    }));
    const own = rowsApart(members, table.rowCount);
    // A written map does not say which plots made it, so the zones that hold plots are mapped again.
    const weights = own && written ? await weightsAround(model, wanted, raster, zoning, own, mapping) : sums.weights;
    if (own)
      variables.forEach((variable, position) => {
        let figures: MapFigures | undefined;
        variable.apart = (): MapFigures => {
          if (figures) return figures;
          const found = predictionsApart(disjointMembers({ members: own, zones: sums.zones }))?.[position];
          return (figures = figuresApart(
            variable,
            found && undo(found.values, wanted[position].transform),
            own,
            weights,
          ));
        };
      });
    const denominator = options.denominator === undefined ? undefined : variables.pop();
    const survey = {
      zones: sums.zones,
      variables,
      denominator,
      isMasked: Boolean(mask),
      isTextbook: options.eblup === "textbook",
      members,
      plotOf: (places && remeasuredPlots(places)?.codes) ?? range(table.rowCount),
      clusterOf: groups ? holdout.groups : undefined,
    };
    const lack = written
      ? "these estimates come from a written map, which does not say what plots made it. Use estimateZones(model, raster, zones)."
      : model.type === "knn"
        ? 'a median of neighbours is not a weighted mean of plots. Fit the model with aggregate "mean" or "dstWeighted".'
        : `only a knn map is a weighted mean of plots, and this model is ${model.type}. Fit knn, which also takes method "randomForest".`;
    return {
      survey: withDesign(survey, designColumns),
      donors: sums.weights ? { plots: table, weights: sums.weights } : lack,
    };
  };
}
