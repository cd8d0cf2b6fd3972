// A node's number is its address over 16. Node 0 is all zeros, and belongs to no tree.
export const NODE_BYTES: u32 = 16;
/** Eight bytes: a threshold, the address of a subset, or a leaf's value. */
export const VALUE: u32 = 0;
/** The predictor of a number's split, or the complement of a category's. */
export const PREDICTOR: u32 = 8;
/** The address of the first child, which the second follows; 0 in a leaf. */
export const CHILDREN: u32 = 12;

/** Turns a stored tree into nodes. `subsets` must stay where it is. */
export function link(predictors: u32, values: u32, subsets: u32, size: u32, levelCounts: u32, root: u32): void {
  let children = root + NODE_BYTES;
  for (let i: u32 = 0; i < size; i++) {
    const node = root + i * NODE_BYTES;
    const stored = load<i32>(predictors + i * 4);
    const value = load<f64>(values + i * 8);
    // All ones for a split and 0 for a leaf, in place of a branch that could not be predicted.
    const splits = ~(stored >> 31);
    store<f64>(node, value, VALUE);
    store<i32>(node, stored, PREDICTOR);
    store<u32>(node, children & splits, CHILDREN);
    children += (2 * NODE_BYTES) & splits;
    if (load<i32>(levelCounts + (stored & splits) * 4) & splits) {
      store<u32>(node, subsets + <u32>value * 4, VALUE);
      store<i32>(node, ~stored, PREDICTOR);
    }
  }
}
