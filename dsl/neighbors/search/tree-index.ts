import { type Columns, pick } from "../../common/columns";
import { DataError, OptionError } from "../../common/errors";
import type { NeighborIndex, Neighbors } from "../neighbor-index";
import type { LinearSpace } from "../space";
import { coarsen, type CoarseTree, normsOf } from "./coarse-tree";
import { Grouping, lotAreas, lotSize } from "./grouping";
import { batchBytes, batchSize, type Contents, Kernel } from "./kernel";
import { type Margin, marginOf } from "./margin";
import { leastProductQueries, productAreas, productWords } from "./products";
import { packSpace, project } from "./project";
import { leadingAxes } from "./screen-space";
import { buildTree, type Tree } from "./tree";
import { findTwins } from "./twins";

export interface TreeIndexParts {
  /** Takes predictors to the coordinates in which distance is measured. */
  space: LinearSpace;
  /** The training rows in `space`. */
  coordinates: Columns;
  /** Finds the space that takes those coordinates to the ones that are screened. */
  screen(): LinearSpace;
  /** Given for Gower's distance; without them it is Euclidean. */
  ranges?: Float64Array;
}

type IndexContents = Contents & { rowCount: number; dimensions: number; leafCount: number; points: Float64Array };

type Widen = () => CoarseTree | undefined;

/** Once so many of a call's queries lie a little beyond the 16-bit screen, it gives way to a wide one. */
const MANY_MISSES = { count: 500, share: 0.1 };

/** Building a tree takes about as long as scanning every row for this many queries. */
export const SCANNED_QUERIES = 100;

/**
 * Exact search: a tree in low precision shortlists rows with a safe margin, and their float64 distances settle the
 * answer. Ties are judged on the distances as reported, after the root, so equal ones always go to the earlier row.
 * The tree is built only once there have been enough queries to repay it.
 */
export function treeIndex(parts: TreeIndexParts): NeighborIndex {
  let contents = plainContents(parts);
  let screen: LinearSpace | undefined;
  const sharedScreen = (): LinearSpace => (screen ??= parts.screen());
  let asked = 0;
  let widen: Widen | undefined;
  const grouping = new Grouping();
  return {
    rowCount: contents.rowCount,
    nearest(queries, k) {
      asked += queries[0].length;
      if (asked > SCANNED_QUERIES && !contents.height) [contents, widen] = withTree(contents, parts, sharedScreen());
      const nearMisses = (): Int32Array => Kernel.lending({}).int32("nearMisses", 1);
      nearMisses().fill(0);
      const found = nearest(contents, queries, k, grouping);
      if (widen && nearMisses()[0] > Math.max(MANY_MISSES.count, MANY_MISSES.share * queries[0].length))
        [contents, widen] = [{ ...contents, ...widen() }, undefined];
      return found;
    },
    among: (rows) =>
      treeIndex({ ...parts, screen: sharedScreen, coordinates: parts.coordinates.map((axis) => pick(axis, rows)) }),
    distances: (queries, rows) => measure(contents, queries, rows),
  };
}

function plainContents({ space, coordinates, ranges }: TreeIndexParts): IndexContents {
  return {
    space: packSpace(space),
    isGower: Number(ranges !== undefined),
    ...(ranges && { ranges }),
    rowCount: coordinates[0].length,
    dimensions: space.dimensions,
    points: rowAfterRow(coordinates),
    height: 0,
    leafCount: 0,
    coarseRadius: -1,
  };
}

function withTree(
  plain: IndexContents,
  { coordinates, ranges }: TreeIndexParts,
  screen: LinearSpace,
): [IndexContents, Widen] {
  const { points, dimensions } = plain;
  const { firsts, nextTwin } = findTwins(points, dimensions);
  const screened = project(screen, coordinates);
  // The tree pads its axes to a multiple of four.
  const caps = Float32Array.from({ length: dimensions + 3 }, (_, axis) => (ranges?.[axis] === 0 ? 1 : Infinity));
  const margin = marginOf(screen, screened);
  const tree = buildTree(screened, firsts, screen.rotation ? leadingAxes(screened) : dimensions, caps);
  const norms = normsOf(screened);
  const coarseTree = ranges ? undefined : coarsen(tree, screen, norms, margin, "narrow");
  return [
    { ...plain, screenSpace: packSpace(screen), caps, nextTwin, ...margin, ...tree, ...coarseTree },
    widener(tree, screen, norms, margin),
  ];
}

