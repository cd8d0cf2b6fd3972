// Which files of a folder a study wrote. All others, and any that was changed afterwards, are the user's.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { endsOf } from "./file-ends";

export const OUTPUT_LIST = "standin-files.txt";

const HEADING = "# The files that standin wrote here. The next study replaces those that have not been changed.";

/** Of a large map only the ends are read. They hold its tables of tiles, so an edit shows there. */
const END_BYTES = 2 ** 22;

function checksumOf(file: string): string {
  const size = fs.statSync(file, { throwIfNoEntry: false })?.size;
  return createHash("sha256").update(`${size} `).update(endsOf(file, END_BYTES)).digest("hex").slice(0, 24);
}

/** The line of the list for the file `name`, whose contents are at `file`. */
export const listLine = (name: string, file: string): string => `${checksumOf(file)}  ${name}`;

export const listText = (lines: readonly string[]): string => `${[HEADING, ...lines].join("\n")}\n`;

/** Release 0.2 wrote no list. These are its files, each with some text that it holds. */
const RELEASED = Object.entries({
  "methods.txt": /done\s+with\s+standin/,
  "responses.tif": /role="description"/,
  "intervals.tif": /\.lower</,
  "probability.tif": /prob[^<>]*<\/Item>/,
  "applicability.tif": />dissimilarity</,
  "nearest-plot.tif": />id1</,
  "distance.tif": />distance</,
  "expected-error.tif": />expected error in /,
  "expected-correct.tif": />chance of the right /,
  "plot-use.csv": /,/,
  "zones.csv": /^.*\bzone\b.*\bstdError\b/,
});

function likeReleased(folder: string): string[] {
  const holds = (name: string, text: RegExp): boolean =>
    text.test(endsOf(path.join(folder, name), END_BYTES).toString("latin1"));
  return RELEASED.filter(([name, text]) => holds(name, text)).map(([name]) => name);
}

/** It wrote methods.txt last, so a file that is much newer has been edited. */
function releasedOutputs(folder: string): string[] {
  const modified = (name: string): number => fs.statSync(path.join(folder, name)).mtimeMs;
  const names = likeReleased(folder);
  return names.includes("methods.txt") ? names.filter((name) => modified(name) <= modified("methods.txt") + 1000) : [];
}

/** The names of the files in a folder that are still as a study wrote them. */
export function unchangedOutputs(folder: string): Set<string> {
  const text = String(endsOf(path.join(folder, OUTPUT_LIST), END_BYTES));
  if (!text) return new Set(releasedOutputs(folder));
  // A name with a slash would lead out of the folder.
  const entries = [...text.matchAll(/^([\da-f]{24}) {2}([^/\\\r\n]+)$/gm)];
  const unchanged = entries.filter(([, checksum, name]) => {
    const file = path.join(folder, name);
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() && checksum === checksumOf(file);
  });
  return new Set(unchanged.map(([, , name]) => name));
}

/** The same, or else a study's maps that were copied to the folder without their list. */
export function studyFilesIn(folder: string): Set<string> {
  if (fs.existsSync(path.join(folder, OUTPUT_LIST))) return unchangedOutputs(folder);
  const maps = likeReleased(folder).filter((name) => name.endsWith(".tif"));
  // A user may well have rasters of these two names.
  return new Set(maps.some((name) => !["responses.tif", "distance.tif"].includes(name)) ? maps : []);
}
