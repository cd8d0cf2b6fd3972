// While files that belong together are replaced, the old ones wait under other names. A crash leaves them there.
import fs from "node:fs";
import path from "node:path";
import { removeAbandoned } from "./owner";

const MARK = ".replaced-";

/** The files of one write share a `tag`. */
export const asideName = (file: string, tag: string): string => file + MARK + tag;

/** If a write that never finished set this file aside, the ending that it gave to the names. */
export function asideEnding(file: string): string | undefined {
  const name = path.basename(file);
  try {
    const found = fs.readdirSync(path.dirname(file)).find((each) => each.startsWith(name + MARK));
    return found?.slice(name.length);
  } catch {
    return undefined;
  }
}

/** For when a write has succeeded, and no sooner: until then they may be the only copy. */
export function removeEarlierAsides(file: string): void {
  removeAbandoned(path.dirname(file), path.basename(file) + MARK);
}
