import fs from "node:fs";
import path from "node:path";
import { unchangedOutputs } from "../../dsl/files/output-list";
import { isFinished, publish } from "../../dsl/files/output-set";
import { removeWorkingFile } from "../../dsl/files/owner";
import { replaceFiles } from "../../dsl/files/replace-file";
import { areGoodResults, isEarlierResult, markExecuted, resultPath } from "./earlier-results";
import { hasTag, notebookText, type Notebook } from "./notebook";

export interface SavedRun {
  executed: string;
  report: string;
  /** Whether the run failed, and an earlier one's results were left as they were. */
  keptEarlier: boolean;
}

/**
 * Whether a study's files can wait for the end of the run. They cannot if the code that follows the first use of `out`
 * uses it again or reads files, as it may be reading them.
 */
export function canPublishLast({ cells }: Notebook): boolean {
  const code = cells.filter((cell) => cell.cell_type === "code" && !hasTag(cell, "parameters"));
  // Comments and quoted text are not code.
  const text = code.map(({ source }) => source.replace(/"(?:[^"\\\n]|\\.)*"|\/\/.*/g, "")).join("\n");
  const parts = text.split(/\bout\b/);
  return parts.length === 2 && !/\b((read|load)[A-Z]\w*|require|import)\b/.test(parts[1]);
}

export async function resultPaths(out: string, stem: string, input: string): Promise<[string, string]> {
  return [await resultPath(out, stem, ".html", input), await resultPath(out, stem, ".ipynb", input)];
}

/** Writes the report and the executed notebook, as one set with any study that waits in `draft`. */
export async function saveRun(
  { file, out, draft, failed }: { file: string; out: string; draft: string; failed: boolean },
  notebook: Notebook,
  html: string,
): Promise<SavedRun> {
  const stem = path.parse(file).name;
  const [usual, failures] = [await resultPaths(out, stem, file), await resultPaths(out, `${stem}.failed`, file)];
  const keptEarlier = failed && (unchangedOutputs(out).size > 0 || (await areGoodResults(...usual)));
  let [report, executed] = keptEarlier ? failures : usual;
  markExecuted(notebook);
  const write = (paths: string[]): Promise<string[]> =>
    replaceFiles([
      [paths[0], html],
      [paths[1], notebookText(notebook)],
    ]);
  if (keptEarlier || !isFinished(draft)) [report, executed] = await write([report, executed]);
  else {
    const names = [report, executed].map((each) => path.basename(each));
    await write(names.map((name) => path.join(draft, name)));
    const given = await publish(draft, { hasWarned: true, replaces: names, spares: [file] });
    [report, executed] = names.map((name) => path.join(out, given.get(name)!));
  }
  for (const each of failed ? [] : failures)
    if (fs.existsSync(each) && (await isEarlierResult(each, file))) removeWorkingFile(each);
  return { executed, report, keptEarlier };
}
