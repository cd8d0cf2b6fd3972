import type { Image } from "../image";

/** The compressed bytes of one block. */
export interface Compressed {
  readonly length: number;
  /** Gives fewer bytes at the end. */
  read(offset: number, length: number): Uint8Array;
}

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export interface Codec {
  /** Decompresses a block. `size` is that of a full one. */
  whole(input: Uint8Array, size: number, image: Image): Uint8Array | Promise<Uint8Array>;
  /** Decompresses a block too large to hold, piece by piece. */
  stream?(input: Compressed): Chunks;
}

export const PIECE_BYTES = 2 ** 16;

export function* piecesOf(input: Compressed): Generator<Uint8Array> {
  for (let offset = 0; offset < input.length; offset += PIECE_BYTES) yield input.read(offset, PIECE_BYTES);
}

/** Decompresses bytes that are in memory, up to `size` of them. */
export async function gather(
  stream: (input: Compressed) => Chunks,
  input: Uint8Array,
  size: number,
): Promise<Uint8Array> {
  const output = new Uint8Array(size);
  let filled = 0;
  for await (const chunk of stream({ length: input.length, read: (at, length) => input.subarray(at, at + length) })) {
    if (filled + chunk.length > size) throw new Error("a block holds more pixels than it should");
    output.set(chunk, filled);
    filled += chunk.length;
  }
  return output.subarray(0, filled);
}
