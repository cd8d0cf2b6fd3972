import { type Columns, type RowId } from "../common/columns";
import { DataError } from "../common/errors";
import { adviceFor, bareOption } from "../common/message";
import { counted, quote } from "../common/wording";
import type { WorkOptions } from "../common/work";
import type { Exclusion } from "../neighbors/exclusion";

/** What, besides the row itself, may not help to predict a training row: the part of a `Holdout` that estimators see. */
export interface Independence {
  /** A code for each row; rows that share one exclude each other. */
  groups?: Float64Array;
  /** The user chose the groups. If not, they are only the visits to each plot. */
  hasGivenGroups?: boolean;
  /** A row excludes those no further from it than `distance`, which may be its own. */
  buffer?: { coordinates: Columns; distance: number | Float64Array };
  /** Gives the test rows of folds that stand in for such buffers, where a model can afford only a few refits. */
  matching?: { folds(count: number, seed: number): number[][] };
  /** Refit a space that saw the responses of the rows that are held out. */
  refit?: boolean;
  /** Gives the rows that the model's own fit took for one plot, so that a refit takes them alike. */
  plots?(): Float64Array | undefined;
  /** Use even the trees that saw the row. */
  allTrees?: boolean;
  /** Say nothing of rows that are short of donors, as their predictions are not what was asked for. */
  isQuiet?: boolean;
  work?: WorkOptions;
}

export function excludesOthers({ groups, buffer }: Independence): boolean {
  return Boolean(groups ?? buffer);
}

/** Whether row `b` may not help to predict row `a`. */
export function excluder({ groups, buffer }: Independence): (a: number, b: number) => boolean {
  return (a, b) => {
    if (a === b || (groups && groups[a] === groups[b])) return true;
    if (!buffer) return false;
    let squares = 0;
    for (const axis of buffer.coordinates) squares += (axis[a] - axis[b]) ** 2;
    return Math.sqrt(squares) <= (typeof buffer.distance === "number" ? buffer.distance : buffer.distance[a]);
  };
}

/** The error for a row that has fewer other rows left than it needs. */
export function tooFewLeft(independence: Independence, id: RowId, left: number, needed: number): DataError {
  const { groups, hasGivenGroups, buffer, matching } = independence;
  const causes = [
    groups && (hasGivenGroups ? "its group" : "the rows with the same coordinates"),
    buffer && "the rows within its buffer",
  ];
  const remedies = [
    `a smaller ${bareOption("k")}`,
    groups && (hasGivenGroups ? `smaller ${bareOption("groups")}` : bareOption({ groups: false })),
    buffer && (matching ? adviceFor("like-too-wide", "a buffer in place of like") : "a smaller buffer"),
  ];
  return new DataError(
    `Row ${quote(id)} has ${counted(left, "other row")} left after leaving out ` +
      `${causes.filter(Boolean).join(" and ") || "the row itself"}, but its independent prediction needs ${needed}. ` +
      `Use ${[...remedies.slice(needed > 1 ? 0 : 1), "more rows"].filter(Boolean).join(", or ")}.`,
  );
}

export function exclusionOf(
  independence: Independence,
  heldOut: Int32Array,
  ids: readonly RowId[],
  k: number,
): Exclusion {
  const tooFew = (row: number, left: number): Error => tooFewLeft(independence, ids[row], left, k);
  return { heldOut, excludes: excluder(independence), tooFew };
}
