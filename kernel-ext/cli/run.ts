import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { InvalidArgumentError, type Command } from "commander";
import { packagedNotebooks, packageRoot } from "../kernel/installation";
import { canRedraw, showStatus } from "../terminal/status-line";
import { packagedNotebookFor, readRunWords, refuseSwallowed, type RunFlags } from "./run-words";

const INTERRUPTED = 130;

function addParameter(setting: string, earlier?: Map<string, string>): Map<string, string> {
  const [, name, value] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(setting) ?? [];
  if (!name) throw new InvalidArgumentError("Write it as name=value, such as k=5.");
  return new Map(earlier).set(name, value);
}

function isNpmStart(): boolean {
  const { INIT_CWD: typedIn, npm_lifecycle_event: script } = process.env;
  return Boolean(typedIn) && script === "start" && fs.realpathSync(".") === packageRoot;
}

function printError(text: string): void {
  showStatus(process.stderr, "");
  process.stderr.write(canRedraw(process.stderr) ? text : stripVTControlCharacters(text));
}

async function run(words: string[], given: RunFlags): Promise<void> {
  if (isNpmStart()) {
    // npm moves to the package's folder, but paths were typed where the user is.
    process.chdir(process.env.INIT_CWD!);
    refuseSwallowed(words, given, process.env);
  }
  const { notebook, out = "out", ...flags } = readRunWords(words, given);
  const { runNotebook } = require("../runner/run-notebook") as typeof import("../runner/run-notebook");
  const stop = new AbortController();
  // Once, so that a second Ctrl-C ends the program at once.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());

  const { executed, report, failure, keptEarlier } = await runNotebook({
    file: notebook ?? path.join(packagedNotebooks, packagedNotebookFor(flags.parameter)),
    out: out || ".",
    parameters: flags.parameter ?? new Map(),
    static: flags.static ?? false,
    signal: stop.signal,
    listener: { status: (text) => showStatus(process.stderr, text), warning: printError },
  }).finally(() => showStatus(process.stderr, ""));

  const kept = keptEarlier
    ? "Its report has another name, so that it replaces no good one."
    : "What ran before it was kept.";
  if (failure) printError(`${failure.traceback.join("\n")}\n\nThe run stopped there. ${kept}\n`);
  console.log(`Notebook: ${path.resolve(executed)}\nReport:   ${path.resolve(report)}`);
  if (failure) process.exitCode = stop.signal.aborted ? INTERRUPTED : 1;
}

export function addRunCommand(program: Command): void {
  program
    .command("run")
    .description("run a notebook, and write the executed notebook and an HTML report")
    .usage("[notebook] [name=value...] [options]")
    .argument(
      "[words...]",
      "an .ipynb file (default: the study that comes with standin or, with maps=, the assessment of maps), and name=value for any variable of its cells " +
        "tagged `parameters`",
    )
    .option("-p, --parameter <name=value>", "the same as name=value; may be repeated", addParameter)
    .option("--out <dir>", 'or out=DIR: the folder for the results (default: "out")')
    .option("--static", "or static=true: store figures as pictures that GitHub shows (needs Chromium, Chrome or Edge)")
    .addHelpText(
      "after",
      '\nExamples:\n  standin run plots=plots.csv rasters=tile "formula=height ~ dem + ndvi" k=5 out=results' +
        '\n  standin run plots=plots.gpkg "maps=glad.tif,eth.tif" variable=height out=results',
    )
    .action(run);
}
