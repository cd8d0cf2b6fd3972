// Converted rasters, kept between runs. An entry is a folder that appears whole, by a rename, and never changes.
// A raster reads its own hard links to an entry's files, so any process may remove any entry at any time.
import fs from "node:fs";
import path from "node:path";
import { OptionError } from "../common/errors";
import { cacheFolder } from "../files/cache-folder";
import { ownerTag, removeAbandoned, removeWorkingFile } from "../files/owner";
import { temporaryFile } from "../files/temporary-file";
import type { Seen } from "./messages";
import { digestOf, isCurrent, statusOf } from "./stamp";

const DEFAULT_GIGABYTES = 10;
/** Each entry is looked at when another is added. */
const MOST_ENTRIES = 5000;
/** Whether another machine's process still runs cannot be told, so what it holds is left for this long. */
const FOREIGN_MS = 60 * 24 * 3600e3;
const [HELD, MANIFEST] = ["held-", "seen.json"];
const ENTRY = /^[0-9a-f]{24}$/;

/** A folder of this process's own. It goes when this object is no longer used, or when the process ends. */
export interface Held {
  readonly path: string;
}

const held = new Set<string>();
let unused: FinalizationRegistry<string> | undefined;

function remove(folder: string): void {
  held.delete(folder);
  removeWorkingFile(folder);
}

function mostBytes(): number {
  const given = process.env.STANDIN_CACHE_GB;
  const gigabytes = given ? Number(given) : DEFAULT_GIGABYTES;
  if (!(gigabytes >= 0)) throw new OptionError(`STANDIN_CACHE_GB must be a number of gigabytes, not "${given}".`);
  return gigabytes * 2 ** 30;
}

/** A new folder in the cache or, where that cannot be written, in the temporary folder. */
function hold(): Held {
  if (!unused) {
    unused = new FinalizationRegistry(remove);
    process.once("exit", () => held.forEach(remove));
  }
  try {
    const folder = { path: path.join(cacheFolder("rasters"), HELD + ownerTag()) };
    fs.mkdirSync(folder.path, { recursive: true, mode: 0o700 });
    held.add(folder.path);
    unused.register(folder, folder.path);
    return folder;
  } catch {
    const folder = temporaryFile("converted");
    fs.mkdirSync(folder.path);
    return folder;
  }
}

function linkAll(from: string, to: string, names: readonly string[]): void {
  for (const name of names)
    try {
      fs.linkSync(path.join(from, name), path.join(to, name));
    } catch {
      // Some disks have no hard links.
      fs.copyFileSync(path.join(from, name), path.join(to, name), fs.constants.COPYFILE_EXCL);
    }
}

type Manifest = { seen: Seen; sizes: Record<string, number> };

/** Links an entry's files into a folder, if it is whole and its sources are as they were. */
function take(entry: string, into: string): Seen | undefined {
  try {
    const { seen, sizes } = JSON.parse(fs.readFileSync(path.join(entry, MANIFEST), "utf8")) as Manifest;
    if (!seen.stamps.every(([file, stamp]) => isCurrent(file, stamp))) return undefined;
    linkAll(entry, into, Object.keys(sizes));
    // Another process may have replaced the entry meanwhile.
    const again = JSON.parse(fs.readFileSync(path.join(entry, MANIFEST), "utf8")) as Manifest;
    const isWhole = Object.entries(sizes).every(([name, size]) => statusOf(path.join(into, name))?.size === size);
    if (!isWhole || digestOf(again.seen) !== digestOf(seen)) throw new Error("The entry has changed.");
    fs.utimesSync(entry, new Date(), new Date());
    return seen;
  } catch {
    for (const name of fs.readdirSync(into)) fs.rmSync(path.join(into, name));
    return undefined;
  }
}

function put(entry: string, from: string, seen: Seen): void {
  const staged = path.join(path.dirname(entry), HELD + ownerTag());
  try {
    const names = fs.readdirSync(from);
    const sizes = Object.fromEntries(names.map((name) => [name, fs.statSync(path.join(from, name)).size]));
    fs.mkdirSync(staged, { mode: 0o700 });
    linkAll(from, staged, names);
    fs.writeFileSync(path.join(staged, MANIFEST), JSON.stringify({ seen, sizes } satisfies Manifest));
    remove(entry);
    fs.renameSync(staged, entry);
  } catch {
    // Another process was first, or the cache cannot be written. The raster has its copy all the same.
    remove(staged);
  }
}

/** Removes what killed processes left, and then the entries used longest ago, until the rest fit. */
function trim(cache: string, room: number): void {
  removeAbandoned(cache, HELD);
  const namesIn = (folder: string): string[] => {
    try {
      return fs.readdirSync(folder);
    } catch {
      return [];
    }
  };
  const folders = namesIn(cache)
    .map((name) => ({ name, folder: path.join(cache, name), used: statusOf(path.join(cache, name))?.mtimeMs ?? 0 }))
    .sort((a, b) => b.used - a.used);
  let count = 0;
  for (const { name, folder, used } of folders) {
    if (name.startsWith(HELD) && !held.has(folder) && Date.now() - used > FOREIGN_MS) remove(folder);
    if (!ENTRY.test(name)) continue;
    const bytes = namesIn(folder).reduce((sum, file) => sum + (statusOf(path.join(folder, file))?.size ?? 0), 0);
    if (bytes > room || ++count > MOST_ENTRIES) remove(folder);
    else room -= bytes;
  }
}

/** A folder with the files that `make` writes for `key`, now or in an earlier run that saw the same sources. */
export async function cached(
  key: unknown,
  make: (folder: string) => Promise<Seen>,
): Promise<{ folder: Held; seen: Seen }> {
  const [room, folder] = [mostBytes(), hold()];
  const entry = path.join(path.dirname(folder.path), digestOf(key));
  try {
    let seen = take(entry, folder.path);
    if (!seen) {
      seen = await make(folder.path);
      put(entry, folder.path, seen);
      trim(path.dirname(entry), room);
    }
    return { folder, seen };
  } catch (error) {
    remove(folder.path);
    throw error;
  }
}
