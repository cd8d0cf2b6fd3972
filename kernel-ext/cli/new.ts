import fs from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { counted } from "../../dsl/common/wording";
import { replaceFile } from "../../dsl/files/replace-file";
import { packagedNotebooks } from "../kernel/installation";

async function copyNotebooks(source: string, folder: string): Promise<void> {
  const names = fs.readdirSync(source).filter((name) => name.endsWith(".ipynb"));
  const kept = names.filter((name) => fs.existsSync(path.join(folder, name)));
  for (const name of names)
    if (!kept.includes(name)) await replaceFile(path.join(folder, name), fs.readFileSync(path.join(source, name)));
  console.log(`Copied ${counted(names.length - kept.length, "notebook")} to ${path.resolve(folder)}`);
  if (kept.length) console.log(`Already there, and left alone: ${kept.join(", ")}`);
}

async function setUpVsCode(folder: string): Promise<void> {
  // Loaded only now, as the compiler would slow the start of every command.
  const { OLD_SETTING, turnChecksOff } = require("./editor-settings") as typeof import("./editor-settings");
  const { declarePreloadedNames } = require("./editor-types") as typeof import("./editor-types");
  const remedy = `If VS Code underlines the cells, add "${OLD_SETTING}": false to the folder's settings.`;
  // Its own files would go unchecked, and would seem to have the preloaded names.
  const project = ["tsconfig.json", "jsconfig.json"].find((name) => fs.existsSync(path.join(folder, name)));
  if (project) return console.log(`The folder has a ${project}, so its editor settings are left alone. ${remedy}`);
  await declarePreloadedNames(folder);
  if (await turnChecksOff(folder)) console.log("It is set up for VS Code, with File > Open Folder.");
  else console.log(`Its .vscode/settings.json is not a JSON object in UTF-8, and is left alone. ${remedy}`);
}

async function makeFolder(folder: string, { solutions }: { solutions?: boolean }): Promise<void> {
  await copyNotebooks(packagedNotebooks, folder);
  if (solutions) await copyNotebooks(path.join(packagedNotebooks, "solutions"), path.join(folder, "solutions"));
  await setUpVsCode(folder);
  console.log(`Open the notebooks with: standin notebook ${/\s/.test(folder) ? `"${folder}"` : folder}`);
}

export function addNewCommand(program: Command): void {
  program
    .command("new")
    .description(
      "copy the study, the assessment of maps and the lessons to a folder, to edit, and set it up for VS Code",
    )
    .argument("<dir>", "the folder; notebooks that are already there are left alone")
    .option("--solutions", "also copy the solutions to the lessons' exercises, to the subfolder solutions")
    .action(makeFolder);
}