/** Apart from `withTree`, so that it does not keep the screened coordinates alive. */
function widener(tree: Tree, screen: LinearSpace, norms: Float64Array, margin: Margin): Widen {
  return () => coarsen(tree, screen, norms, margin, "wide");
}

function nearest(contents: IndexContents, queries: Columns, k: number, grouping: Grouping): Neighbors {
  if (!Number.isInteger(k) || k < 1 || k > contents.rowCount)
    throw new OptionError(`k is ${k}, but must be a whole number from 1 to ${contents.rowCount}, the training rows.`);
  const rows = new Int32Array(queries[0].length * k);
  const distances = new Float64Array(rows.length);
  for (let start = 0; start < queries[0].length; start += lotSize) {
    const lot = queries.map((column) => column.subarray(start, start + lotSize));
    const isGrouped = grouping.suits(contents, lot[0].length, k);
    const kernel = kernelFor(contents, lot, k, isGrouped ? lotAreas(contents.dimensions, lot[0].length, k) : {});
    if (isGrouped) grouping.screen(kernel, lot, k);
    const byProduct = !isGrouped && startProducts(kernel, contents, lot, k);
    kernel.eachBatch(lot, (first, count) => {
      kernel.functions.search(count, k, isGrouped ? first : -1, byProduct);
      rows.set(kernel.int32("foundRows", count * k), (start + first) * k);
      distances.set(kernel.float64("foundDistances", count * k), (start + first) * k);
    });
  }
  return { k, rows, distances };
}

/** Makes the kernel ready to screen a lot by matrix products, if they would be quicker than the tree. */
function startProducts(kernel: Kernel, contents: IndexContents, lot: Columns, k: number): boolean {
  const { leafCount, dimensions } = contents;
  if (!contents.coarseLeaves || lot[0].length < leastProductQueries) return false;
  const words = productWords(kernel, lot, k, leafCount, dimensions);
  if (words) kernelFor(contents, lot, k, productAreas(leafCount, dimensions, words)).functions.prepareProducts(words);
  return words > 0;
}

function measure(contents: IndexContents, queries: Columns, rows: Int32Array): Float64Array {
  const distances = new Float64Array(rows.length);
  const kernel = kernelFor(contents, queries, 1);
  kernel.eachBatch(queries, (first, count) => {
    kernel.int32("foundRows", count).set(rows.subarray(first, first + count));
    kernel.functions.measure(count);
    distances.set(kernel.float64("foundDistances", count), first);
  });
  return distances;
}

function kernelFor(contents: IndexContents, queries: Columns, k: number, areas: Record<string, number> = {}): Kernel {
  const { rowCount, dimensions } = contents;
  const paddedAxes = 8 * Math.ceil(dimensions / 8);
  const found = Math.min(batchSize, queries[0].length) * k;
  const kernel = Kernel.holding(contents, {
    predictors: batchBytes(queries.length),
    scaled: batchBytes(Math.max(queries.length, dimensions)),
    coordinates: batchBytes(dimensions),
    screenCoordinates: batchBytes(paddedAxes),
    coarseCoordinates: batchSize * paddedAxes * 2,
    foundRows: found * 4,
    foundDistances: found * 8,
    smallestKeys: k * 4,
    shortlist: rowCount * 8,
    ...areas,
  });
  // The screens read whole runs of axes, which beyond the last must be zero, as they are in the tree.
  kernel.float64("screenCoordinates", paddedAxes * batchSize).fill(0, dimensions * batchSize);
  kernel.int32("coarseCoordinates", (batchSize * paddedAxes) / 2).fill(0);
  return kernel;
}

function rowAfterRow(columns: Columns): Float64Array {
  const rowCount = columns[0].length;
  const points = new Float64Array(rowCount * columns.length);
  for (let row = 0, at = 0; row < rowCount; row++) {
    for (let axis = 0; axis < columns.length; axis++) {
      const value = (points[at++] = columns[axis][row]);
      if (!Number.isFinite(value))
        throw new DataError(`The predictors of training row ${row} are missing or too large. Correct or remove it.`);
    }
  }
  return points;
}
