import type { Lineup } from "./lineup";

/** Measures how much a split of one node would lower its impurity. */
export interface Criterion {
  /** How many times each row is in the bag. */
  readonly weights: Int32Array;
  /** The node's rows, counting repeats. */
  weight: number;
  /** The greatest fall in impurity yet found in the node; −1 before any split is found. */
  gain: number;
  /** Starts on a node. Gives false if its rows all have the same response. */
  enter(members: Int32Array, start: number, end: number): boolean;
  /** Finds the best cut with at least `least` rows on each side. If it beats `gain`, gives the rows before it; else 0. */
  cut(lineup: Lineup, least: number): number;
  /** Scores of a row. For each, a category's levels are put in order of their mean score, and then cut. */
  scores(): ((row: number) => number)[];
}
