/** Murmur3's finaliser: spreads nearby integers far apart. */
export function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/**
 * Seeded random numbers (the sfc32 generator). Each `stream` of a seed is independent of the others, so work that
 * takes one stream for each tree or window gives the same result on any number of threads.
 */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(seed: number, stream = 0) {
    this.state.set([scramble(Math.floor(seed / 2 ** 32) + 0x9e3779b9), scramble(seed | 0), scramble(~stream), 1]);
    for (let round = 0; round < 15; round++) this.next();
  }

  /** Uniform, from 0 up to but not including 1. */
  next(): number {
    const { state } = this;
    const sum = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return (sum >>> 0) / 2 ** 32;
  }

  /** A whole number from 0 to `count` − 1. */
  below(count: number): number {
    // One draw has 32 bits: too few to be even over the cells of a large raster.
    const uniform = count > 2 ** 20 ? this.next() + Math.floor(this.next() * 2 ** 21) / 2 ** 53 : this.next();
    return Math.floor(uniform * count);
  }

  /** Standard normal. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  /** Shuffles in place. */
  shuffle<List extends { length: number; [index: number]: unknown }>(list: List): List {
    for (let last = list.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const kept = list[last];
      list[last] = list[other];
      list[other] = kept;
    }
    return list;
  }
}
