import { SAMPLE_ARRAYS, type SampleArray } from "../band";
import { rowBytes, sampleTypeOf, type Image } from "./image";
import { SAMPLE_FORMAT } from "./tags";

/** Undoes differencing: adds to each sample of a row the one `stride` before it. */
function accumulate(samples: Uint8Array | Uint16Array | Uint32Array, rowLength: number, stride: number): void {
  for (let start = 0; start < samples.length; start += rowLength)
    for (let first = start, end = start + rowLength; first < start + stride; first++)
      for (let at = first, sum = 0; at < end; at += stride) samples[at] = sum = (sum + samples[at]) | 0;
}

/** As `accumulate`, for 64-bit samples held as pairs of words, low word first. */
function accumulatePairs(words: Uint32Array, rowLength: number, stride: number): void {
  for (let start = 0; start < words.length; start += 2 * rowLength)
    for (let at = start + 2 * stride; at < start + 2 * rowLength; at += 2) {
      const low = words[at] + words[at - 2 * stride];
      words[at] = low;
      words[at + 1] += words[at + 1 - 2 * stride] + (low > 0xffffffff ? 1 : 0);
    }
}

/** The floating-point predictor keeps a row's first bytes together, then its second bytes, and so on. */
function joinBytePlanes(bytes: Uint8Array, rowLength: number, size: number): void {
  const row = new Uint8Array(rowLength * size);
  for (let start = 0; start < bytes.length; start += row.length) {
    row.set(bytes.subarray(start, start + row.length));
    for (let plane = 0, from = 0; plane < size; plane++)
      for (let to = start + size - 1 - plane; to < start + row.length; to += size) bytes[to] = row[from++];
  }
}

function unpackBits(bytes: Uint8Array, rows: number, image: Image): SampleArray {
  const rowLength = image.blockWidth * image.stride;
  const samples = new SAMPLE_ARRAYS[sampleTypeOf(image)](rows * rowLength);
  for (let row = 0, to = 0; row < rows; row++)
    for (let bit = 0, start = row * rowBytes(image); to < (row + 1) * rowLength; to++) {
      let value = 0;
      for (const end = bit + image.bits; bit < end; bit++)
        value = (value << 1) | ((bytes[start + (bit >>> 3)] >> (7 - (bit & 7))) & 1);
      samples[to] = value;
    }
  return samples;
}

function halfToNumber(half: number): number {
  const [exponent, fraction] = [(half >> 10) & 31, half & 1023];
  const size =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : exponent
        ? (1024 + fraction) * 2 ** (exponent - 25)
        : fraction * 2 ** -24;
  return half & 0x8000 ? -size : size;
}

/** Turns decompressed rows, which it overwrites, into numbers. */
export function toSamples(decompressed: Uint8Array, rows: number, image: Image): SampleArray {
  const { bits, stride, predictor, format } = image;
  if (![8, 16, 32, 64].includes(bits)) return unpackBits(decompressed, rows, image);
  const [size, rowLength] = [bits / 8, image.blockWidth * stride];
  const count = rows * rowLength;
  const { buffer, byteOffset } = decompressed.byteOffset % size ? new Uint8Array(decompressed) : decompressed;
  const bytes = new Uint8Array(buffer, byteOffset, count * size);
  const words = (): Uint32Array => new Uint32Array(buffer, byteOffset, bytes.length / 4);
  const halves = (): Uint16Array => new Uint16Array(buffer, byteOffset, count);

  if (predictor === 3) {
    accumulate(bytes, rowLength * size, stride);
    joinBytePlanes(bytes, rowLength, size);
  } else if (!image.littleEndian && size > 1)
    Buffer.from(buffer, byteOffset, bytes.length)[`swap${bits as 16 | 32 | 64}`]();
  if (predictor === 2 && bits === 64) accumulatePairs(words(), rowLength, stride);
  else if (predictor === 2) accumulate(bits === 8 ? bytes : bits === 16 ? halves() : words(), rowLength, stride);

  if (format === SAMPLE_FORMAT.float && bits === 16) return new Float32Array(halves()).map(halfToNumber);
  if (format !== SAMPLE_FORMAT.float && bits === 64) {
    const pairs = words();
    const high = format === SAMPLE_FORMAT.signed ? new Int32Array(buffer, byteOffset, pairs.length) : pairs;
    return new Float64Array(count).map((_, at) => high[2 * at + 1] * 2 ** 32 + pairs[2 * at]);
  }
  return new SAMPLE_ARRAYS[sampleTypeOf(image)](buffer, byteOffset, count);
}
