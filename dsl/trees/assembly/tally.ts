// The index from leaves to training rows, and the search through it.
//
// In place of its value, each leaf holds the address and length of its rows. They are a list or, where that would take
// no less room, a bitset: so their length tells which. Weights are whole numbers, so a row's score, the sum of the
// weights of the leaves that it shares with the query, is exact in any order.
import { bitsetRoom, countBitset, scoreBitsets, setUpBitsets, weighBitsets } from "./bitsets";
import { CHILDREN, NODE_BYTES, VALUE } from "./nodes";
import { addRow } from "./walk";

const ROWS: u32 = VALUE;
const LENGTH: u32 = VALUE + 4;
const PENDING_BYTES: u32 = 4096;

let rowCount: u32 = 0;
let rowBytes: u32 = 0;
let bitsetBytes: u32 = 0;
let scores: u32 = 0;
/** Short lists are gathered here and then scored in one loop, whose end is mispredicted only once. */
let pending: u32 = 0;

function bitsetSize(rows: u32): u32 {
  return ((rows + 127) / 128) * 16;
}

/** The bytes that `setUp` needs. */
export function tallyRoom(rows: u32): u32 {
  return bitsetSize(rows) * 65 + PENDING_BYTES + 32 + bitsetRoom(bitsetSize(rows));
}

export function setUp(room: u32, rows: u32): void {
  rowCount = rows;
  rowBytes = rows <= 65536 ? 2 : 4;
  bitsetBytes = bitsetSize(rows);
  scores = room;
  pending = scores + bitsetBytes * 64;
  setUpBitsets(pending + PENDING_BYTES + bitsetBytes + 32, bitsetBytes, scores);
}

/** Files the training rows of one tree at `start`, from their leaves. Gives the bytes used: at most 4 for each row. */
export function fileTree(root: u32, size: u32, leaves: u32, start: u32): u32 {
  const width = rowBytes,
    large = bitsetBytes,
    end = root + size * NODE_BYTES;
  for (let node = root; node < end; node += NODE_BYTES)
    store<u64>(node, select<u64>(load<u64>(node, VALUE), 0, load<u32>(node, CHILDREN)), VALUE);
  for (let row = rowCount; row--;) {
    const leaf = load<u32>(leaves + row * 4) * NODE_BYTES;
    store<u32>(leaf, load<u32>(leaf, LENGTH) + width, LENGTH);
  }
  // A list's address starts at its end, and falls as it is filled.
  let free = start;
  for (let node = root; node < end; node += NODE_BYTES) {
    if (load<u32>(node, CHILDREN)) continue;
    const length = min(load<u32>(node, LENGTH), large);
    if (length == large) memory.fill(free, 0, large);
    store<u32>(node, length == large ? free : free + length, ROWS);
    store<u32>(node, length, LENGTH);
    free += length;
  }
  for (let row = rowCount; row--;) {
    const leaf = load<u32>(leaves + row * 4) * NODE_BYTES;
    const rows = load<u32>(leaf, ROWS);
    if (load<u32>(leaf, LENGTH) == large) addRow(rows, row);
    else {
      store<u32>(leaf, rows - width, ROWS);
      if (width == 2) store<u16>(rows - 2, row);
      else store<u32>(rows - 4, row);
    }
  }
  return free - start;
}

/**
 * Scores every training row for one query, whose leaves lie `stride` bytes apart from `leaves` on. `runs` holds pairs
 * of floats: a number of trees, and the weight of each.
 */
export function scoreRows(leaves: u32, stride: u32, treeCount: u32, runs: u32): void {
  const large = bitsetBytes,
    start = pending;
  memory.fill(scores, 0, pending - scores);
  for (const last = leaves + treeCount * stride; leaves < last; runs += 16) {
    const weight = load<f64>(runs, 8);
    let end = start;
    for (const stop = leaves + <u32>load<f64>(runs) * stride; leaves < stop; leaves += stride) {
      const leaf = load<u32>(leaves) * NODE_BYTES;
      const from = load<u32>(leaf, ROWS);
      const length = load<u32>(leaf, LENGTH);
      if (length == large) {
        countBitset(from);
        continue;
      }
      let copied: u32 = 0;
      do {
        v128.store(end + copied, v128.load(from + copied));
        v128.store(end + copied, v128.load(from + copied, 16), 16);
      } while ((copied += 32) < length);
      end += length;
      if (end >= start + PENDING_BYTES) {
        scorePending(end, weight);
        end = start;
      }
    }
    scorePending(end, weight);
    weighBitsets(weight);
  }
  scoreBitsets();
}

function scorePending(end: u32, weight: f64): void {
  if (rowBytes == 2) scoreList<u16>(pending, end, weight);
  else scoreList<u32>(pending, end, weight);
}

function scoreList<Row>(at: u32, end: u32, weight: f64): void {
  const base = scores,
    step = sizeof<Row>();
  for (; at + 4 * step <= end; at += 4 * step) {
    raise(base + <u32>load<Row>(at) * 8, weight);
    raise(base + <u32>load<Row>(at, sizeof<Row>()) * 8, weight);
    raise(base + <u32>load<Row>(at, 2 * sizeof<Row>()) * 8, weight);
    raise(base + <u32>load<Row>(at, 3 * sizeof<Row>()) * 8, weight);
  }
  for (; at < end; at += step) raise(base + <u32>load<Row>(at) * 8, weight);
}

function raise(score: u32, weight: f64): void {
  store<f64>(score, load<f64>(score) + weight);
}

export function scoreOf(row: u32): f64 {
  return load<f64>(scores + row * 8);
}

/** Writes the k best rows and their scores, best first and earlier rows first among equals. */
export function takeBest(k: u32, bestRows: u32, bestScores: u32): void {
  const base = scores,
    count = rowCount;
  let found: u32 = 0;
  let floor: f64 = -1;
  for (let first: u32 = 0; first < count; first += 8) {
    const at = base + first * 8;
    const low = f64x2.pmax(v128.load(at), v128.load(at, 16));
    const high = f64x2.pmax(v128.load(at, 32), v128.load(at, 48));
    if (v128.any_true(f64x2.gt(f64x2.pmax(low, high), f64x2.splat(floor)))) {
      for (let row = first, last = min(first + 8, count); row < last; row++) {
        const score = load<f64>(base + row * 8);
        if (score <= floor) continue;
        let rank = found < k ? found++ : k - 1;
        for (; rank && load<f64>(bestScores + rank * 8 - 8) < score; rank--) {
          store<f64>(bestScores + rank * 8, load<f64>(bestScores + rank * 8 - 8));
          store<u32>(bestRows + rank * 4, load<u32>(bestRows + rank * 4 - 4));
        }
        store<f64>(bestScores + rank * 8, score);
        store<u32>(bestRows + rank * 4, row);
        if (found == k) floor = load<f64>(bestScores + k * 8 - 8);
      }
    }
  }
}
