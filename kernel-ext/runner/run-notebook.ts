import path from "node:path";
import { FileError } from "../../dsl/common/errors";
import { checkOutput } from "../../dsl/files/check-output";
import { asOnlyWriter } from "../../dsl/files/claim-output";
import { DRAFT_VARIABLE, draftFolder } from "../../dsl/files/output-set";
import { removeWorkingFile } from "../../dsl/files/owner";
import type { Failure } from "../kernel/traceback";
import { findChromium } from "../plot/find-chromium";
import { executeNotebook, type RunOptions } from "./execute";
import { secretHider, type SecretHider } from "./hide-secrets";
import { KernelClient } from "./kernel-client";
import { readNotebook } from "./notebook";
import { canPublishLast, resultPaths, saveRun, type SavedRun } from "./save-run";

export interface RunRequest extends RunOptions {
  file: string;
  /** The folder for the executed notebook and the report. */
  out: string;
  parameters: ReadonlyMap<string, string>;
  /** Store figures as PNG. */
  static: boolean;
}

export interface RunResult extends SavedRun {
  failure?: Failure;
}

/** Runs a notebook in the working folder, and writes the executed copy and the report even if a cell fails. */
export function runNotebook(request: RunRequest): Promise<RunResult> {
  const draft = draftFolder(request.out);
  return runWithDraft(request, draft).finally(() => removeWorkingFile(draft));
}

async function runWithDraft(request: RunRequest, draft: string): Promise<RunResult> {
  const { file, out } = request;
  const notebook = await readNotebook(file);
  if (request.static && !findChromium())
    throw new FileError("--static needs Chromium, Chrome or Edge. Install one, or set STANDIN_CHROMIUM to its path.");

  const kernel = new KernelClient(process.cwd(), { [DRAFT_VARIABLE]: canPublishLast(notebook) ? draft : undefined });
  let failure: Failure | undefined;
  let hide: SecretHider;
  try {
    // Loaded only now, with the compiler that it needs, while the kernel starts.
    const { optionParameters, setParameters } = require("./parameters") as typeof import("./parameters");
    setParameters(notebook, request.parameters, out);
    hide = secretHider(notebook);
    const listener = request.listener && {
      status: (text: string) => request.listener!.status(hide.inText(text)),
      warning: (text: string) => request.listener!.warning(hide.inText(text)),
    };
    const [report, executed] = await resultPaths(out, path.parse(file).name, file);
    for (const output of [executed, report]) await checkOutput(output, [file]);
    failure = await asOnlyWriter(report, () =>
      executeNotebook(kernel, notebook, { ...request, listener, remedies: optionParameters(notebook) }),
    );
  } finally {
    await kernel.close();
  }

  hide.inNotebook();
  const { makePicturesStatic } = require("./static-pictures") as typeof import("./static-pictures");
  const { reportHtml } = require("./report") as typeof import("./report");
  let saved: SavedRun;
  try {
    if (request.static && !request.signal?.aborted) {
      request.listener?.status("Drawing the pictures");
      await makePicturesStatic(notebook);
    }
  } finally {
    // A browser that fails must not cost the run's results.
    saved = await saveRun(
      { file, out, draft, failed: Boolean(failure) },
      notebook,
      reportHtml(notebook, file, failure),
    );
  }
  return { ...saved, failure };
}
