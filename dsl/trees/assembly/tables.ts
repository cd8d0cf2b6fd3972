// Tells which rows of a block take the first child of any split, as a set with a bit for each row.
import { addRow } from "./bitsets";
import { sortFloats } from "./sort";

export const BLOCK_ROWS: u32 = 512;
export const SET_BYTES: u32 = BLOCK_ROWS / 8;

// A predictor's table: its distinct values in the block, rising and then padded with infinity, and a set for each
// count of them. For a number, set i holds the rows with one of the first i values. For a category, only the ith.
const SETS: u32 = BLOCK_ROWS * 8 + 64;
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

  const setBytes = (distinct + 1) * SET_BYTES;
  memory.fill(table + SETS, 0, setBytes);
  for (let row: u32 = 0; row < count; row++) addRow(setUpTo(table, load<f64>(values + row * 8)), row);
  if (isCategory) return;
  for (let at = table + SETS + SET_BYTES; at < table + SETS + setBytes; at += 16)
    v128.store(at, v128.or(v128.load(at), v128.load(at - SET_BYTES)));
}

/** The set that goes with the greatest value at or below `limit`: a binary search with no branch. */
export function setUpTo(table: u32, limit: f64): u32 {
  let at = table;
  at += (<u32>(load<f64>(at, 2040) <= limit)) << 11;
  at += (<u32>(load<f64>(at, 1016) <= limit)) << 10;
  at += (<u32>(load<f64>(at, 504) <= limit)) << 9;
  at += (<u32>(load<f64>(at, 248) <= limit)) << 8;
  at += (<u32>(load<f64>(at, 120) <= limit)) << 7;
  at += (<u32>(load<f64>(at, 56) <= limit)) << 6;
  at += (<u32>(load<f64>(at, 24) <= limit)) << 5;
  at += (<u32>(load<f64>(at, 8) <= limit)) << 4;
  at += (<u32>(load<f64>(at) <= limit)) << 3;
  at += (<u32>(load<f64>(at) <= limit)) << 3;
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
