import os from "node:os";
import path from "node:path";

/** Where one kind of thing is kept between runs. The folder may not exist yet. */
export function cacheFolder(kind: string): string {
  const { STANDIN_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (STANDIN_CACHE) return path.resolve(STANDIN_CACHE, kind);
  const usual = process.platform === "darwin" ? "Library/Caches" : ".cache";
  const caches = (process.platform === "win32" ? LOCALAPPDATA : XDG_CACHE_HOME) || path.join(os.homedir(), usual);
  return path.resolve(caches, "standin", kind);
}
