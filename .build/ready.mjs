// Installs and builds whatever is missing or stale, so that each npm script works alone in a fresh clone.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { filesUnder, root } from "./files.mjs";

const modified = (file) => fs.statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command) {
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

const sources = ["package.json", "tsconfig.json", ...["dsl", "kernel-ext", ".build"].flatMap(filesUnder)];

// Installing ends with the build, through the "prepare" script.
if (modified("node_modules/.package-lock.json") < modified("package-lock.json")) run("npm ci --include=dev");
else if (process.argv.includes("--rebuild") || sources.some((file) => modified(file) > modified("dist/.complete")))
  run("node .build/build.mjs");
