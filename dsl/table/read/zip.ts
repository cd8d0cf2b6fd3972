import { isUtf8 } from "node:buffer";
import { inflateRawSync } from "node:zlib";
import { decodeBytes } from "./decode";

export interface ZipEntry {
  name: string;
  /** Its contents, or `undefined` if they pass `room` bytes: a small archive can hold gigabytes and misstate its sizes. */
  unpack(room: number): Buffer | undefined;
  /** The CRC-32 that they should have. */
  checksum: number;
}

const [STORED, DEFLATED] = [0, 8];
const EXTRA = { zip64: 0x0001, unicodeName: 0x7075 };
/** Stands for a number that is in the entry's Zip64 field. */
const IN_ZIP64 = 0xffffffff;

const longAt = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

function extraField(extras: Buffer, id: number): Buffer {
  for (let at = 0; at + 4 <= extras.length; at += 4 + extras.readUInt16LE(at + 2))
    if (extras.readUInt16LE(at) === id) return extras.subarray(at + 4, at + 4 + extras.readUInt16LE(at + 2));
  return Buffer.alloc(0);
}

/** The format's own code page, 437, has a character for every byte, so it keeps different names apart. */
function nameOf(stored: Buffer, extras: Buffer, encoding = "cp437"): string {
  const unicode = extraField(extras, EXTRA.unicodeName).subarray(5);
  const utf8 = [stored, unicode].find((name) => name.length && isUtf8(name));
  if (utf8) return utf8.toString();
  const name = decodeBytes(stored, encoding);
  return name.includes("\uFFFD") ? decodeBytes(stored, "cp437") : name;
}

function directoryOf(bytes: Buffer): { start: number; count: number } {
  const end = bytes.lastIndexOf("PK\x05\x06", undefined, "latin1");
  if (end < 0) throw new Error("its end is missing");
  if (end < 20 || bytes.toString("latin1", end - 20, end - 16) !== "PK\x06\x07")
    return { start: bytes.readUInt32LE(end + 16), count: bytes.readUInt16LE(end + 8) };
  const end64 = longAt(bytes, end - 12);
  return { start: longAt(bytes, end64 + 48), count: longAt(bytes, end64 + 32) };
}

/**
 * The files of a zip archive. `encoding` is for names that are not UTF-8. What is wrong with the archive is thrown as a
 * plain error, for the caller to word.
 */
export function zipEntries(bytes: Buffer, encoding?: string): ZipEntry[] {
  const { start, count } = directoryOf(bytes);
  if (start + 46 * count > bytes.length) throw new RangeError();
  let next = start;
  return Array.from({ length: count }, () => {
    const entry = next;
    const nameEnd = entry + 46 + bytes.readUInt16LE(entry + 28);
    const extras = bytes.subarray(nameEnd, nameEnd + bytes.readUInt16LE(entry + 30));
    next = nameEnd + extras.length + bytes.readUInt16LE(entry + 32);
    const unpack = (room: number): Buffer | undefined => {
      let longs = 0;
      const [size, , local] = [24, 20, 42]
        .map((at) => bytes.readUInt32LE(entry + at))
        .map((value) => (value === IN_ZIP64 ? longAt(extraField(extras, EXTRA.zip64), 8 * longs++) : value));
      const method = bytes.readUInt16LE(entry + 10);
      const packed = bytes.subarray(local + 30 + bytes.readUInt16LE(local + 26) + bytes.readUInt16LE(local + 28));
      if (bytes.readUInt16LE(entry + 8) & 1) throw new Error("it has a password");
      if (method === STORED) return size > room ? undefined : packed.subarray(0, size);
      if (method !== DEFLATED) throw new Error("its compression is not Deflate");
      try {
        return inflateRawSync(packed, { maxOutputLength: Math.max(1, room) });
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") return undefined;
        throw error;
      }
    };
    const name = nameOf(bytes.subarray(entry + 46, nameEnd), extras, encoding);
    return { name, unpack, checksum: bytes.readUInt32LE(entry + 16) };
  });
}
