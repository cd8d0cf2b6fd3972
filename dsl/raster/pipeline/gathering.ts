import type { Band } from "../band";
import { encodeTiles } from "../geotiff/encode-tiles";
import type { Storage } from "../geotiff/storage";
import type { Window } from "../grid";
import type { Reader } from "../recipe/recipe";
import { recyclePixels } from "../recipe/spare-pixels";
import type { WindowResult } from "./messages";

/** Boils a window down to a few arrays, on the thread that computes it. It must neither change nor keep the pixels. */
export type Gather = (window: Window, read: () => Promise<Float64Array[]>) => Promise<Float64Array[]>;

/** A function that is the export `name` of `file`, with plain data to call it with, as a worker thread can be sent it. */
export interface PortableCall {
  file: string;
  name: string;
  params: unknown;
  /** For a `Gather`: microseconds for each pixel of each band, if that is not about as long as encoding takes. */
  cost?: number;
}

export function makeCall<Result>({ file, name, params }: PortableCall): Result {
  return (require(file)[name] as (params: unknown) => Result)(params);
}

/** How the tiles of a pass are stored: all alike or, if they go to several files, band by band. */
export type Storages = Storage | Storage[];

function tilesOf(pixels: Float64Array[], window: Window, bands: readonly Band[], storage: Storages): Uint8Array[] {
  if (!Array.isArray(storage)) return encodeTiles(pixels, window, bands, storage);
  return pixels.flatMap((values, band) => encodeTiles([values], window, [bands[band]], storage[band]));
}

/** What a pass wants of a window: its pixels, or else its encoded tiles, what is gathered from it, or both. */
export async function windowOutput(
  window: Window,
  read: Reader["read"],
  bands: readonly Band[],
  storage: Storages | undefined,
  gather: Gather | undefined,
): Promise<Omit<WindowResult, "tallies">> {
  let reading: Promise<Float64Array[]> | undefined;
  const readOnce = (): Promise<Float64Array[]> => (reading ??= read(window));
  const gathered = await gather?.(window, readOnce);
  if (storage) return { bands: tilesOf(await readOnce(), window, bands, storage), gathered };
  if (!gather) return { bands: await readOnce() };
  recyclePixels((await reading) ?? []);
  return { bands: [], gathered };
}
