import fs from "node:fs";
import { fileError } from "./file-error";

/** A file's first and last `length` bytes, or all of a shorter one. Empty if it is not an ordinary file. */
export function endsOf(file: string, length: number): Buffer {
  const status = fs.existsSync(file) ? fs.statSync(file) : undefined;
  if (!status?.isFile()) return Buffer.alloc(0);
  let descriptor: number | undefined;
  try {
    if (status.size <= 2 * length) return fs.readFileSync(file);
    const bytes = Buffer.alloc(2 * length);
    descriptor = fs.openSync(file, "r");
    fs.readSync(descriptor, bytes, 0, length, 0);
    fs.readSync(descriptor, bytes, length, length, status.size - length);
    return bytes;
  } catch (error) {
    throw fileError(error, file, "read");
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
