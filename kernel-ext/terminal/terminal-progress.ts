import { setWorkHost } from "../../dsl/common/work";
import { barText, ProgressBars } from "./progress-bars";
import { canRedraw, showStatus, type Terminal } from "./status-line";

/** Draws a progress bar during long work, if standard error is a terminal. */
export function showProgressInTerminal(terminal: Terminal = process.stderr): void {
  if (!canRedraw(terminal)) return;
  const bars = new ProgressBars({
    draw: (bar) => showStatus(terminal, barText(bar)),
    erase: () => showStatus(terminal, ""),
  });
  setWorkHost({ watch: (task) => ({ ...bars.watch(task), interrupted: () => false }) });
}
