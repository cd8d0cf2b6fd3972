import fs from "node:fs/promises";
import { FileError } from "../common/errors";
import { fileError } from "./file-error";

const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20).toLocaleString("en")} MB`;

/** A file's bytes. One of more than `limit` bytes is refused unread. */
export async function readWholeFile(file: string, limit: number): Promise<Buffer> {
  try {
    const status = await fs.stat(file);
    if (!status.isFile() && !status.isDirectory())
      throw new FileError(`Cannot read "${file}": it is not an ordinary file.`);
    if (status.isFile() && status.size > limit)
      throw new FileError(
        `Cannot read "${file}": it has ${megabytes(status.size)}, and the limit is ${megabytes(limit)}.`,
      );
    return await fs.readFile(file);
  } catch (error) {
    throw fileError(error, file, "read");
  }
}
