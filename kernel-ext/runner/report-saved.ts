import path from "node:path";
import { FileError } from "../../dsl/common/errors";
import { checkOutput } from "../../dsl/files/check-output";
import { replaceFile } from "../../dsl/files/replace-file";
import { resultPath } from "./earlier-results";
import { secretHider } from "./hide-secrets";
import { isUnrun, readSavedNotebook, type CellOutput } from "./notebook";
import { reportHtml } from "./report";

/** A progress bar that was saved as it ran, or the empty output that one left. */
function isProgress(output: CellOutput): boolean {
  if (output.output_type !== "display_data") return false;
  const { data } = output;
  const isEmpty = Object.values(data).every((value) => value === "");
  return isEmpty || String(data["text/html"]).startsWith('<div class="standin-progress"');
}

/** Outputs as a run keeps them: with no progress bar, and with printing that came in pieces joined. */
function tidied(outputs: CellOutput[]): CellOutput[] {
  const kept: CellOutput[] = [];
  for (const output of outputs.filter((each) => !isProgress(each))) {
    const previous = kept.at(-1);
    if (output.output_type === "stream" && previous?.output_type === "stream" && previous.name === output.name)
      previous.text += output.text;
    else kept.push(output);
  }
  return kept;
}

/** Writes the report of a saved notebook in the folder `out`, running nothing. Gives its path. */
export async function reportSaved(file: string, out: string): Promise<string> {
  const notebook = await readSavedNotebook(file);
  const code = notebook.cells.filter((cell) => cell.cell_type === "code" && cell.source.trim());
  if (code.length && code.every(isUnrun))
    throw new FileError(`"${file}" holds no results. Run it in Jupyter and save it, or use: standin run "${file}"`);
  for (const cell of code) cell.outputs = tidied(cell.outputs ?? []);
  secretHider(notebook).inNotebook();
  const report = await resultPath(out, path.parse(file).name, ".html", file);
  await checkOutput(report, [file]);
  return replaceFile(report, reportHtml(notebook, file, "saved"));
}
