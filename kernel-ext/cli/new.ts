import fs from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { counted } from "../../dsl/common/wording";
import { replaceFile } from "../../dsl/files/replace-file";
import { packagedNotebooks } from "../kernel/installation";

async function copyNotebooks(folder: string): Promise<void> {
  const names = fs.readdirSync(packagedNotebooks).filter((name) => name.endsWith(".ipynb"));
  const kept = names.filter((name) => fs.existsSync(path.join(folder, name)));
  for (const name of names)
    if (!kept.includes(name))
      await replaceFile(path.join(folder, name), fs.readFileSync(path.join(packagedNotebooks, name)));
  console.log(`Copied ${counted(names.length - kept.length, "notebook")} to ${path.resolve(folder)}`);
  if (kept.length) console.log(`Already there, and left alone: ${kept.join(", ")}`);
  console.log(`Open them with: standin notebook ${/\s/.test(folder) ? `"${folder}"` : folder}`);
}

export function addNewCommand(program: Command): void {
  program
    .command("new")
    .description("copy the study and the lessons to a folder, to edit")
    .argument("<dir>", "the folder; notebooks that are already there are left alone")
    .action(copyNotebooks);
}
