import { PIECE_BYTES, type Compressed } from "./codec";

/** The most that one run takes, or gives. */
const RUN_BYTES = 129;

export function* packbitsChunks(input: Compressed): Generator<Uint8Array> {
  for (let offset = 0; offset < input.length;) {
    const bytes = input.read(offset, PIECE_BYTES + RUN_BYTES);
    const output = new Uint8Array(Math.min(PIECE_BYTES, bytes.length * 4) + RUN_BYTES);
    let [at, length] = [0, 0];
    while (at < Math.min(PIECE_BYTES, bytes.length) && length + RUN_BYTES <= output.length) {
      const header = bytes[at++];
      if (header === 128) continue;
      if (at + (header < 128 ? header : 0) >= bytes.length) throw new Error("a PackBits run is cut short");
      if (header > 128) output.fill(bytes[at++], length, (length += 257 - header));
      else for (const end = at + header; at <= end;) output[length++] = bytes[at++];
    }
    yield output.subarray(0, length);
    offset += at;
  }
}
