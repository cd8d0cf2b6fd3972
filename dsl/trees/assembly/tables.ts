// Tells which rows of a block take the first child of any split, as a set with a bit for each row.
import { addRow } from "./bitsets";
import { sortFloats } from "./sort";

export const BLOCK_ROWS: u32 = 512;
export const SET_BYTES: u32 = BLOCK_ROWS / 8;

// A predictor's table: its distinct values in the block, rising and then padded with infinity, and a set for each
// count of them. For a number, set i holds the rows with one of the first i values. For a category, only the ith.
// To spare most searches, the values' range is cut into equal bins, and a guide tells where each bin's values begin.
const BINS: u32 = 1024;
const BINS_A_UNIT: u32 = BLOCK_ROWS * 8 + 8;
const GUIDE: u32 = BLOCK_ROWS * 8 + 64;
const SETS: u32 = GUIDE + BINS * 2;
export const TABLE_BYTES: u32 = SETS + (BLOCK_ROWS + 1) * SET_BYTES;

/** Makes one predictor's table from its values in the block. `spare` has room for twice as many. */
export function fillTable(table: u32, isCategory: bool, values: u32, count: u32, spare: u32): void {
  memory.copy(spare, values, count * 8);
  const sorted = sortFloats(spare, spare + count * 8, count);
  let distinct: u32 = 0;
  let last: f64 = NaN;
  for (let i: u32 = 0; i < count; i++) {
    const value = load<f64>(sorted + i * 8);
    store<f64>(table + distinct * 8, value);
    distinct += <u32>(value !== last);
    last = value;
  }
  for (let i = distinct; i <= BLOCK_ROWS; i++) store<f64>(table + i * 8, Infinity);
  fillGuide(table, distinct);

  const setBytes = (distinct + 1) * SET_BYTES;
  memory.fill(table + SETS, 0, setBytes);
  for (let row: u32 = 0; row < count; row++) addRow(inline.always(setUpTo(table, load<f64>(values + row * 8))), row);
  if (isCategory) return;
  for (let at = table + SETS + SET_BYTES; at < table + SETS + setBytes; at += 16)
    v128.store(at, v128.or(v128.load(at), v128.load(at - SET_BYTES)));
}

function fillGuide(table: u32, distinct: u32): void {
  store<f64>(table, <f64>(BINS - 2) / (load<f64>(table + distinct * 8 - 8) - load<f64>(table)), BINS_A_UNIT);
  memory.fill(table + GUIDE, 0, BINS * 2);
  for (let at: u32 = 0; at < distinct * 8; at += 8) {
    const bin = table + inline.always(binOf(table, load<f64>(table + at))) * 2;
    store<u16>(bin, load<u16>(bin, GUIDE) + 8, GUIDE);
  }
  for (let bin = table, start: u32 = 0; bin < table + BINS * 2; bin += 2) {
    const length = <u32>load<u16>(bin, GUIDE);
    store<u16>(bin, start, GUIDE);
    start += length;
  }
}

/** It never falls as the value rises, even if the range is 0 or overflows: `pmax` turns NaN to 0. */
function binOf(table: u32, value: f64): u32 {
  const place = f64x2.splat((value - load<f64>(table)) * load<f64>(table, BINS_A_UNIT));
  const within = f64x2.pmin(f64x2.pmax(f64x2.splat(0), place), f64x2.splat(BINS - 1));
  // Adding 2⁵² leaves the nearest whole number in the low bits.
  return <u32>reinterpret<u64>(f64x2.extract_lane(within, 0) + 4503599627370496.0);
}

/** The set that goes with the greatest value at or below `limit`. */
export function setUpTo(table: u32, limit: f64): u32 {
  let at = table + <u32>load<u16>(table + inline.always(binOf(table, limit)) * 2, GUIDE);
  at += <u32>(load<f64>(at) <= limit) * 8;
  at += <u32>(load<f64>(at) <= limit) * 8;
  if (load<f64>(at) <= limit) {
    at = table;
    for (let step = BLOCK_ROWS * 4; step >= 8; step >>= 1) at += step & -(<i32>(load<f64>(at + step) <= limit));
    at += 8;
  }
  return table + SETS + (at - table) * (SET_BYTES / 8);
}

/** Gathers in `into` the rows whose level is in a subset. */
export function setOfLevels(table: u32, subset: u32, into: u32): u32 {
  for (let i: u32 = 0; i < SET_BYTES; i += 16) v128.store(into + i, i64x2.splat(0));
  for (let at = table, left = load<u32>(subset); left; left--) {
    const level = <f64>load<i32>((subset += 4));
    while (load<f64>(at) < level) at += 8;
    if (load<f64>(at) !== level) continue;
    const set = table + SETS + SET_BYTES + (at - table) * (SET_BYTES / 8);
    for (let i: u32 = 0; i < SET_BYTES; i += 16) v128.store(into + i, v128.or(v128.load(into + i), v128.load(set + i)));
  }
  return into;
}
