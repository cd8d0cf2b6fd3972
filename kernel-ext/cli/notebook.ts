import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import type { Command } from "commander";
import { FileError, StandinError } from "../../dsl/common/errors";
import { kernelSpec } from "../kernel/installation";
import { installKernel } from "./install";

/** The ways in which Jupyter may be there, best first. pip's user installs are often not on the PATH. */
const LAUNCHERS = [
  ["jupyter-lab"],
  ["jupyter-notebook"],
  ...["python3", "python", "py"].flatMap((python) => ["jupyterlab", "notebook"].map((name) => [python, "-m", name])),
];

const NO_JUPYTER = `The kernel is registered, but Jupyter was not found. Get it in one of these ways, then try again:
  pip install jupyterlab
  conda install -c conda-forge jupyterlab
  brew install jupyterlab              (macOS)
  sudo apt install jupyter-notebook    (Debian, Ubuntu)
Or open a notebook in VS Code and choose the Jupyter kernel "${kernelSpec.display_name}".
"standin run" needs no Jupyter.`;

async function openJupyter(words: string[]): Promise<void> {
  const [folder, ...options] = words.length && !words[0].startsWith("-") ? words : [".", ...words];
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new FileError(`There is no folder "${folder}". "standin new" makes one, with the study and the lessons.`);
  await installKernel();
  const launcher = LAUNCHERS.find(
    ([program, ...words]) => spawnSync(program, [...words, "--version"], { stdio: "ignore" }).status === 0,
  );
  if (!launcher) throw new StandinError(NO_JUPYTER);
  const jupyter = spawn(launcher[0], [...launcher.slice(1), ...options], { cwd: folder, stdio: "inherit" });
  // Ctrl-C reaches Jupyter too, which asks before it stops.
  process.on("SIGINT", () => {});
  process.on("SIGTERM", () => jupyter.kill());
  const [code] = await once(jupyter, "exit");
  process.exitCode = code ?? 1;
}

export function addNotebookCommand(program: Command): void {
  program
    .command("notebook")
    .description("register the kernel and open Jupyter")
    .usage("[dir] [Jupyter's options]")
    .argument("[dir...]", "the folder to open (default: this one), then any options for Jupyter, such as --no-browser")
    .allowUnknownOption()
    .action(openJupyter);
}
