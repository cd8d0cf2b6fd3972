import { OptionError } from "../common/errors";
import { is, type Rules } from "../common/options";
import { warn } from "../common/warn";
import { type WorkOptions, workRules } from "../common/work";
import type { Independence } from "../estimators/independence";
import type { Variable } from "../formula/resolve";
import { isRaster, type Raster } from "../raster/raster";
import { mapCells } from "./map-cells";
import { Matching } from "./matching";
import {
  type GroundCoordinates,
  groundCoordinates,
  groundCoordinatesIn,
  straightDistance,
} from "../coordinates/ground";
import { type RemeasuredPlots, remeasuredPlots } from "../coordinates/remeasured";
import type { Table } from "../table/table";
import { groupCodes, type GroupLabels, joinedByPlot } from "./groups";
import { type CoordinateNames, findCoordinates, isCoordinateNames } from "../table/coordinates";

/** What, besides the row itself, may not help to predict a training row. */
export interface IndependenceOptions extends WorkOptions {
  /**
   * Also exclude the rows of the same group: a column's name, or a label for each row. Default: the rows at the same
   * place, as visits to one plot. `false` takes every row for a plot of its own. Groups that share a plot are joined;
   * if that would join most rows, they stay as given, with a warning.
   */
  groups?: GroupLabels | false;
  /** Also exclude the rows within this ground distance: in map units, or metres for longitude and latitude. Default: none. */
  buffer?: number;
  /** The raster to be mapped. Plots are tested as far from the rest as its cells lie from the plots. Default: none. */
  like?: Raster;
  /**
   * The x and y columns. A column that the formula predicts is no coordinate. Default: the places of `Points`, else
   * columns such as `x` and `y`, or `lon` and `lat`.
   */
  coordinates?: CoordinateNames;
  /** `"all"` uses even the trees that saw the row: the customary, optimistic figure. Default `"outOfBag"`. */
  trees?: "outOfBag" | "all";
  /**
   * Refit in folds a space that the responses shaped, such as `msn` or `gnn`. `false` gives the customary, optimistic
   * figure. Default: true for `accuracy`, `distanceAccuracy` and intervals; else false, as in R and Python.
   */
  refit?: boolean;
}

export const independenceRules: Rules<IndependenceOptions> = {
  ...workRules,
  groups: is.rule(
    "a column's name, a list of labels, or false",
    (value) => value === false || is.text.test(value) || (typeof value === "object" && !!value),
  ),
  buffer: is.nonNegative,
  like: isRaster,
  coordinates: isCoordinateNames,
  trees: is.oneOf(["outOfBag", "all"]),
  refit: is.boolean,
};

/** A table, with the formula's responses and the rows that it has lost. A model's `Training` is one. */
export interface PlotRows {
  table: Table;
  responses: readonly Variable[];
  dropped?: { rows: readonly { row: number }[] };
}

/** The options as the estimators take them, and what a report must know of them. */
export interface Holdout extends Independence {
  places?: GroundCoordinates;
  /** The rows that share a place, if they are held out together. */
  revisits?: RemeasuredPlots;
  matching?: Matching;
}

/** Reads the options against a table. */
export function resolveHoldout(options: IndependenceOptions, { table, responses, dropped }: PlotRows): Holdout {
  const { buffer, like, coordinates, trees, refit, signal, onProgress, threads } = options;
  if (like && buffer !== undefined) throw new OptionError("like chooses the buffers itself. Give like or buffer.");
  const wantedBy = like ? "like" : buffer !== undefined ? "buffer" : coordinates && "coordinates";
  const location =
    wantedBy &&
    findCoordinates(table, {
      columns: coordinates,
      responses,
      neededBy: wantedBy,
      complete: wantedBy !== "coordinates",
    });
  const cells = like && location && mapCells(like, location);
  const places = location
    ? groundCoordinates({ ...location, crs: cells?.crs ?? location.crs })
    : groundCoordinatesIn(table, { responses });
  const grouping = groupingOf(options, table, dropped?.rows ?? [], places);
  const common = { ...grouping, places, refit, allTrees: trees === "all", work: { signal, onProgress, threads } };
  if (!places) return common;
  if (buffer !== undefined)
    return { ...common, buffer: { coordinates: places, distance: straightDistance(places, buffer) } };
  if (!cells) return common;
  const matching = new Matching(places, groundCoordinates(cells), grouping.groups);
  const matchedFolds = (count: number, seed: number): number[][] => matching.folds(count, seed);
  return { ...common, matching, matchedFolds, buffer: { coordinates: places, distance: matching.buffers() } };
}

function groupingOf(
  { groups, buffer, like }: IndependenceOptions,
  table: Table,
  dropped: readonly { row: number }[],
  places?: GroundCoordinates,
): Pick<Holdout, "groups" | "byPlaceOnly" | "revisits"> {
  if (groups === false) return {};
  const revisits = places && remeasuredPlots(places);
  if (groups === undefined) return { groups: revisits?.codes, byPlaceOnly: true, revisits };
  const given = groupCodes(groups, table, dropped);
  const joined = revisits && joinedByPlot(given, revisits.codes);
  if (joined) return { groups: joined, revisits };
  if (revisits && buffer === undefined && !like)
    warn(
      "groups puts the visits to a plot in different groups, so one visit helps to predict another. That measures " +
        "how well known plots are followed, not how good a map is. For a map, leave groups out.",
    );
  return { groups: given };
}
