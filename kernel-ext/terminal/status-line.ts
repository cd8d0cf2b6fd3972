const ERASE_LINE = "\x1b[K";

export interface Terminal {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

/** Whether a stream is a terminal that can redraw a line. */
export function canRedraw(terminal: Terminal): boolean {
  return terminal.isTTY === true && process.env.TERM !== "dumb";
}

/** Rewrites the terminal's last line; empty text erases it. A file or pipe gets nothing. */
export function showStatus(terminal: Terminal, text: string): void {
  if (!canRedraw(terminal)) return;
  const line = text.replace(/\p{Cc}/gu, " ").slice(0, (terminal.columns || 80) - 1);
  terminal.write(`\r${line}${ERASE_LINE}\r`);
}
