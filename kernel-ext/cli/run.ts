import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { InvalidArgumentError, type Command } from "commander";
import { packagedNotebooks, packageRoot } from "../kernel/installation";
import { canRedraw, showStatus } from "../terminal/status-line";

const INTERRUPTED = 130;

interface RunFlags {
  parameter?: Map<string, string>;
  out: string;
  static?: boolean;
}

function addParameter(setting: string, earlier?: Map<string, string>): Map<string, string> {
  const [, name, value] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(setting) ?? [];
  if (!name) throw new InvalidArgumentError("Write it as name=value, such as k=5.");
  return new Map(earlier).set(name, value);
}

/** `npm start` moves to the package's folder, but paths were typed where the user is. */
function returnToUsersFolder(): void {
  const { INIT_CWD: typedIn, npm_lifecycle_event: script } = process.env;
  if (typedIn && script === "start" && fs.realpathSync(".") === packageRoot) process.chdir(typedIn);
}

function printError(text: string): void {
  showStatus(process.stderr, "");
  process.stderr.write(canRedraw(process.stderr) ? text : stripVTControlCharacters(text));
}

async function run(notebook: string | undefined, flags: RunFlags): Promise<void> {
  const { runNotebook } = require("../runner/run-notebook") as typeof import("../runner/run-notebook");
  returnToUsersFolder();
  const stop = new AbortController();
  // Once, so that a second Ctrl-C ends the program at once.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());

  const { executed, report, failure } = await runNotebook({
    file: notebook ?? path.join(packagedNotebooks, "study.ipynb"),
    out: flags.out || ".",
    parameters: flags.parameter ?? new Map(),
    static: flags.static ?? false,
    signal: stop.signal,
    listener: { status: (text) => showStatus(process.stderr, text), warning: printError },
  }).finally(() => showStatus(process.stderr, ""));

  if (failure) printError(`${failure.traceback.join("\n")}\n\nThe run stopped there. What ran before it was kept.\n`);
  console.log(`Notebook: ${path.resolve(executed)}\nReport:   ${path.resolve(report)}`);
  if (failure) process.exitCode = stop.signal.aborted ? INTERRUPTED : 1;
}

export function addRunCommand(program: Command): void {
  program
    .command("run")
    .description("run a notebook, and write the executed notebook and an HTML report")
    .argument("[notebook]", "an .ipynb file (default: the study that comes with standin)")
    .option(
      "-p, --parameter <name=value>",
      "set a variable of the cell tagged `parameters`; may be repeated",
      addParameter,
    )
    .option("--out <dir>", "the folder for the results", "out")
    .option("--static", "store figures as pictures that GitHub shows (needs Chromium, Chrome or Edge)")
    .addHelpText(
      "after",
      '\nExample:\n  standin run -p plots=plots.csv -p rasters=tile -p "formula=height ~ dem + ndvi" -p k=5',
    )
    .action(run);
}
