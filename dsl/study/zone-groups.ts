import { range } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import type { Inputs } from "./inputs/inputs";
import type { IndependenceOptions } from "../holdout/holdout";
import { mapCells } from "../holdout/map-cells";
import { placeOf, PlaceTree } from "../neighbors/place-tree";
import { clusteringOf } from "../coordinates/clusters";
import { type GroundCoordinates, groundCoordinates } from "../coordinates/ground";

/** For each row, the first of those that a chain of steps no longer than `reach` joins it to. */
function linked(places: GroundCoordinates, reach: number): number[] {
  const tree = new PlaceTree(places);
  const firsts = range(places[0].length).fill(-1);
  for (const first of firsts.keys()) {
    if (firsts[first] >= 0) continue;
    firsts[first] = first;
    const members = [first];
    for (const member of members)
      for (const row of tree.rowsWithin(placeOf(places, member), reach))
        if (firsts[row] < 0) firsts[members[members.push(row) - 1]] = first;
  }
  return firsts;
}

/** The units in which the plots were drawn: as the user says or else, if they are clustered, as their locations suggest. */
export function samplingGroups({ holdout, table, account }: Inputs): {
  groups: IndependenceOptions["groups"];
  /** How many clusters were found from the coordinates. */
  found?: number;
} {
  const { groups, like } = holdout;
  const isUntold = groups === undefined || (account.repeats && groups === account.idColumn);
  const places = like && isUntold && table.location ? groundCoordinates(table.location) : undefined;
  const clustering = places && clusteringOf(places, groundCoordinates(mapCells(like!, table.location!)));
  if (!clustering) return { groups };
  const firsts = linked(places, clustering.fromGround / 2);
  const clusters = [...rowsByKey(firsts).values()];
  return clusters.some(({ length }) => length > firsts.length / 2)
    ? { groups }
    : { groups: firsts, found: clusters.length };
}
