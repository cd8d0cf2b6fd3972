import fs from "node:fs";

/** A file's first and last `length` bytes, or all of a shorter one. Empty if it is not an ordinary file. */
export function endsOf(file: string, length: number): Buffer {
  const status = fs.statSync(file, { throwIfNoEntry: false });
  if (!status?.isFile()) return Buffer.alloc(0);
  if (status.size <= 2 * length) return fs.readFileSync(file);
  const [bytes, descriptor] = [Buffer.alloc(2 * length), fs.openSync(file, "r")];
  try {
    fs.readSync(descriptor, bytes, 0, length, 0);
    fs.readSync(descriptor, bytes, length, length, status.size - length);
    return bytes;
  } finally {
    fs.closeSync(descriptor);
  }
}
