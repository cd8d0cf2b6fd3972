// Tells the notebooks and reports that an earlier run wrote from the user's own, which are never replaced.
import fs from "node:fs";
import path from "node:path";
import { digestOf } from "../../dsl/gdal/stamp";
import { endsOf } from "../../dsl/files/file-ends";
import { isSameFile } from "../../dsl/files/check-output";
import { hasTag, isError, readSavedNotebook, type Notebook } from "./notebook";

const checksumOf = ({ cells }: Notebook): string => digestOf(cells.map(({ source }) => source));

/** Records what the cells of an executed notebook say, so that a later run can tell if they were edited. */
export function markExecuted(notebook: Notebook): void {
  notebook.metadata.standin = { checksum: checksumOf(notebook) };
}

const isReport = (file: string): boolean => endsOf(file, 2 ** 16).includes('<input type="checkbox" id="show-code"');

const reportOf = (file: string): string => file.replace(/(\.executed\d*)?\.ipynb$/, ".html");

/** The notebook at `file`, if a run wrote it and nobody has edited it. */
async function executedAt(file: string): Promise<Notebook | undefined> {
  const notebook = await readSavedNotebook(file).catch(() => undefined);
  if (!notebook) return undefined;
  const { standin } = notebook.metadata;
  if (standin) return standin.checksum === checksumOf(notebook) ? notebook : undefined;
  // Earlier releases left no mark, but wrote the notebook just before its report.
  const report = reportOf(file);
  if (!isReport(report) || !endsOf(report, 2 ** 16).includes(" · run on ")) return undefined;
  const lead = fs.statSync(report).mtimeMs - fs.statSync(file).mtimeMs;
  return lead >= 0 && lead < 5000 ? notebook : undefined;
}

/** Whether an earlier run wrote this file. `input`, the notebook that is being run, never counts. */
export async function isEarlierResult(file: string, input: string): Promise<boolean> {
  return file.endsWith(".html") ? isReport(file) : !(await isSameFile(file, input)) && Boolean(await executedAt(file));
}

/** `NAME.EXT` in `out` or, if that is the user's own, `NAME.executed.EXT`, `NAME.executed2.EXT` and so on. */
export async function resultPath(out: string, stem: string, extension: string, input: string): Promise<string> {
  for (let count = 0; ; count++) {
    const file = path.join(out, `${stem}${count ? `.executed${count > 1 ? count : ""}` : ""}${extension}`);
    if (!fs.existsSync(file) || (await isEarlierResult(file, input))) return file;
  }
}

/** Whether these results are there, and not those of a run that failed. */
export async function areGoodResults(report: string, executed: string): Promise<boolean> {
  if (!fs.existsSync(report)) return false;
  const cells = (await executedAt(executed))?.cells ?? [];
  return !cells.some((cell) => cell.outputs?.some(isError) && !hasTag(cell, "raises-exception"));
}
