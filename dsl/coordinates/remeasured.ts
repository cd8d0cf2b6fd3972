import { range } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import { placeOf } from "../neighbors/place-tree";
import { hasCoordinates, type GroundCoordinates } from "./ground";

export interface RemeasuredPlots {
  /** For each row, the position of the first row with its coordinates. */
  codes: Float64Array;
  plotCount: number;
}

/** Which rows have the same coordinates; `undefined` if none do, or if all do, as then the coordinates tell nothing. */
export function remeasuredPlots(places: GroundCoordinates): RemeasuredPlots | undefined {
  const rows = range(places[0].length);
  const plots = rowsByKey(rows.map((row) => (hasCoordinates(places, row) ? placeOf(places, row).join() : row)));
  if (plots.size === rows.length || plots.size < 2) return undefined;
  const codes = new Float64Array(rows.length);
  for (const visits of plots.values()) for (const row of visits) codes[row] = visits[0];
  return { codes, plotCount: plots.size };
}
