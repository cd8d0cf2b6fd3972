import type { Criterion } from "./criterion";
import { Gini } from "./gini";
import type { Lineup } from "./lineup";

/** With three classes or more, every subset is tried of up to this many levels. */
const MOST_LEVELS_TRIED_IN_FULL = 10;

/** A node's rows at one level of a category. */
interface Group {
  level: number;
  rows: number[];
  weight: number;
}

/**
 * The best way to part a category's levels in two, if it beats the criterion's gain. It gives the levels of the side
 * with fewer rows, so a level that the node never saw goes with the majority.
 */
export function bestSubset(
  criterion: Criterion,
  levels: Float64Array,
  members: Int32Array,
  lineup: Lineup,
  least: number,
): number[] | undefined {
  const groups = groupByLevel(levels, members, criterion.weights);
  if (groups.length < 2) return undefined;
  const chosen =
    criterion instanceof Gini && criterion.presentCount > 2 && groups.length <= MOST_LEVELS_TRIED_IN_FULL
      ? bestOfAll(criterion, groups, least)
      : bestOfOrderings(criterion, groups, lineup, least);
  if (!chosen) return undefined;
  const side = new Set(chosen);
  const isLighter = 2 * chosen.reduce((weight, group) => weight + group.weight, 0) <= criterion.weight;
  const lighter = groups.filter((group) => side.has(group) === isLighter);
  return lighter.map(({ level }) => level).sort((a, b) => a - b);
}

function groupByLevel(levels: Float64Array, members: Int32Array, weights: Int32Array): Group[] {
  const groups = new Map<number, Group>();
  for (const row of members) {
    const level = levels[row] | 0;
    let group = groups.get(level);
    if (!group) groups.set(level, (group = { level, rows: [], weight: 0 }));
    group.rows.push(row);
    group.weight += weights[row];
  }
  return [...groups.values()];
}

function bestOfOrderings(criterion: Criterion, groups: Group[], lineup: Lineup, least: number): Group[] | undefined {
  let best: Group[] | undefined;
  for (const score of criterion.scores()) {
    const means = groups.map(
      ({ rows, weight }) => rows.reduce((total, row) => total + criterion.weights[row] * score(row), 0) / weight,
    );
    const ordered = [...groups.keys()].sort((a, b) => means[a] - means[b]).map((index) => groups[index]);
    lineup.count = 0;
    ordered.forEach(({ rows }, key) => {
      for (const row of rows) {
        lineup.rows[lineup.count] = row;
        lineup.keys[lineup.count++] = key;
      }
    });
    const cut = criterion.cut(lineup, least);
    if (cut) best = ordered.slice(0, lineup.keys[cut]);
  }
  return best;
}

/** Goes through the subsets in Gray-code order, in which one level changes side at each step. */
function bestOfAll(gini: Gini, groups: Group[], least: number): Group[] | undefined {
  const present = Array.from(gini.present.subarray(0, gini.presentCount));
  const positions = new Map(present.map((label, position) => [label, position]));
  const counts = groups.map(({ rows }) => {
    const byClass = present.map(() => 0);
    for (const row of rows) byClass[positions.get(gini.classes[row])!] += gini.weights[row];
    return byClass;
  });
  const moved = present.map(() => 0);
  let subset = 0;
  let best = 0;
  let before = 0;
  for (let step = 1; step < 1 << (groups.length - 1); step++) {
    const bit = step & -step;
    const changed = 31 - Math.clz32(bit);
    const sign = (subset ^= bit) & bit ? 1 : -1;
    before += sign * groups[changed].weight;
    let squaresBefore = 0;
    let squaresAfter = 0;
    for (let i = 0; i < present.length; i++) {
      moved[i] += sign * counts[changed][i];
      const rest = gini.totals[present[i]] - moved[i];
      squaresBefore += moved[i] * moved[i];
      squaresAfter += rest * rest;
    }
    const fall = gini.fall(before, squaresBefore, squaresAfter);
    if (fall > gini.gain && before >= least && gini.weight - before >= least) [gini.gain, best] = [fall, subset];
  }
  return best ? groups.filter((_, index) => best & (1 << index)) : undefined;
}
