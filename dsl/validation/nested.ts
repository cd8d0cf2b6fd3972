import { pick, range } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import { type Fold, groupedFolds } from "../estimators/folds";
import type { ValidationSetup } from "./setup";

/** Each outer fold repeats a whole search, so more folds than this are joined. */
const OUTER_FOLDS = 5;

/** A setup with other folds, among the rows that it has tested or trained on. */
export function withFolds(setup: ValidationSetup, folds: Fold[]): ValidationSetup {
  const tested = folds.flatMap(({ test }) => test);
  const observed = setup.variables.map((each) => ({ ...each, values: pick(each.values, tested) }));
  return { ...setup, folds, tested, observed };
}

/** The setup's folds, joined into a few where they test each row once. They keep its groups, blocks and buffers. */
export function outerFolds({ folds, tested }: ValidationSetup): Fold[] {
  const used = folds.filter(({ test }) => test.length);
  if (used.length <= OUTER_FOLDS || new Set(tested).size < tested.length) return used;
  const joinable = rowsByKey(range(used.length).map((fold) => Math.floor((fold * OUTER_FOLDS) / used.length)));
  const joined = [...joinable.values()].map((members) => ({
    train: members.map((fold) => used[fold].train).reduce(among),
    test: members.flatMap((fold) => used[fold].test),
  }));
  return joined.every(({ train }) => train.length) ? joined : used;
}

/** Folds of an outer fold's training rows: the setup's own as far as they reach, or else new ones of whole groups. */
export function innerFolds({ folds, units }: ValidationSetup, { train: rows }: Fold, seed = 1): Fold[] {
  const own = folds
    .map(({ train, test }) => ({ train: among(train, rows), test: among(test, rows) }))
    .filter(({ train, test }) => train.length && test.length);
  if (own.length >= 2) return own;
  const members = [...rowsByKey(rows.map((row) => units?.[row] ?? row)).values()];
  return groupedFolds(members, OUTER_FOLDS, seed).map((positions) => {
    const test = new Set(positions.map((position) => rows[position]));
    return { train: rows.filter((row) => !test.has(row)), test: [...test] };
  });
}

function among(rows: number[], allowed: number[]): number[] {
  const kept = new Set(allowed);
  return rows.filter((row) => kept.has(row));
}
