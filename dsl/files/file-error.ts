import { FileError, StandinError } from "../common/errors";
import { URL_START, withoutSecrets } from "../common/secrets";
import { asideEnding } from "./set-aside";

const NOT_ALLOWED = "permission is denied. Check the permissions of the file and its folder.";

const CAUSES: Record<string, string | undefined> = {
  ENOENT: "there is no such file or folder. Check the path.",
  ENOTDIR: "part of that path is a file, not a folder.",
  EEXIST: "part of that path is a file, not a folder.",
  EISDIR: "it is a folder, not a file.",
  EACCES: NOT_ALLOWED,
  EPERM:
    process.platform === "win32"
      ? "permission is denied, or another program has it open. Close it there, or check its permissions."
      : NOT_ALLOWED,
  EROFS: "the disk is read-only. Choose another folder.",
  ENOSPC: "the disk is full. Free some space, or choose another disk.",
  EDQUOT: "the disk quota is used up. Free some space, or choose another disk.",
  EFBIG: "it would be larger than this disk or account allows. Choose another disk.",
  EBUSY: "another program has it open. Close it there.",
  ENAMETOOLONG: "the name is too long.",
};

export function causeOf(error: unknown): string {
  const { code = "", message = String(error) } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  return CAUSES[code] ?? message;
}

/** Turns a failure to `verb` ("read", "write") a file into an error that names it. Our own errors pass through. */
export function fileError(error: unknown, path: string, verb: string): StandinError {
  if (error instanceof StandinError) return error;
  // The cause would hold the whole URL.
  if (URL_START.test(path) && (error as NodeJS.ErrnoException | null)?.syscall)
    return new FileError(
      `Cannot ${verb} "${withoutSecrets(path)}": it is not a path on this computer. ` +
        "A URL can name one GeoTIFF or table to read, and must start with https:// or http://.",
    );
  const ending = verb === "read" && (error as NodeJS.ErrnoException | null)?.code === "ENOENT" && asideEnding(path);
  if (ending)
    return new FileError(
      `Cannot read "${path}": a write of it was interrupted. Write it again. ` +
        `Or, to have the old files back, remove the ending "${ending}" from each name that has it.`,
    );
  return new FileError(`Cannot ${verb} "${path}": ${causeOf(error)}`, { cause: error });
}
