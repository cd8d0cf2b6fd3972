// The index from leaves to training rows, and the search through it.
//
// A tree's directory holds the address of each node's rows, which end where the next node's begin. A leaf's rows are a
// list or, where that would take no less room, a bitset: so their length tells which. Weights are whole numbers, so a
// row's score, the sum of the weights of the leaves that it shares with the query, is exact in any order.
import { bitsetRoom, countBitset, scoreBitsets, setUpBitsets, weighBitsets } from "./bitsets";

/** The spans (from, to) of eight queries in one tree fill a cache line. */
const LINE: u32 = 64;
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
  memory.fill(scores, 0, pending - scores);
  setUpBitsets(pending + PENDING_BYTES + bitsetBytes + 32, bitsetBytes, scores);
}

/** Files the training rows of one tree, from their leaves. Gives the bytes used: at most 4 · (size + 2 + rows). */
export function fileTree(leaves: u32, size: u32, directory: u32): u32 {
  const end = leaves + rowCount * 4,
    width = rowBytes,
    large = bitsetBytes;
  memory.fill(directory, 0, (size + 2) * 4);
  for (let at = leaves; at < end; at += 4) {
    const entry = directory + load<u32>(at) * 4;
    store<u32>(entry, load<u32>(entry) + width);
  }
  // A list's entry starts at its end and falls as it is filled. A bitset's is marked by being odd.
  let free = directory + (size + 2) * 4;
  for (let entry = directory, last = free; entry < last; entry += 4) {
    const length = load<u32>(entry);
    if (length >= large) memory.fill(free, 0, large);
    store<u32>(entry, free + (length >= large ? 1 : length));
    free += min(length, large);
  }
  for (let row = rowCount; row--;) {
    const entry = directory + load<u32>(leaves + row * 4) * 4;
    const at = load<u32>(entry);
    if (at & 1) {
      const byte = at - 1 + (row >> 3);
      store<u8>(byte, (<u32>load<u8>(byte)) | (1 << (row & 7)));
    } else {
      store<u32>(entry, at - width);
      if (width == 2) store<u16>(at - 2, row);
      else store<u32>(at - 4, row);
    }
  }
  for (let node: u32 = 0; node < size; node++) store<u32>(directory + node * 4, load<u32>(directory + node * 4) & ~1);
  return free - directory;
}

/** Notes the span of each query's leaf in one tree. The node just past the tree's last has no rows. */
export function noteSpans(leaves: u32, count: u32, directory: u32, spans: u32, tree: u32, treeCount: u32): void {
  for (let query: u32 = 0; query < count; query++)
    store<u64>(spanOf(spans, query, treeCount) + tree * LINE, load<u64>(directory + load<u32>(leaves + query * 4) * 4));
}

function spanOf(spans: u32, query: u32, treeCount: u32): u32 {
  return spans + (query / 8) * treeCount * LINE + (query % 8) * 8;
}

/** Scores every training row for one query. `runs` holds pairs of floats: a number of trees, and the weight of each. */
export function scoreRows(spans: u32, query: u32, treeCount: u32, runs: u32): void {
  const large = bitsetBytes,
    start = pending;
  let span = spanOf(spans, query, treeCount);
  for (const last = span + treeCount * LINE; span < last; runs += 16) {
    const weight = load<f64>(runs, 8);
    let end = start;
    for (const stop = span + <u32>load<f64>(runs) * LINE; span < stop; span += LINE) {
      const from = load<u32>(span);
      const length = load<u32>(span, 4) - from;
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

/** Writes the k best rows and their scores, best first and earlier rows first among equals. Clears the scores. */
export function takeBest(k: u32, bestRows: u32, bestScores: u32): void {
  const base = scores,
    count = rowCount,
    zero = f64x2.splat(0);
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
    v128.store(at, zero);
    v128.store(at, zero, 16);
    v128.store(at, zero, 32);
    v128.store(at, zero, 48);
  }
}
