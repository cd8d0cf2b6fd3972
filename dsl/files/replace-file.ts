import fs from "node:fs";
import path from "node:path";
import { warn } from "../common/warn";
import { asOneCall } from "../common/work";
import { checkOutput } from "./check-output";
import { asOnlyWriter } from "./claim-output";
import { fileError } from "./file-error";
import { followLink } from "./follow-link";
import { isLocked, moveFiles, StrandedError, type FailedMove, type Move } from "./move-files";
import { ownerTag, removeAbandoned, removeWorkingFile } from "./owner";
import { keepAs, spareNames } from "./spare-names";
import { asideName, removeEarlierAsides } from "./set-aside";

/** What a file is to hold: text, bytes, or a finished file on the same disk to move there. `null` removes it. */
export type Contents = string | Uint8Array | { moveFrom: string } | null;

type Files = readonly (readonly [path: string, contents: Contents])[];

const isMove = (contents: NonNullable<Contents>): contents is { moveFrom: string } =>
  typeof contents === "object" && "moveFrom" in contents;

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

/** Leaves the old files as they are, and keeps the `finished` ones beside them. */
async function keepBeside(
  names: string[],
  finished: Map<string, string>,
  { file, error }: FailedMove,
): Promise<string[]> {
  const spare = isLocked(error) ? spareNames(names) : undefined;
  if (!spare) throw fileError(error, file, "write");
  await keepAs([...finished].map(([name, from]) => ({ from, to: spare.get(name)! })));
  warn(
    `"${file}" could not be replaced, and is probably open in another program, such as QGIS or Excel. ` +
      `The new result is in "${spare.get(names[0])}" instead. Close the old one there before you write it again.`,
  );
  return [...spare.values()];
}

/**
 * Writes files that belong together, the main one first: all of them whole, or none. Makes missing folders. If another
 * program has one open, they all take other names, with a warning. Gives the path that each now has.
 */
export function replaceFiles(files: Files): Promise<string[]> {
  // An interrupt waits for the write and does not stop it, so that a `finally` block can save its results.
  return asOneCall("Writing", async () => {
    const [[main, contents]] = files;
    // Whoever made a file that is to be moved has been its only writer all along.
    if (contents === null || isMove(contents)) return writeAndMove(files);
    await checkOutput(main);
    return asOnlyWriter(main, () => writeAndMove(files), { waits: true });
  });
}

async function writeAndMove(files: Files): Promise<string[]> {
  const [names, tag] = [files.map(([file]) => file), ownerTag()];
  const [leaving, coming] = [[] as Move[], [] as Move[]];
  const [working, finished] = [[] as string[], new Map<string, string>()];
  try {
    for (const [file, contents] of [...files].reverse()) {
      if (contents !== null) await checkOutput(file);
      const to = contents === null ? file : followLink(file);
      const old = fs.statSync(to, { throwIfNoEntry: false });
      // The main file leaves first and comes last, so that no crash leaves it with another version's companions.
      // On its own, it is replaced in one step.
      const isAlone = file === names[0] && contents !== null && !leaving.length && !coming.length;
      if (old?.isFile() && !isAlone) leaving.unshift({ from: to, to: asideName(to, tag), file });
      if (contents === null) continue;
      const from = isMove(contents) ? contents.moveFrom : workingName(to);
      if (!isMove(contents)) {
        working.push(from);
        await writeDurably(from, contents).catch((error) => Promise.reject(fileError(error, file, "write")));
      }
      // Some disks keep no permissions.
      if (old) await fs.promises.chmod(from, old.mode).catch(() => {});
      finished.set(file, from);
      coming.push({ from, to, file });
    }
    const failed = await moveFiles([...leaving, ...coming]);
    if (failed) return await keepBeside(names, finished, failed);
    working.push(...leaving.map(({ to }) => to));
    if (names.length > 1) coming.forEach(({ to }) => removeEarlierAsides(to));
    return names;
  } catch (error) {
    if (error instanceof StrandedError) working.length = 0;
    throw error;
  } finally {
    working.forEach(removeWorkingFile);
  }
}

/** Replaces a file with the one that `build` makes at the path that it is given, while no other run can write it. */
export function rebuildFile(file: string, build: (path: string) => Promise<void>): Promise<void> {
  const rebuild = async (): Promise<void> => {
    const folder = path.resolve(workingName(followLink(file)));
    const built = path.join(folder, `new${path.extname(file)}`);
    try {
      fs.mkdirSync(folder);
      await build(built);
      await writeAndMove([[file, { moveFrom: built }]]);
    } catch (error) {
      throw fileError(error, file, "write");
    } finally {
      removeWorkingFile(folder);
    }
  };
  return asOneCall("Writing", async () => {
    await checkOutput(file);
    await asOnlyWriter(file, rebuild, { waits: true, keepsRest: true });
  });
}

/** Writes a file whole or not at all, as `replaceFiles` does. Gives the path that it has. */
export async function replaceFile(file: string, contents: string | Uint8Array): Promise<string> {
  return (await replaceFiles([[file, contents]]))[0];
}
