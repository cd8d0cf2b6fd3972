import type ts from "@tslab/typescript-for-tslab";
import { parseCell } from "./syntax";

const [UNCLOSED_STRING, UNCLOSED_COMMENT, UNCLOSED_TEMPLATE, UNCLOSED_REGEX] = [1002, 1010, 1160, 1161];

export type Completeness = { status: "complete" | "invalid" } | { status: "incomplete"; indent: string };

/** Whether a console should run the code at Enter, or ask for another line: so when more lines could complete it. */
export function completeness(code: string): Completeness {
  const cell = parseCell(`${code}\n`) as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] };
  const [fault] = cell.parseDiagnostics;
  if (!fault) return { status: "complete" };
  const isTextOpen = fault.code === UNCLOSED_STRING && fault.start === cell.end;
  // An indent would become part of the text.
  if (isTextOpen || fault.code === UNCLOSED_TEMPLATE) return { status: "incomplete", indent: "" };
  const endsEarly = fault.start >= cell.endOfFileToken.pos && ![UNCLOSED_STRING, UNCLOSED_REGEX].includes(fault.code);
  // Two empty lines are the way out for someone who cannot find the missing bracket.
  const givenUp = fault.code !== UNCLOSED_COMMENT && /\n\s*\n[ \t]*$/.test(code);
  if (!endsEarly || givenUp) return { status: "invalid" };
  const line = code.slice(code.lastIndexOf("\n") + 1);
  return { status: "incomplete", indent: /^[ \t]*/.exec(line)![0] + (/[([{]\s*$/.test(line) ? "  " : "") };
}
