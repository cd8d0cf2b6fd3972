// Walks the tree of ../search/tree.ts, shortlisting the points within the limit, which falls as it goes. `query` is the
// address of the query's first word.
import { Keys } from "./keys";
import { children, height, leafRows } from "./memory";
import { addToListing, addToShortlist, limit, NO_LIMIT, startShortlist } from "./shortlist";
import { pointSums, Sums } from "./sums";

/** The keys of sixteen boxes for each level of the tree, from the lowest up. */
const boxKeys = memory.data(8 * 64, 64);

/** Counts that the host resets and reads: walks, the leaves that they opened, and their runs read after the first. */
export const treeWork = memory.data(12, 4);

function addWork(position: u32, amount: u32): void {
  store<u32>(treeWork + position * 4, load<u32>(treeWork + position * 4) + amount);
}

/** Makes the shortlist of a query. */
export function screenTree<Screen>(query: usize, k: u32, slack: f64): void {
  startShortlist(k, slack);
  if (changetype<Screen>(0).counts()) addWork(0, 1);
  // A screen has methods but no fields, so it needs no address.
  screenNode(changetype<Screen>(0), query, 0, height - 1);
}

/** Visits a node's children from the nearest box outwards. The lowest nodes are at level 0. */
export function screenNode<Screen>(screen: Screen, query: usize, node: u32, level: u32): void {
  const keys = boxKeys + level * 64;
  const ids = children + node * 64;
  Sums.toBoxes(screen, query, node, keys);
  Keys.make(keys, ids);
  if (level === 0) return screenLowestNode(screen, query, load<u32>(ids));
  for (let key = Keys.next(keys, 0); key <= limit; key = Keys.next(keys, key + 1))
    screenNode(screen, query, load<u32>(ids + (key & 15) * 4), level - 1);
}

/** Takes the nearest leaves one by one until there is a limit, and then all that are within it together. */
function screenLowestNode<Screen>(screen: Screen, query: usize, firstLeaf: u32): void {
  let unseen: u32 = 0xffff;
  for (let key: u32 = 0; limit === NO_LIMIT && (key = Keys.next(boxKeys, key)) <= limit; key++) {
    screenLeaves(screen, query, firstLeaf, 1 << (key & 15));
    unseen ^= 1 << (key & 15);
  }
  unseen &= Keys.within(boxKeys, limit);
  if (unseen) screenLeaves(screen, query, firstLeaf, unseen);
}

/** Screens the leaves whose places are given as bits. Most are given up after their first run of axes. */
function screenLeaves<Screen>(screen: Screen, query: usize, firstLeaf: u32, places: u32): void {
  if (screen.counts()) addWork(1, popcnt(places));
  places = Sums.toLeaves(screen, query, firstLeaf, places, 0, true);
  for (let run: u32 = 1; places && run < screen.leafRuns(); run++) {
    if (screen.counts()) addWork(2, popcnt(places));
    places = Sums.toLeaves(screen, query, firstLeaf, places, run, false);
  }

  for (; places; places &= places - 1) {
    const keys = pointSums + ctz(places) * 64;
    const rows = leafRows + (firstLeaf + ctz(places)) * 64;
    Keys.make(keys, rows);
    if (screen.lists()) addToListing(keys, firstLeaf + ctz(places), Keys.within(keys, limit));
    else
      for (let key = Keys.next(keys, 0); key <= limit; key = Keys.next(keys, key + 1))
        addToShortlist(screen, key, load<i32>(rows + (key & 15) * 4));
  }
}
