// Sixteen sums in memory, each with its place in its last four bits, so that one minimum gives both sum and place.
const places = memory.data<u32>([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15], 16);

export class Keys {
  /** Turns sums into keys. A place whose entry in `ids` is −1 is unused, and gets the greatest key. */
  @inline static make(keys: usize, ids: usize): void {
    Keys.makeFour(keys, ids, 0);
    Keys.makeFour(keys, ids, 16);
    Keys.makeFour(keys, ids, 32);
    Keys.makeFour(keys, ids, 48);
  }

  /** The least key from `from` upwards; the greatest of all if there is none. */
  @inline static next(keys: usize, from: u32): u32 {
    // Lower keys wrap round to the top.
    const start = i32x4.splat(from);
    const ab = i32x4.min_u(i32x4.sub(v128.load(keys, 0), start), i32x4.sub(v128.load(keys, 16), start));
    const cd = i32x4.min_u(i32x4.sub(v128.load(keys, 32), start), i32x4.sub(v128.load(keys, 48), start));
    const four = i32x4.min_u(ab, cd);
    const two = i32x4.min_u(four, v128.shuffle<u32>(four, four, 2, 3, 0, 1));
    const key = from + i32x4.extract_lane(i32x4.min_u(two, v128.shuffle<u32>(two, two, 1, 0, 3, 2)), 0);
    return select(key, u32.MAX_VALUE, key >= from);
  }

  /** A bit for each place whose key is at most `limit`. */
  @inline static within(keys: usize, limit: u32): u32 {
    const limits = i32x4.splat(limit);
    const ab = i16x8.narrow_i32x4_s(i32x4.le_u(v128.load(keys, 0), limits), i32x4.le_u(v128.load(keys, 16), limits));
    const cd = i16x8.narrow_i32x4_s(i32x4.le_u(v128.load(keys, 32), limits), i32x4.le_u(v128.load(keys, 48), limits));
    return i8x16.bitmask(i8x16.narrow_i16x8_s(ab, cd));
  }

  @inline private static makeFour(keys: usize, ids: usize, at: usize): void {
    const sums = i32x4.shl(i32x4.shr_u(v128.load(keys + at), 4), 4);
    v128.store(keys + at, v128.or(v128.or(sums, v128.load(places + at)), i32x4.shr_s(v128.load(ids + at), 31)));
  }
}
