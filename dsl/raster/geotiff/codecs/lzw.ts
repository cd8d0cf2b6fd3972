import type { Compressed } from "./codec";

const [CLEAR, END, FIRST_ENTRY, TABLE_SIZE] = [256, 257, 258, 5120];

/** A run is the codes between two clearings of the table. These bound its input and its output. */
const [RUN_INPUT, RUN_OUTPUT] = [(TABLE_SIZE * 12) / 8, TABLE_SIZE ** 2 / 2];

/** Where each code's string was written. An entry of the table is one such string and the byte after it. */
const starts = new Int32Array(TABLE_SIZE);
let scratch: Uint8Array | undefined;

function decodeRun(input: Uint8Array, bit: number, output: Uint8Array): { bit: number; length: number; last: boolean } {
  let length = 0;
  for (let count = 0; count < TABLE_SIZE - FIRST_ENTRY; count++) {
    const width = count < 254 ? 9 : count < 766 ? 10 : count < 1790 ? 11 : 12;
    if (bit + width > input.length * 8) return { bit, length, last: true };
    const at = bit >> 3;
    const bytes = (input[at] << 16) | (input[at + 1] << 8) | (at + 2 < input.length ? input[at + 2] : 0);
    const code = (bytes >> (24 - (bit & 7) - width)) & ((1 << width) - 1);
    bit += width;
    starts[count] = length;
    if (code < CLEAR) output[length++] = code;
    else if (code <= END) return { bit, length, last: code === END };
    else if (code - FIRST_ENTRY >= count) break;
    else
      for (let from = starts[code - FIRST_ENTRY], end = starts[code - FIRST_ENTRY + 1]; from <= end; from++)
        output[length++] = output[from];
  }
  throw new Error("an LZW code is out of range");
}

/** TIFF's LZW. It is ours because the geotiff package's is many times slower and cannot stream. */
export function* lzwChunks(input: Compressed): Generator<Uint8Array> {
  scratch ??= new Uint8Array(RUN_OUTPUT);
  for (let offset = 0, bit = 0; ;) {
    const run = decodeRun(input.read(offset, RUN_INPUT), bit, scratch);
    if (run.length) yield scratch.slice(0, run.length);
    if (run.last) return;
    [offset, bit] = [offset + (run.bit >> 3), run.bit & 7];
  }
}
