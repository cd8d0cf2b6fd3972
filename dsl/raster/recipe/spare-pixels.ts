// Fresh memory costs more than most arithmetic on it, so each thread reuses the arrays of whole windows.
import { WINDOW_SIDE } from "../windows";

const LENGTH = WINDOW_SIDE ** 2;
const MOST_SPARES = 64;

const spares: Float64Array[] = [];

/** An array that may hold anything, so every value must be set. */
export function takePixels(count: number): Float64Array {
  return (count === LENGTH && spares.pop()) || new Float64Array(count);
}

/** Gives up arrays that nothing will use again. Leaving this out only costs time. */
export function recyclePixels(arrays: readonly Float64Array[]): void {
  for (const array of arrays) {
    const suits = array.length === LENGTH && array.buffer.byteLength === array.byteLength;
    if (suits && spares.length < MOST_SPARES && !spares.includes(array)) spares.push(array);
  }
}
