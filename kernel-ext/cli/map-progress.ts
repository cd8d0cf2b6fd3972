import os from "node:os";
import type { Progress, WorkOptions } from "../../dsl/common/work";
import { canRedraw, showStatus } from "../terminal/status-line";
import { showProgressInTerminal } from "../terminal/terminal-progress";

/** In a log, progress is one line at each tenth of a task. */
function logProgress(): (progress: Progress) => void {
  const started = Date.now();
  let last = "";
  return ({ task, fraction }) => {
    const line = `${task}: ${10 * Math.floor(10 * fraction)}%`;
    if (line !== last) console.error(`${line} after ${Math.round((Date.now() - started) / 1000)} s`);
    last = line;
  };
}

/** Shows a command's progress, and ends it with the customary code on Ctrl-C or a request to stop. */
export function watchCommand(quiet: boolean | undefined, whenStopped: string): Pick<WorkOptions, "onProgress"> {
  // Leaving at once, as a kill would, keeps the finished windows on the disk.
  for (const signal of ["SIGINT", "SIGTERM"] as const)
    process.once(signal, () => {
      showStatus(process.stderr, "");
      console.error(`standin: stopped. ${whenStopped}`);
      process.exit(128 + os.constants.signals[signal]);
    });
  if (quiet) return {};
  showProgressInTerminal();
  return canRedraw(process.stderr) ? {} : { onProgress: logProgress() };
}
