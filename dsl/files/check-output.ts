import fs from "node:fs/promises";
import path from "node:path";
import { FileError } from "../common/errors";
import { URL_START, withoutSecrets } from "../common/secrets";
import { fileError } from "./file-error";
import { ownerTag, removeWorkingFile } from "./owner";

/** By identity, so that links and other spellings of a path are seen through. */
export async function isSameFile(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([a, b].map((file) => fs.stat(file, { bigint: true }).catch(() => null)));
  if (!first || !second) return false;
  // Some network disks give every file the number 0.
  return first.ino ? first.ino === second.ino && first.dev === second.dev : path.resolve(a) === path.resolve(b);
}

/** Refuses, before any work, an output that cannot be written or that is one of `inputs`. Makes missing folders. */
export async function checkOutput(file: string, inputs: readonly string[] = []): Promise<void> {
  if (URL_START.test(file))
    throw new FileError(`Cannot write "${withoutSecrets(file)}": it is a URL. Write to a file, and upload that.`);
  for (const input of inputs)
    if (await isSameFile(file, input))
      throw new FileError(`Cannot write "${file}": it is also an input. Choose another name for the output.`);
  try {
    const existing = await fs.stat(file).catch(() => null);
    if (existing?.isDirectory() || /[\\/]$/.test(file))
      throw new FileError(`Cannot write "${file}": it is a folder. Give the name of a file.`);
    if (existing && !existing.isFile()) throw new FileError(`Cannot write "${file}": it is not an ordinary file.`);
    if (existing) await fs.access(file, fs.constants.W_OK);
    await fs.mkdir(path.dirname(file), { recursive: true });
    // Permissions do not tell the whole story on Windows or a network disk, so try it.
    const trial = `${file}.partial-${ownerTag()}`;
    await fs.writeFile(trial, "");
    removeWorkingFile(trial);
  } catch (error) {
    throw fileError(error, file, "write");
  }
}
