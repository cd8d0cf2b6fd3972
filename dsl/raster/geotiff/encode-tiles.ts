import zlib from "node:zlib";
import { DataError } from "../../common/errors";
import { quote } from "../../common/wording";
import { isFloat, SAMPLE_ARRAYS, type Band, type SampleArray } from "../band";
import type { Window } from "../grid";
import { recyclePixels } from "../recipe/spare-pixels";
import { copyOverlap, WINDOW_SIDE } from "../windows";
import { deflateWords } from "./codecs/deflate-words";
import type { Storage } from "./storage";

const scratch: Partial<Record<Storage["type"], SampleArray>> = {};

/** Copies whole numbers into a tile. Gives the first that the tile cannot hold, if any. */
function copyWholeNumbers(values: Float64Array, width: number, tile: SampleArray, nodata: number): number | undefined {
  for (let from = 0, start = 0; from < values.length; start += WINDOW_SIDE)
    for (let to = start; to < start + width; to++) {
      const value = values[from++];
      tile[to] = value === value ? value : nodata;
      if (value === value && (tile[to] !== value || value === nodata)) return value;
    }
  return undefined;
}

/** A window as one compressed tile for each band. It uses up the arrays of `pixels`. */
export function encodeTiles(
  pixels: Float64Array[],
  window: Window,
  bands: readonly Band[],
  storage: Storage,
): Uint8Array[] {
  const { type, nodata } = storage;
  const tile = (scratch[type] ??= new SAMPLE_ARRAYS[type](WINDOW_SIDE ** 2));
  return pixels.map((values, band) => {
    if (values.length < tile.length) tile.fill(nodata);
    if (isFloat(type)) copyOverlap(values, window, tile, { ...window, width: WINDOW_SIDE, height: WINDOW_SIDE });
    else {
      const misfit = copyWholeNumbers(values, window.width, tile, nodata);
      if (misfit !== undefined)
        throw new DataError(`Band ${quote(bands[band].name)} holds ${misfit}, which cannot be stored as ${type}.`);
    }
    recyclePixels([values]);
    if (tile.BYTES_PER_ELEMENT >= 4) return deflateWords(tile, WINDOW_SIDE * tile.BYTES_PER_ELEMENT);
    return new Uint8Array(zlib.deflateSync(tile, { level: 1 }));
  });
}
