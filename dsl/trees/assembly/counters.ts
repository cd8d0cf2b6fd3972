// Counts the leaves that each training row shares with every query of a block at once.
//
// A training row's counter is a stack of sets: the ith holds bit i of each query's count. To add 1 for all the queries
// in a leaf takes the same few instructions however many they are.
import { bytesOfBitset, bytesOfRow } from "./leaf-rows";
import { SET_BYTES } from "./tables";

// An addition stops after the low bits, and leaves its carries in a set that lies before them. No query can carry twice
// in 16 additions, so the high bits are brought up to date only that often.
const LOW_BITS: u32 = 4;
const CARRY_PERIOD: u32 = 1 << LOW_BITS;
const BITS: u32 = SET_BYTES;

let rowCount: u32 = 0;
let counterBytes: u32 = 0;
let counters: u32 = 0;
/** For each row, how many sets its counter has taken. */
let additions: u32 = 0;

export function bitsOfCount(trees: u32): u32 {
  return 32 - clz(trees);
}

function bytesOfCounter(trees: u32): u32 {
  return BITS + max(bitsOfCount(trees), LOW_BITS) * SET_BYTES;
}

/** The bytes that `setUpCounters` needs. */
export function counterRoom(rows: u32, trees: u32): f64 {
  return <f64>rows * <f64>(bytesOfCounter(trees) + 4);
}

export function setUpCounters(room: u32, rows: u32, trees: u32): void {
  rowCount = rows;
  counterBytes = bytesOfCounter(trees);
  counters = room;
  additions = counters + rows * counterBytes;
  memory.fill(room, 0, <u32>counterRoom(rows, trees));
}

/** Adds 1 for a set of queries to the counter of each training row in a leaf. */
export function countLeaf(queries: u32, rows: u32, length: u32): void {
  if (length === bytesOfBitset(rowCount)) {
    for (let at: u32 = 0; at < length; at += 8)
      for (let bits = load<u64>(rows + at); bits; bits &= bits - 1) countRow(queries, at * 8 + <u32>ctz(bits));
    return;
  }
  const width = bytesOfRow(rowCount);
  for (const end = rows + length; rows < end; rows += width)
    inline.always(countRow(queries, width === 2 ? <u32>load<u16>(rows) : load<u32>(rows)));
}

function countRow(queries: u32, row: u32): void {
  const counter = counters + row * counterBytes;
  inline.always(addToLowBits(counter, v128.load(queries)));
  inline.always(addToLowBits(counter + 16, v128.load(queries, 16)));
  inline.always(addToLowBits(counter + 32, v128.load(queries, 32)));
  inline.always(addToLowBits(counter + 48, v128.load(queries, 48)));
  const taken = load<u32>(additions + row * 4) + 1;
  store<u32>(additions + row * 4, taken);
  if (taken % CARRY_PERIOD === 0) carryToHighBits(counter);
}

function addToLowBits(counter: u32, ones: v128): void {
  const twos = addToBit(counter + BITS, ones);
  const fours = addToBit(counter + BITS + SET_BYTES, twos);
  const eights = addToBit(counter + BITS + 2 * SET_BYTES, fours);
  v128.store(counter, v128.or(v128.load(counter), addToBit(counter + BITS + 3 * SET_BYTES, eights)));
}

/** Gives the carries. */
function addToBit(at: u32, added: v128): v128 {
  const old = v128.load(at);
  v128.store(at, v128.xor(old, added));
  return v128.and(old, added);
}

function carryToHighBits(counter: u32): void {
  for (let part = counter; part < counter + SET_BYTES; part += 16) {
    let carries = v128.load(part);
    v128.store(part, i64x2.splat(0));
    for (let at = part + BITS + LOW_BITS * SET_BYTES, end = part + counterBytes; at < end; at += SET_BYTES)
      carries = addToBit(at, carries);
  }
}

/** Brings a row's counter up to date, and gives the address of its lowest bit. */
export function finishCounter(row: u32): u32 {
  const counter = counters + row * counterBytes;
  carryToHighBits(counter);
  return counter + BITS;
}

export function isCounted(row: u32): bool {
  return load<u32>(additions + row * 4) !== 0;
}

export function clearCounter(row: u32): void {
  store<u32>(additions + row * 4, 0);
  memory.fill(counters + row * counterBytes, 0, counterBytes);
}
