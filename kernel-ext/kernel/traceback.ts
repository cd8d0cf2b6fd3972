import { inspect, types } from "node:util";
import type { Diagnostic } from "tslab/dist/converter";
import { StandinError } from "../../dsl/common/errors";
import type { CellScript } from "./cell-script";

const MOST_FRAMES = 5;
const MOST_TYPE_ERRORS = 10;

/** The content of an `error` message. */
export type Failure = { ename: string; evalue: string; traceback: string[] };

/** A cell that has run, as tracebacks need it. */
export interface KnownCell extends Pick<CellScript, "lineOf"> {
  /** Such as "cell 3". */
  label: string;
  code: string;
}

/** The cell did not compile, so none of it ran. */
export class CompileError extends Error {
  override name = "CompileError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics[0].messageText);
  }
}

const red = (text: string): string => `\x1b[31m${text}\x1b[0m`;
const cyan = (text: string): string => `\x1b[36m${text}\x1b[0m`;
const lineText = (code: string, line: number): string => code.split(/\r\n|[\n\r\u2028\u2029]/)[line] ?? "";

function place({ label, code }: Pick<KnownCell, "label" | "code">, line: number, caller = ""): string[] {
  return [cyan(`  at ${label}, line ${line + 1}${caller && `, in ${caller}`}`), `    ${lineText(code, line)}`];
}

function underline(text: string, { start, end }: Diagnostic): string {
  const length = (end.line === start.line ? end.character : text.length) - start.character;
  return `    ${text.slice(0, start.character).replace(/[^\t]/gu, " ")}${red("^".repeat(Math.max(1, length)))}`;
}

/** Each type error with its line and a caret. */
export function compileFailure(error: CompileError, cell: Pick<KnownCell, "label" | "code">): Failure {
  // The converter gives the reasons for an error as further errors at the same place.
  const groups = new Map<string, Diagnostic[]>();
  for (const each of error.diagnostics) {
    const key = `${each.start.offset}-${each.end.offset}`;
    groups.set(key, [...(groups.get(key) ?? []), each]);
  }
  const traceback = [...groups.values()].slice(0, MOST_TYPE_ERRORS).flatMap(([first, ...reasons]) => {
    const { fileName, start } = first;
    // The converter adds a line of its own, where an unclosed bracket is found out.
    const lastLine = cell.code.trimEnd().split("\n").length - 1;
    const line = fileName ? start.line : Math.min(start.line, lastLine);
    const text = lineText(cell.code, line);
    const end = { ...start, character: text.length };
    return [
      `${red(error.name)}: ${first.messageText}`,
      ...reasons.map(({ messageText }) => `  ${messageText}`),
      ...(fileName
        ? [cyan(`  at ${fileName}, line ${line + 1}`)]
        : [...place(cell, line), underline(text, line === start.line ? first : { ...first, start: end, end })]),
    ];
  });
  if (groups.size > MOST_TYPE_ERRORS) traceback.push(`... and ${groups.size - MOST_TYPE_ERRORS} more`);
  return { ename: error.name, evalue: error.message, traceback };
}

/** An error with the cells' lines that led to it. `running` is shown when its stack names none. */
export function runtimeFailure(
  thrown: unknown,
  cells: ReadonlyMap<string, KnownCell>,
  running?: { cell: KnownCell; line: number },
): Failure {
  const error = types.isNativeError(thrown) || thrown instanceof Error ? thrown : undefined;
  const ename = String(error?.name ?? "Error");
  const message = error ? String(error.message) : typeof thrown === "string" ? thrown : inspect(thrown);
  const evalue = message.replace(/\(0 ?, exports\.(\S+)\)|\bexports\.(?=\S+ is not)/g, "$1");

  const stack = String(error?.stack).match(/^ {4}at .*$/gm) ?? [];
  const frames = stack.map((frame) => {
    const [, caller = "", name, line, column] =
      /^ {4}at (?:async )?(?:(.*) \()?(<cell-\d+>):(\d+):(\d+)\)?$/.exec(frame) ?? [];
    const cell = cells.get(name);
    const original = cell?.lineOf(Number(line) - 1, Number(column) - 1);
    if (!cell || original === undefined) return "";
    return place(cell, original, /^(?:\w+\.)?([\p{ID_Continue}$]+)$/u.exec(caller)?.[1]).join("\n");
  });
  const inCells = [...new Set(frames.filter(Boolean))];
  if (inCells.length > MOST_FRAMES) inCells.splice(MOST_FRAMES - 1, inCells.length - MOST_FRAMES, "  ...");
  if (!inCells.length && running) inCells.push(place(running.cell, running.line).join("\n"));

  // The library's own errors say all there is to say. For others, where they arose is a clue.
  const origin = error instanceof StandinError || frames[0] || !stack[0] ? [] : [cyan(`  ${stack[0].trim()}`)];
  return { ename, evalue, traceback: [`${red(ename)}: ${evalue}`, ...origin, ...inCells] };
}
