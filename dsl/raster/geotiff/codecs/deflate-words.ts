// A Deflate (RFC 1950 and 1951) encoder for samples of 4 or 8 bytes. It seeks repeats word by word, where zlib goes
// byte by byte, and so is two to four times as fast as zlib's fastest level for files of much the same size.
import { instantiate, type WasmMemory } from "../../../common/wasm";
import { huffmanCode } from "./huffman";

/** The exports of ../../assembly. */
interface Loops extends Record<"CODES" | "COUNTS" | "OUTPUT" | "WORDS", { value: number }> {
  tokenize(words: number, rowLength: number): void;
  put(bits: number, length: number): void;
  finish(): number;
}

/** Enough for all in ../../assembly/memory.ts. */
const PAGES = 33;
const [LITERAL_SYMBOLS, DISTANCE_SYMBOLS] = [286, 30];
const LENGTH_CODE_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

let instance: { exports: Loops; memory: WasmMemory } | undefined;

function putHeader({ put }: Loops, codes: Uint32Array): void {
  const counts = new Uint32Array(LENGTH_CODE_ORDER.length);
  for (const code of codes) counts[code & 255]++;
  const lengthCodes = huffmanCode(counts, 7);
  put(0x0178, 16);
  // The last block, with codes of its own.
  put(0b101, 3);
  put(LITERAL_SYMBOLS - 257, 5);
  put(DISTANCE_SYMBOLS - 1, 5);
  put(LENGTH_CODE_ORDER.length - 4, 4);
  for (const symbol of LENGTH_CODE_ORDER) put(lengthCodes[symbol] & 255, 3);
  for (const code of codes) put(lengthCodes[code & 255] >> 8, lengthCodes[code & 255] & 255);
}

/** Compresses up to a tile of float64, in rows of `rowBytes`, into a zlib stream. */
export function deflateWords(samples: ArrayBufferView, rowBytes: number): Uint8Array {
  instance ??= instantiate<Loops>("raster", PAGES);
  const [loops, buffer] = [instance.exports, instance.memory.buffer];
  new Uint8Array(buffer, loops.WORDS.value).set(new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
  loops.tokenize(samples.byteLength / 4, rowBytes / 4);
  const [counts, codes] = [loops.COUNTS, loops.CODES].map(
    ({ value }) => new Uint32Array(buffer, value, LITERAL_SYMBOLS + DISTANCE_SYMBOLS),
  );
  codes.set(huffmanCode(counts.subarray(0, LITERAL_SYMBOLS), 15));
  codes.set(huffmanCode(counts.subarray(LITERAL_SYMBOLS), 15), LITERAL_SYMBOLS);
  putHeader(loops, codes);
  return new Uint8Array(buffer, loops.OUTPUT.value, loops.finish()).slice();
}
