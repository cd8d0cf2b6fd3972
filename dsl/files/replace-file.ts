import fs from "node:fs";
import path from "node:path";
import { asOneCall } from "../common/work";
import { checkOutput } from "./check-output";
import { fileError } from "./file-error";
import { ownerTag, removeAbandoned } from "./owner";

/** What a file is to hold: text, bytes, or a finished file on the same disk to move there. `null` removes it. */
export type Contents = string | Uint8Array | { moveFrom: string } | null;

type Files = readonly (readonly [path: string, contents: Contents])[];

/** The file that a path leads to, so that writing through a link keeps the link. */
export function followLink(file: string): string {
  return fs.existsSync(file) && fs.lstatSync(file).isSymbolicLink() ? fs.realpathSync(file) : file;
}

function workingName(file: string): string {
  removeAbandoned(path.dirname(file), `${path.basename(file)}.partial-`);
  return `${file}.partial-${ownerTag()}`;
}

async function writeDurably(file: string, contents: string | Uint8Array): Promise<void> {
  const handle = await fs.promises.open(file, "wx");
  try {
    await handle.writeFile(contents);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Makes every move or, if one fails, takes back those already made. */
function moveAll(moves: readonly { from: string; to: string; file: string }[]): void {
  moves.forEach(({ from, to, file }, position) => {
    try {
      fs.renameSync(from, to);
    } catch (error) {
      for (const made of moves.slice(0, position).reverse()) fs.renameSync(made.to, made.from);
      throw fileError(error, file, "write");
    }
  });
}

/** Writes files that belong together, the main one first: all of them whole, or none. Makes missing folders. */
export function replaceFiles(files: Files): Promise<void> {
  // An interrupt waits for the write and does not stop it, so that a `finally` block can save its results.
  return asOneCall("Writing", () => writeAndMove(files));
}

async function writeAndMove(files: Files): Promise<void> {
  const moves: Parameters<typeof moveAll>[0][number][] = [];
  const working: string[] = [];
  try {
    // The main file goes last, in one step, so that it is never absent.
    for (const [position, [file, contents]] of [...files.entries()].reverse()) {
      if (contents !== null) await checkOutput(file);
      const to = contents === null ? file : followLink(file);
      if ((position > 0 || contents === null) && fs.statSync(to, { throwIfNoEntry: false })?.isFile()) {
        working.push(workingName(to));
        moves.push({ from: to, to: working.at(-1)!, file });
      }
      if (contents === null) continue;
      if (typeof contents === "object" && "moveFrom" in contents) {
        moves.push({ from: contents.moveFrom, to, file });
        continue;
      }
      const from = workingName(to);
      working.push(from);
      await writeDurably(from, contents).catch((error) => Promise.reject(fileError(error, file, "write")));
      moves.push({ from, to, file });
    }
    moveAll(moves);
  } finally {
    for (const file of working) fs.rmSync(file, { force: true });
  }
}

/** Writes a file whole or not at all. Makes missing folders. */
export function replaceFile(file: string, contents: string | Uint8Array): Promise<void> {
  return replaceFiles([[file, contents]]);
}
