// Adds a weight to the score of every row in a bitset, for many bitsets, without visiting the rows of each.
//
// Bitsets of one weight go through carry-save adders: three at one level become their sum at that level and their
// carry at the next, which counts double. What remains is added eight bitsets at a time: a row's eight bits pick its
// total from a table.

const LEVELS: u32 = 32;
const BATCH: u32 = 8;

let bytes: u32 = 0;
let scores: u32 = 0;
/** For each level: how many bitsets wait there (up to three), and their addresses. */
let levels: u32 = 0;
/** Room for three bitsets at each level. */
let slots: u32 = 0;
let batch: u32 = 0;
let batchSize: u32 = 0;
/** The sum of the batch's weights for each pattern of bits. */
let totals: u32 = 0;
/** Each byte with its bits spread over eight bytes. */
let spread: u32 = 0;

export function addRow(set: u32, row: u32): void {
  store<u8>(set + (row >> 3), (<u32>load<u8>(set + (row >> 3))) | (1 << (row & 7)));
}

export function bitsetRoom(bitsetBytes: u32): u32 {
  return LEVELS * 16 + 2 * 256 * 8 + (3 * LEVELS + BATCH) * bitsetBytes;
}

/** The room must be all zeros. */
export function setUpBitsets(room: u32, bitsetBytes: u32, scoresAt: u32): void {
  bytes = bitsetBytes;
  scores = scoresAt;
  levels = room;
  totals = levels + LEVELS * 16;
  spread = totals + 256 * 8;
  batch = spread + 256 * 8;
  slots = batch + BATCH * bytes;
  for (let bit: u32 = 0; bit < 256 * 8; bit++) store<u8>(spread + bit, ((bit >> 3) >> (bit & 7)) & 1);
}

export function countBitset(bitset: u32): void {
  for (let level = levels, own = slots; ; level += 16, own += 3 * bytes) {
    const waiting = load<u32>(level);
    if (waiting < 2) {
      store<u32>(level + waiting * 4, bitset, 4);
      store<u32>(level, waiting + 1);
      return;
    }
    const first = load<u32>(level, 4);
    const second = load<u32>(level, 8);
    const carry = own + (3 + load<u32>(level, 16)) * bytes;
    for (let i: u32 = 0, end = bytes; i < end; i += 16) {
      const a = v128.load(first + i);
      const c = v128.load(bitset + i);
      const differ = v128.xor(a, v128.load(second + i));
      v128.store(own + i, v128.xor(differ, c));
      v128.store(carry + i, v128.bitselect(c, a, differ));
    }
    store<u32>(level, 1);
    store<u32>(level, own, 4);
    bitset = carry;
  }
}

/** Gives the bitsets counted since the last call their weight. */
export function weighBitsets(weight: f64): void {
  for (let level = levels; load<u32>(level); level += 16, weight *= 2) {
    for (let i = load<u32>(level); i > 0; i--) {
      memory.copy(batch + batchSize * bytes, load<u32>(level + i * 4), bytes);
      const known = (<u32>8) << batchSize;
      for (let at: u32 = 0; at < known; at += 8) store<f64>(totals + known + at, load<f64>(totals + at) + weight);
      if (++batchSize === BATCH) scoreBitsets();
    }
    store<u32>(level, 0);
  }
}

/** Adds the bitsets that have been weighed to the scores. */
export function scoreBitsets(): void {
  const size = batchSize,
    stride = bytes,
    table = totals,
    bits = spread;
  if (!size) return;
  for (let at = batch, end = at + stride, score = scores; at < end; at++, score += 64) {
    let patterns: u64 = 0;
    for (let from = at + size * stride; from > at;) {
      from -= stride;
      patterns = 2 * patterns + load<u64>(bits + <u32>load<u8>(from) * 8);
    }
    addPair(score, table, <u32>patterns);
    addPair(score + 16, table, <u32>(patterns >> 16));
    addPair(score + 32, table, <u32>(patterns >> 32));
    addPair(score + 48, table, <u32>(patterns >> 48));
  }
  batchSize = 0;
}

function addPair(score: u32, table: u32, patterns: u32): void {
  const low = v128.load64_zero(table + (patterns & 255) * 8);
  const both = v128.load64_lane(table + ((patterns >> 8) & 255) * 8, low, 1);
  v128.store(score, f64x2.add(v128.load(score), both));
}
