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
  "plot-use.csv": /^/,
  "zones.csv": /^.*\bzone\b.*\bstdError\b/,
});

/** It wrote methods.txt last, so a file that is much newer has been edited. */
function releasedOutputs(folder: string): string[] {
  const modified = (name: string): number =>
    fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? NaN;
  const finished = modified("methods.txt");
  const names = RELEASED.filter(
    ([name, text]) =>
      modified(name) <= finished + 1000 && text.test(endsOf(path.join(folder, name), END_BYTES).toString("latin1")),
  ).map(([name]) => name);
  return names.includes("methods.txt") ? names : [];
}

function entriesOf(folder: string): { name: string; checksum?: string }[] {
  const text = String(endsOf(path.join(folder, OUTPUT_LIST), END_BYTES));
  if (!text) return releasedOutputs(folder).map((name) => ({ name }));
  // A name with a slash would lead out of the folder.
  return [...text.matchAll(/^([\da-f]{24}) {2}([^/\\\r\n]+)$/gm)].map(([, checksum, name]) => ({ name, checksum }));
}

/** The names of the files that a study wrote in a folder, even if they were changed afterwards. */
export const listedOutputs = (folder: string): Set<string> => new Set(entriesOf(folder).map(({ name }) => name));

/** Those that are still as the study wrote them. */
export function unchangedOutputs(folder: string): Set<string> {
  const unchanged = entriesOf(folder).filter(({ name, checksum }) => {
    const file = path.join(folder, name);
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() && (!checksum || checksum === checksumOf(file));
  });
  return new Set(unchanged.map(({ name }) => name));
}
