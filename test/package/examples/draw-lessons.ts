// Runs the lessons and stores their outputs, with each figure as a picture that GitHub shows.
import fs from "node:fs";
import path from "node:path";
import { projectRoot } from "../../kernel-ext/notebooks";
import { scratchFolder } from "../../support/checks";
import { built } from "./files";

const { executeNotebook } = built("kernel-ext/runner/execute");
const { KernelClient } = built("kernel-ext/runner/kernel-client");
const { notebookText, readNotebook } = built("kernel-ext/runner/notebook");
const { makePicturesStatic } = built("kernel-ext/runner/static-pictures");

const folder = path.join(projectRoot, "notebooks");
const workingFolder = scratchFolder();

async function drawLesson(name) {
  const file = path.join(folder, name);
  const notebook = await readNotebook(file);
  // A kernel of its own, so that the cells are numbered from 1.
  const kernel = new KernelClient(workingFolder);
  const failure = await executeNotebook(kernel, notebook).finally(() => kernel.close());
  if (failure) throw new Error(`${name} failed:\n${failure.traceback.join("\n")}`);
  await makePicturesStatic(notebook);
  fs.writeFileSync(file, notebookText(notebook));
  console.log(`notebooks/${name}: ${Math.round(fs.statSync(file).size / 1000)} KB`);
}

export async function drawLessons(isWanted) {
  const waiting = fs.readdirSync(folder).filter((name) => /^\d-.*\.ipynb$/.test(name) && isWanted(name));
  const work = async () => {
    while (waiting.length) await drawLesson(waiting.shift());
  };
  await Promise.all([work(), work(), work()]);
}
