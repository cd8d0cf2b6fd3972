#!/usr/bin/env node
import { Command } from "commander";
import { StandinError } from "../../dsl/common/errors";
import { withoutSecrets } from "../../dsl/common/secrets";
import { packageVersion } from "../kernel/installation";
import { addInstallCommand } from "./install";
import { addMapCommand } from "./map";
import { addMergeCommand } from "./merge";
import { addNewCommand } from "./new";
import { addNotebookCommand } from "./notebook";
import { addReportCommand } from "./report";
import { addRunCommand } from "./run";
import { addSlurmCommand } from "./slurm";

const program = new Command("standin")
  .description("Nearest-neighbour imputation mapping in TypeScript notebooks")
  .version(packageVersion)
  // Its errors quote the word that was mistyped, which may be a URL.
  .configureOutput({ outputError: (text, write) => write(`${withoutSecrets(text).trimEnd()}\n`) })
  .showHelpAfterError("Add --help to see how the command is used.");

addRunCommand(program);
addReportCommand(program);
addNewCommand(program);
addNotebookCommand(program);
addInstallCommand(program);
addMapCommand(program);
addMergeCommand(program);
addSlurmCommand(program);

program.parseAsync().catch((error: unknown) => {
  // Any other error is a fault of ours, and its stack helps to find it.
  console.error(error instanceof StandinError ? `standin: ${error.message}` : error);
  process.exitCode = 1;
});
