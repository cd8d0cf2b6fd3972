// Sends rows down a tree. Rows go eight at a time, so that the wait for each one's next node overlaps the others'.
//
// Each value is held as a 64-bit key: the keys of eight rows for the first predictor, then for the second, and so on.
// A number's key sorts as the number does. A level's key is one bit, or past 64 levels the level itself. One test then
// serves both kinds of split, with no branch: a row takes the second child where (key & mask) > threshold.

const LANES: u32 = 8;
const KEY_BITS = 64;

// A node: its mask, its threshold, the offset of its predictor's keys, and the address of its first child.
// A leaf is its own first child. For a category of many levels the mask is 0 and the threshold is its subset's address.
const MASK: u32 = 0;
const THRESHOLD: u32 = 8;
const KEYS: u32 = 16;
const FIRST_CHILD: u32 = 20;
const NODE_BYTES: u32 = 24;

function numberKey(value: f64): u64 {
  // Adding 0 turns −0 into 0.
  const bits = reinterpret<i64>(value + 0.0);
  return bits ^ ((bits >> 63) | i64.MIN_VALUE);
}

/** Writes the keys of one predictor. `groupBytes` is the size of all the keys of eight rows. */
export function encode(values: u32, count: u32, levelCount: i32, keys: u32, groupBytes: u32): void {
  for (let row: u32 = 0; row < count; row++) {
    const value = load<f64>(values + row * 8);
    const key = !levelCount ? numberKey(value) : levelCount <= KEY_BITS ? (<u64>1) << (<u64>value) : <u64>value;
    store<u64>(keys + (row / LANES) * groupBytes + (row % LANES) * 8, key);
  }
}

/** Turns a stored tree into nodes. Gives whether it splits on a category of many levels. */
export function link(predictors: u32, values: u32, subsets: u32, size: u32, levelCounts: u32, nodes: u32): bool {
  let child = nodes + NODE_BYTES;
  let hasManyLevels = false;
  for (let i: u32 = 0; i < size; i++) {
    const node = nodes + i * NODE_BYTES;
    const stored = load<i32>(predictors + i * 4);
    const value = load<f64>(values + i * 8);
    // All ones for a split and 0 for a leaf: which of them comes next cannot be predicted.
    const splits = ~(stored >> 31);
    const predictor = stored & splits;
    const levelCount = load<i32>(levelCounts + predictor * 4) & splits;
    let mask = <u64>(<i64>splits);
    let threshold = numberKey(value);
    if (levelCount > KEY_BITS) {
      hasManyLevels = true;
      mask = 0;
      threshold = subsets + <u32>value * 4;
    } else if (levelCount) {
      const subset = subsets + <u32>value * 4;
      for (let j = load<i32>(subset); j > 0; j--) mask &= ~((<u64>1) << load<i32>(subset + j * 4));
      threshold = 0;
    }
    store<u64>(node, mask, MASK);
    store<u64>(node, threshold, THRESHOLD);
    store<u32>(node, predictor * LANES * 8, KEYS);
    store<u32>(node, node + ((child - node) & splits), FIRST_CHILD);
    child += (2 * NODE_BYTES) & splits;
  }
  return hasManyLevels;
}

function next(node: u32, key: u64): u32 {
  const second = (key & load<u64>(node, MASK)) > load<u64>(node, THRESHOLD);
  return load<u32>(node, FIRST_CHILD) + <u32>second * NODE_BYTES;
}

/** Writes each row's leaf, as its position among the nodes. It reads and writes whole groups of eight. */
export function walk(root: u32, keys: u32, groupBytes: u32, count: u32, leaves: u32): void {
  for (const end = leaves + count * 4; leaves < end; leaves += LANES * 4, keys += groupBytes) {
    let a = root,
      b = root,
      c = root,
      d = root,
      e = root,
      f = root,
      g = root,
      h = root;
    // Children lie after their parents, so the sum of the addresses rises until every row is at a leaf.
    for (let before: u32 = 0, sum: u32 = 1; sum != before;) {
      before = sum;
      a = next(a, load<u64>(keys + load<u32>(a, KEYS), 0));
      b = next(b, load<u64>(keys + load<u32>(b, KEYS), 8));
      c = next(c, load<u64>(keys + load<u32>(c, KEYS), 16));
      d = next(d, load<u64>(keys + load<u32>(d, KEYS), 24));
      e = next(e, load<u64>(keys + load<u32>(e, KEYS), 32));
      f = next(f, load<u64>(keys + load<u32>(f, KEYS), 40));
      g = next(g, load<u64>(keys + load<u32>(g, KEYS), 48));
      h = next(h, load<u64>(keys + load<u32>(h, KEYS), 56));
      sum = a + b + c + d + e + f + g + h;
    }
    store<u32>(leaves, (a - root) / NODE_BYTES, 0);
    store<u32>(leaves, (b - root) / NODE_BYTES, 4);
    store<u32>(leaves, (c - root) / NODE_BYTES, 8);
    store<u32>(leaves, (d - root) / NODE_BYTES, 12);
    store<u32>(leaves, (e - root) / NODE_BYTES, 16);
    store<u32>(leaves, (f - root) / NODE_BYTES, 20);
    store<u32>(leaves, (g - root) / NODE_BYTES, 24);
    store<u32>(leaves, (h - root) / NODE_BYTES, 28);
  }
}

/** As `walk`, for a tree with a category of many levels. */
export function walkSingly(root: u32, keys: u32, groupBytes: u32, count: u32, leaves: u32): void {
  for (let row: u32 = 0; row < count; row++) {
    const own = keys + (row / LANES) * groupBytes + (row % LANES) * 8;
    let node = root;
    for (let child: u32; (child = load<u32>(node, FIRST_CHILD)) != node;) {
      const key = load<u64>(own + load<u32>(node, KEYS));
      const subset = <u32>load<u64>(node, THRESHOLD);
      if (load<u64>(node, MASK) || !subset) node = next(node, key);
      else node = holds(subset, <i32>key) ? child : child + NODE_BYTES;
    }
    store<u32>(leaves + row * 4, (node - root) / NODE_BYTES);
  }
}

function holds(subset: u32, level: i32): bool {
  let at = subset + 4;
  for (let span = load<u32>(subset); span > 1; span -= span >> 1) {
    const middle = at + (span >> 1) * 4;
    at = select<u32>(middle, at, load<i32>(middle) <= level);
  }
  return load<i32>(at) == level;
}
