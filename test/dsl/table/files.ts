import fs from "node:fs";
import path from "node:path";
import { readTable } from "../../../dsl/table";
import { scratchFolder } from "../../support/checks";

const folder = scratchFolder();
let count = 0;

/** A path that no other test uses. */
export const newPath = (extension) => path.join(folder, `forêt ${count++}.${extension}`);

export function fileOf(contents, extension = "csv") {
  const file = newPath(extension);
  fs.writeFileSync(file, contents);
  return file;
}

export const contentsOf = (frame) => ({ columns: frame.columns, index: frame.index, values: frame.values });

/** What `readTable` makes of a file with these contents. */
export const read = async (contents, options = {}, extension = "csv") =>
  contentsOf(await readTable(fileOf(contents, extension), options));
