import { AbortError } from "../../dsl/common/errors";
import { kernelSpec } from "../kernel/installation";
import { PROGRESS_ID } from "../kernel/outputs";
import type { Failure } from "../kernel/traceback";
import type { Message } from "../kernel/wire";
import type { KernelClient } from "./kernel-client";
import { hasTag, isError, type Cell, type CellOutput, type MimeData, type Notebook } from "./notebook";

/** Hears how a run is going. */
export interface RunListener {
  /** Where the run is, and the progress bar of any long work there. */
  status(text: string): void;
  /** What a cell wrote to standard error: mostly warnings. */
  warning(text: string): void;
}

export interface RunOptions {
  listener?: RunListener;
  /** Interrupts the running cell and ends the run. */
  signal?: AbortSignal;
  /** The parameters that messages should advise as they are typed. */
  remedies?: ReadonlySet<string>;
}

function failureOf({ name, message }: Error): Failure {
  return { ename: name, evalue: message, traceback: [`${name}: ${message}`] };
}

/** Builds a cell's outputs from the kernel's broadcasts, as a front end does. */
function collector(outputs: CellOutput[], place: string, { listener }: RunOptions): (message: Message) => void {
  const displays = new Map<string, CellOutput>();
  let replaying = false;
  return ({ header: { msg_type: type }, content: { transient, ...content } }) => {
    const previous = outputs.at(-1);
    const id = (transient as { display_id?: string } | undefined)?.display_id ?? "";
    if (id.startsWith(PROGRESS_ID)) listener?.status(`${place}  ${(content.data as MimeData)["text/plain"]}`);
    else if (type === "update_display_data") Object.assign(displays.get(id) ?? {}, content);
    else if (type === "clear_output") [outputs.length, replaying] = [0, true];
    else if (type === "stream" && previous?.output_type === "stream" && previous.name === content.name)
      previous.text += content.text;
    else if (["stream", "display_data", "execute_result", "error"].includes(type)) {
      outputs.push({ output_type: type, ...content } as CellOutput);
      displays.set(id, outputs.at(-1)!);
    }
    if (type === "stream" && content.name === "stderr" && !replaying) listener?.warning(String(content.text));
  };
}

async function executeCell(kernel: KernelClient, cell: Cell, place: string, options: RunOptions): Promise<void> {
  const outputs: CellOutput[] = (cell.outputs = []);
  options.listener?.status(place);
  try {
    if (options.signal?.aborted) throw new AbortError("The run was interrupted.");
    const content = { code: cell.source, silent: false, store_history: true, allow_stdin: false };
    const parameters = [...(options.remedies ?? [])];
    const reply = await kernel.request(
      "execute_request",
      { ...content, standin_parameters: parameters },
      collector(outputs, place, options),
    );
    cell.execution_count = reply.execution_count as number;
  } catch (error) {
    outputs.push({ output_type: "error", ...failureOf(error as Error) });
  }
}

/**
 * Runs a notebook's cells and stores their outputs in it. Stops at the first that fails, unless that has the tag
 * `raises-exception`, and gives its error.
 */
export async function executeNotebook(
  kernel: KernelClient,
  notebook: Notebook,
  options: RunOptions = {},
): Promise<Failure | undefined> {
  const { language_info } = await kernel.request("kernel_info_request");
  Object.assign(notebook.metadata, { kernelspec: kernelSpec, language_info });
  const cells = notebook.cells.filter((cell) => cell.cell_type === "code" && cell.source.trim());
  const interrupt = (): void => void kernel.request("interrupt_request").catch(() => {});
  options.signal?.addEventListener("abort", interrupt);
  try {
    for (const [position, cell] of cells.entries()) {
      await executeCell(kernel, cell, `Cell ${position + 1} of ${cells.length}`, options);
      const error = cell.outputs?.find(isError);
      const expected = hasTag(cell, "raises-exception") && cell.execution_count && !options.signal?.aborted;
      if (error && !expected) return error;
    }
    return undefined;
  } finally {
    options.signal?.removeEventListener("abort", interrupt);
  }
}
