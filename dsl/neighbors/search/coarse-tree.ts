import type { Columns } from "../../common/columns";
import type { LinearSpace } from "../space";
import type { Margin } from "./margin";
import { boxStart, leafStart, type Tree, width } from "./tree";

// How far from the origin rows may lie, in whole units; queries have the rest. That leaves any gap within 16 bits, and any
// sum of squares within 31. A wide screen is half as fine, and takes queries two and a half times as far out.
const rowRadii = { narrow: 10_000, wide: 5_000 };
const bothRadii = 32_000;

/** A tree's coordinates as 16-bit integers, two axes to a word, in whole runs of eight axes. */
export type CoarseTree = {
  coarseLeaves: Int16Array;
  coarseBoxes: Int16Array;
  /** For each leaf, at least the distances of its 16 points from the screen's origin. */
  coarseNorms: Float32Array;
  /** The screen's rotation, if it has one, with its axes padded to whole runs. */
  coarseSpace: Float32Array;
  /** Whole units in one unit of distance. */
  coarseFactor: number;
  /** The margin's slack, in whole units. */
  coarseSlack: number;
  /** Queries farther than this from the screen's origin, in whole units, are screened in float32. */
  coarseRadius: number;
  /** The rows' median distance from there. */
  typicalNorm: number;
};

/** A Euclidean tree rounded to 16 bits, unless that would save nothing or would blur its leaves. */
export function coarsen(
  tree: Tree,
  screen: LinearSpace,
  norms: Float64Array,
  margin: Margin,
  range: keyof typeof rowRadii,
): CoarseTree | undefined {
  if (tree.leafAxes <= 4) return undefined;
  const { dimensions } = screen;
  const queryRadius = bothRadii - rowRadii[range];
  const sorted = norms.slice().sort();
  const gain = rowRadii[range] / sorted.at(-1)!;
  const coarseReach = queryRadius / gain;
  const coarseFactor = gain / screen.scale[0];
  const turning = (dimensions + 2) * Math.sqrt(dimensions) * 2 ** -23 * queryRadius;
  const slack =
    2 * (Math.sqrt(dimensions) + 4 + turning) + gain * (margin.slackPerNorm * coarseReach + margin.leastSlack);
  if (!(coarseReach <= margin.reach && slack < 1000 && coarseFactor < Infinity) || blursLeaves(tree, slack / gain))
    return undefined;
  return {
    coarseLeaves: inPairs(tree.leaves, tree.leafAxes, width, leafStart, gain),
    coarseBoxes: inPairs(tree.boxes, tree.boxAxes, 2 * width, boxStart, gain),
    coarseNorms: new Float32Array(tree.leafRows).map((row) => gain * norms[Math.max(row, 0)] + Math.sqrt(dimensions)),
    coarseSpace: paddedRotation(screen),
    coarseFactor,
    coarseSlack: slack,
    coarseRadius: queryRadius,
    typicalNorm: gain * sorted[sorted.length >> 1],
  };
}

function paddedRotation({ rotation, dimensions }: LinearSpace): Float32Array {
  const stride = 8 * Math.ceil(dimensions / 8);
  const padded = new Float32Array(rotation ? dimensions * stride : 0);
  for (let input = 0; rotation && input < dimensions; input++)
    padded.set(rotation.subarray(input * dimensions, (input + 1) * dimensions), input * stride);
  return padded;
}

/** Each row's distance from the origin. */
export function normsOf(axes: Columns): Float64Array {
  const squares = new Float64Array(axes[0].length);
  for (const values of axes) for (let row = 0; row < squares.length; row++) squares[row] += values[row] * values[row];
  return squares.map(Math.sqrt);
}

/** Whether more than a hundredth of the leaves are so small that the slack would let most of their points through. */
function blursLeaves({ leaves, leafAxes, leafRows }: Tree, slack: number): boolean {
  const fullLeaves = leafRows.length / width - 1;
  let small = 0;
  for (let leaf = 0; leaf < fullLeaves; leaf++) {
    let squares = 0;
    for (let axis = 0; axis < leafAxes; axis++) {
      const at = leafStart(leaf, axis, leafAxes);
      squares += (leaves[at] - leaves[at + width - 1]) ** 2;
    }
    if (squares < (2 * slack) ** 2) small++;
  }
  return small > fullLeaves / 100;
}

/** Rounds blocks (leaves or nodes) that hold `lanes` values for each axis, and interleaves each two axes. */
function inPairs(
  values: Float32Array,
  axes: number,
  lanes: number,
  startOf: typeof leafStart,
  gain: number,
): Int16Array {
  const blocks = values.length / (axes * lanes);
  const words = 4 * Math.ceil(axes / 8);
  const pairs = new Int16Array(2 * blocks * words * lanes);
  for (let block = 0; block < blocks; block++) {
    for (let axis = 0; axis < axes; axis++) {
      const from = startOf(block, axis, axes);
      const to = 2 * startOf(block, axis >> 1, words) + (axis & 1);
      for (let lane = 0; lane < lanes; lane++) pairs[to + 2 * lane] = Math.floor(values[from + lane] * gain + 0.5);
    }
  }
  return pairs;
}
