import type { Columns } from "../../common/columns";

/** Points in a leaf, and children of a node: four vectors of four. */
export const width = 16;
/** Points looked at in choosing the axis of a split. */
const splitSample = 64;

/**
 * A k-d tree with four levels to a node, in float32. Node 0 is the root. Leaves and boxes have whole runs of four axes,
 * padded with zeros.
 */
export type Tree = {
  /** Levels of nodes. */
  height: number;
  /** For each node, the numbers of 16 nodes or, at the lowest level, of 16 leaves in a row; −1 for none. */
  children: Int32Array;
  leafCount: number;
  /** For each leaf, the rows of its 16 points; −1 for none. */
  leafRows: Int32Array;
  /** The coordinates of each leaf's points along each axis, as `leafStart` lays them out. */
  leaves: Float32Array;
  /** For each node and each of the first axes, its children's least coordinates, then their greatest. */
  boxes: Float32Array;
  leafAxes: number;
  boxAxes: number;
};

/**
 * Where a leaf's 16 words for one axis begin. A node's leaves lie together, one run of axes after another, which is
 * the order in which the kernel reads them.
 */
export function leafStart(leaf: number, axis: number, axes: number): number {
  const place = leaf % width;
  return ((leaf - place) * axes + (axis & ~3) * width + place * 4 + (axis & 3)) * width;
}

/** Where a node's 32 words for one axis begin. */
export function boxStart(node: number, axis: number, axes: number): number {
  return (node * axes + axis) * 2 * width;
}

/** Builds the tree of some rows, which it reorders. A gap along an axis counts for no more than its cap. */
export function buildTree(axes: Columns, rows: Int32Array, boundedAxes: number, caps: Float32Array): Tree {
  const [leafAxes, boxAxes] = [axes.length, boundedAxes].map((count) => 4 * Math.ceil(count / 4));
  const splitAxes = axes.slice(0, boxAxes);
  const leafCount = Math.ceil(rows.length / width);
  let height = 1;
  let nodeCount = 1;
  for (; width ** height < leafCount; height++) nodeCount += Math.ceil(leafCount / width ** height);
  const children = new Int32Array(nodeCount * width).fill(-1);
  const leafRows = new Int32Array(leafCount * width).fill(-1);
  const leaves = new Float32Array(Math.ceil(leafCount / width) * width * leafAxes * width);
  const boxes = new Float32Array(nodeCount * boxAxes * 2 * width);
  let nodesMade = 0;

  /** Orders a range so that each run of `span` rows is compact. */
  function divide(start: number, end: number, span: number): void {
    if (end - start <= span) return;
    const middle = start + span * Math.round((end - start) / span / 2);
    partitionAt(rows, widestAxis(splitAxes, caps, rows, start, end), start, end, middle);
    divide(start, middle, span);
    divide(middle, end, span);
  }

  function addLeaf(start: number, end: number): number {
    const leaf = start / width;
    for (let axis = 0; axis < axes.length; axis++)
      for (let i = start, at = leafStart(leaf, axis, leafAxes); i < end; i++) leaves[at++] = axes[axis][rows[i]];
    return leaf;
  }

  /** Adds a node whose children hold `span` rows each. */
  function addNode(start: number, end: number, span: number): number {
    const node = nodesMade++;
    divide(start, end, span);
    for (let place = 0, from = start; from < end; place++, from += span) {
      const to = Math.min(from + span, end);
      const isLeaf = span === width;
      const child = (children[node * width + place] = isLeaf ? addLeaf(from, to) : addNode(from, to, span / width));
      const members = Math.ceil(((to - from) * width) / span);
      for (let axis = 0; axis < boxAxes; axis++) {
        const values = isLeaf ? leaves : boxes;
        const low = isLeaf ? leafStart(child, axis, leafAxes) : boxStart(child, axis, boxAxes);
        const at = boxStart(node, axis, boxAxes) + place;
        boxes[at] = least(values, low, members);
        boxes[at + width] = greatest(values, isLeaf ? low : low + width, members);
      }
    }
    return node;
  }

  addNode(0, rows.length, width ** height);
  leafRows.set(rows);
  return { height, children, leafCount, leafRows, leaves, boxes, leafAxes, boxAxes };
}

function least(values: Float32Array, start: number, count: number): number {
  let low = Infinity;
  for (let i = start; i < start + count; i++) if (values[i] < low) low = values[i];
  return low;
}

function greatest(values: Float32Array, start: number, count: number): number {
  let high = -Infinity;
  for (let i = start; i < start + count; i++) if (values[i] > high) high = values[i];
  return high;
}

function widestAxis(axes: Columns, caps: Float32Array, rows: Int32Array, start: number, end: number): Float64Array {
  const step = Math.ceil((end - start) / splitSample);
  const count = Math.ceil((end - start) / step);
  let widest = 0;
  let widestSpread = 0;
  for (let axis = 0; axis < axes.length; axis++) {
    const values = axes[axis];
    const origin = values[rows[start]];
    let sum = 0;
    let squares = 0;
    for (let i = start; i < end; i += step) {
      const gap = values[rows[i]] - origin;
      sum += gap;
      squares += gap * gap;
    }
    const spread = Math.min(squares / count - (sum / count) ** 2, caps[axis] ** 2);
    if (spread > widestSpread) {
      widest = axis;
      widestSpread = spread;
    }
  }
  return axes[widest];
}

/** Quickselect: reorders a range of rows so that none before `middle` has a greater value than any from it on. */
function partitionAt(rows: Int32Array, values: Float64Array, start: number, end: number, middle: number): void {
  for (let low = start, high = end - 1; low < high;) {
    const pivot = values[rows[middle]];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[rows[left]] < pivot) left++;
      while (values[rows[right]] > pivot) right--;
      if (left > right) break;
      const row = rows[left];
      rows[left++] = rows[right];
      rows[right--] = row;
    }
    if (right < middle) low = left;
    if (left > middle) high = right;
  }
}
