import { OptionError } from "../common/errors";
import { is, type Rules } from "../common/options";
import { warn } from "../common/warn";
import { type WorkOptions, workRules } from "../common/work";
import type { Independence } from "../estimators/independence";
import type { Variable } from "../formula/resolve";
import { isRaster, type Raster } from "../raster/raster";
import { mapCells } from "./map-cells";
import { Matching } from "./matching";
import { type GroundCoordinates, groundCoordinates, straightDistance } from "../coordinates/ground";
import { type RemeasuredPlots, remeasuredPlots } from "../coordinates/remeasured";
import type { Table } from "../table/table";
import { blockCodes, groupCodes, type GroupLabels, joinedByPlot } from "./groups";
import { type CoordinateNames, findCoordinates, isCoordinateNames } from "../table/coordinates";

/** What, besides the row itself, may not help to predict a training row. */
export interface IndependenceOptions extends WorkOptions {
  /**
   * Also exclude the rows of the same group: a column's name, or a label for each row. Default: the rows with the same
   * coordinates, as repeated measurements of one plot. `false` treats every row as a separate plot. Groups that share a
   * plot are joined; if that would join most rows, they stay as given, with a warning.
   */
  groups?: GroupLabels | false;
  /** Also exclude the rows within this ground distance: in map units, or metres for longitude and latitude. Default: none. */
  buffer?: number;
  /** The raster to be mapped. Plots are tested as far from the rest as its cells lie from the plots. Default: none. */
  like?: Raster;
  /**
   * The x and y columns. A column that the formula predicts is not used as a coordinate. Default: those of `Points`, else
   * columns such as `x` and `y`, or `lon` and `lat`.
   */
  coordinates?: CoordinateNames;
  /** `"all"` uses even the trees that saw the row: the usual, optimistic figure. Default `"outOfBag"`. */
  trees?: "outOfBag" | "all";
  /**
   * Refits the distance in each fold, if it was fitted to the responses, as in `msn` or `gnn`. `false` gives the usual,
   * optimistic figure. Default: true for `accuracy`, `distanceAccuracy` and intervals; else false, as in R and Python.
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

/** The options, read against a table: everything that estimators and reports know of how its rows are held out. */
export interface Holdout extends Independence {
  coordinates?: GroundCoordinates;
  /** The rows that share coordinates, if they are held out together. */
  revisits?: RemeasuredPlots;
  matching?: Matching;
}

const SPATIAL_OPTIONS = ["like", "buffer", "blockSize", "coordinates"] as const;

/** The one place where the options become a `Holdout`. Only requested folds have a `blockSize`. */
export function resolveHoldout(options: IndependenceOptions & { blockSize?: number }, rows: PlotRows): Holdout {
  const { buffer, like, blockSize, coordinates: columns, trees, refit, signal, onProgress, threads } = options;
  if (like && buffer !== undefined) throw new OptionError("like chooses the buffers itself. Give like or buffer.");
  const common = { refit, allTrees: trees === "all", work: { signal, onProgress, threads } };
  const neededBy = SPATIAL_OPTIONS.find((name) => options[name] !== undefined);
  const complete = neededBy && neededBy !== "coordinates";
  const found = findCoordinates(rows.table, { columns, responses: rows.responses, neededBy, complete });
  if (!found) return { ...common, ...groupingOf(options, rows) };

  const cells = like && mapCells(like, found);
  const coordinates = groundCoordinates({ ...found, crs: cells?.crs ?? found.crs });
  const holdout = { ...common, ...groupingOf(options, rows, remeasuredPlots(coordinates)), coordinates };
  if (blockSize) Object.assign(holdout, { groups: blockCodes(coordinates, blockSize), hasGivenGroups: true });
  const matching = cells && new Matching(coordinates, groundCoordinates(cells), holdout.groups);
  const distance = buffer === undefined ? matching?.buffers() : straightDistance(coordinates, buffer);
  return distance === undefined ? holdout : { ...holdout, matching, buffer: { coordinates, distance } };
}

function groupingOf(
  { groups, buffer, like }: IndependenceOptions,
  rows: PlotRows,
  revisits?: RemeasuredPlots,
): Holdout {
  if (groups === false) return {};
  if (groups === undefined) return { groups: revisits?.codes, revisits };
  const given = groupCodes(groups, rows.table, rows.dropped?.rows);
  const joined = revisits && joinedByPlot(given, revisits.codes);
  if (joined) return { groups: joined, hasGivenGroups: true, revisits };
  if (revisits && buffer === undefined && !like)
    warn(
      "groups puts the measurements of a remeasured plot in different groups, so one helps to predict another. That measures " +
        "how well existing plots are predicted over time, not the accuracy of a map. For a map, leave groups out.",
    );
  return { groups: given, hasGivenGroups: true };
}
