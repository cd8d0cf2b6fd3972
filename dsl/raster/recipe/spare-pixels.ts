// Fresh memory costs more than most arithmetic on it, so each thread reuses the arrays of whole windows.
import { release } from "../release";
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
    if (array.buffer.byteLength !== array.byteLength || spares.includes(array)) continue;
    if (array.length === LENGTH && spares.length < MOST_SPARES) spares.push(array);
    else release(array);
  }
}
