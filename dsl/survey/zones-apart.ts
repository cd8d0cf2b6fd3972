// A zone's own plots help to map its cells and to predict each other, which hides how much zones differ from the map.
// For the EBLUP they are taken out of both, so that they count once, through the zone's effect.
import { range } from "../common/columns";
import { DataError } from "../common/errors";
import { withoutWarnings } from "../common/withheld-warnings";
import type { Estimate } from "../estimators/estimator";
import type { Target } from "../estimators/training-data";
import { joinedByPlot } from "../holdout/groups";
import type { Holdout } from "../holdout/holdout";
import type { Model } from "../models/model";
import { mean, sum } from "../numeric/statistics";
import { LEAST_TO_ADJUST } from "./eblup";
import type { PlotWeights } from "./plot-weights";
import type { MapFigures, SurveyVariable } from "./survey";

/** A zone with more than this share of the rows keeps them: without them, the model would be another one. */
const MOST_HELD_OUT = 0.2;

type Members = readonly (readonly number[])[];

/** The rows to take out of each zone's map; none if too few zones have plots to adjust the EBLUP. */
export function rowsApart(members: Members, rowCount: number): Members | undefined {
  if (members.filter(({ length }) => length).length < LEAST_TO_ADJUST) return undefined;
  return members.map((rows) => (rows.length > MOST_HELD_OUT * rowCount ? [] : rows));
}

/** Predicts each plot without its whole zone, and its cluster. `undefined` if that leaves out no more, or too much. */
export function predictApart(
  model: Model,
  targets: Target[],
  holdout: Holdout,
  zones: Members,
): Estimate[] | undefined {
  const own = holdout.groups ?? Float64Array.from(range(model.training.table.rowCount));
  if (zones.every((rows) => rows.every((row) => own[row] === own[rows[0]]))) return undefined;
  const firsts = own.map((_, row) => row);
  for (const rows of zones) for (const row of rows) firsts[row] = rows[0];
  const groups = joinedByPlot(own, firsts);
  const apart = { ...holdout, groups, hasGivenGroups: true, isQuiet: true };
  try {
    return groups && withoutWarnings(() => model.estimator.independent(targets, apart, {}).estimates);
  } catch (error) {
    // Too few rows may be left for k neighbours, or for a fit.
    if (error instanceof DataError) return undefined;
    throw error;
  }
}

/**
 * For a model with no plot weights: the share that a plot typically has in the prediction of another cell in its zone.
 * It is the slope of what leaving out a plot's zone does to its prediction, on how far the zone's other plots lie from the map.
 */
function typicalShare(
  zones: Members,
  excess: (row: number, zone: number) => number,
  shift: (row: number) => number,
): number {
  let [products, squares] = [0, 0];
  zones.forEach((rows, zone) => {
    const all = sum(rows.map((row) => excess(row, zone)));
    for (const row of rows) {
      const others = all - excess(row, zone);
      products += shift(row) * others;
      squares += others ** 2;
    }
  });
  return Math.min(1, Math.max(0, products / squares || 0));
}

/** The map's means without each zone's own plots, and the plots' predictions without their zones, if those are `found`. */
export function figuresApart(
  { observed, predicted: usual, mapMeans, levels }: SurveyVariable,
  found: Float64Array | undefined,
  members: Members,
  weights: PlotWeights | undefined,
): MapFigures {
  const predicted = usual.map((value, row) => (found && !Number.isNaN(value + found[row]) ? found[row] : value));
  const zones = members.map((rows) =>
    rows.length ? rows.filter((row) => !Number.isNaN(observed[row] + usual[row])) : rows,
  );
  const without = mapMeans.map((means, level) => {
    const [y, before, x] = [observed, usual, predicted].map((values) =>
      levels ? values.map((value) => (Number.isNaN(value) ? NaN : Number(value === level))) : values,
    );
    const excess = (row: number, zone: number): number => y[row] - means[zone];
    const share = weights ? 0 : typicalShare(zones, excess, (row) => before[row] - x[row]);
    return means.map((mapMean, zone) => {
      const rows = zones[zone];
      if (!rows.length) return mapMean;
      if (!weights) return mapMean - share * sum(rows.map((row) => excess(row, zone)));
      const { all, others } = weights.meansOf(zone, y, rows);
      // With k = 1, every cell of a small zone may have taken one of its own plots.
      if (Number.isNaN(others)) return mean(rows.map((row) => x[row]));
      // A class's share of the cells is not its share of the neighbours, but it moves alike.
      return levels ? Math.min(1, Math.max(0, mapMean + others - all)) : others;
    });
  });
  return { predicted, mapMeans: without };
}
