import { promisify } from "node:util";
import zlib from "node:zlib";

// A model file is the line "standin model <version>", then one gzip stream of: the JSON's length in bytes (uint32), the
// JSON, and the typed arrays that it refers to, each starting at a multiple of 8. All of it is little-endian.

/** The latest. Version 2 only adds to version 1. Version 3 has the same shape: see `migrate-logic.ts`. */
export const FORMAT_VERSION = 3;

/** Of the file, and of what it unpacks to. */
export const MOST_BYTES = 2 ** 31 - 1;

const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array };
type ArrayName = keyof typeof ARRAYS;

const aligned = (offset: number): number => Math.ceil(offset / 8) * 8;

/** Packs JSON values, numbers that JSON lacks, and typed arrays. */
export async function pack(contents: unknown, version = FORMAT_VERSION): Promise<Buffer> {
  const blocks: Uint8Array[] = [];
  let size = 0;
  const json = JSON.stringify(contents, (_, value: unknown) => {
    if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) };
    if (!ArrayBuffer.isView(value)) return value;
    const array = value as Float64Array;
    const reference = { $array: array[Symbol.toStringTag], offset: size, length: array.length };
    blocks.push(
      new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
      new Uint8Array(aligned(array.byteLength) - array.byteLength),
    );
    size += aligned(array.byteLength);
    return reference;
  });
  const length = Buffer.byteLength(json);
  const head = Buffer.alloc(aligned(4 + length));
  if (head.length + size > MOST_BYTES) throw new RangeError("it would pass the limit of 2 GB. Use fewer trees");
  head.writeUInt32LE(length);
  head.write(json, 4);
  const packed = await promisify(zlib.gzip)(Buffer.concat([head, ...blocks]), { level: 1 });
  return Buffer.concat([Buffer.from(`standin model ${version}\n`), packed]);
}

/** The format version that a file declares, if it is a model file at all. */
export function versionOf(file: Buffer): number | undefined {
  const declared = /^standin model (\d{1,6})\n/.exec(file.toString("latin1", 0, 32));
  return declared ? Number(declared[1]) : undefined;
}

/** Reverses `pack`. The arrays lie in shared memory, so that worker threads need no copy. Throws if the file is damaged. */
export async function unpack(file: Buffer): Promise<unknown> {
  const bytes = await promisify(zlib.gunzip)(file.subarray(file.indexOf("\n") + 1), { maxOutputLength: MOST_BYTES });
  const end = 4 + bytes.readUInt32LE();
  const arrays = new SharedArrayBuffer(bytes.length - aligned(end));
  bytes.copy(new Uint8Array(arrays), 0, aligned(end));
  return JSON.parse(bytes.toString("utf8", 4, end), (_, value: Record<string, unknown> | null) => {
    if (typeof value?.$number === "string") return Number(value.$number);
    if (typeof value?.$array !== "string") return value;
    if (!Object.hasOwn(ARRAYS, value.$array)) throw new TypeError("unknown kind of array");
    return new ARRAYS[value.$array as ArrayName](arrays, value.offset as number, value.length as number);
  });
}
