import { pipeline, Readable } from "node:stream";
import zlib from "node:zlib";
import { PIECE_BYTES, piecesOf, type Compressed } from "./codec";

export function inflateWhole(input: Uint8Array, size: number): Uint8Array {
  // One byte to spare saves zlib from allocating a second chunk only to find it empty.
  return zlib.inflateSync(input, { chunkSize: Math.max(size + 1, zlib.constants.Z_MIN_CHUNK), maxOutputLength: size });
}

export function inflateChunks(input: Compressed): AsyncIterable<Uint8Array> {
  // A failure reaches whoever iterates.
  return pipeline(Readable.from(piecesOf(input)), zlib.createInflate({ chunkSize: 16 * PIECE_BYTES }), () => {});
}
