// Where a finished result goes when its own name cannot be had.
import fs from "node:fs";
import path from "node:path";
import { fileError } from "./file-error";
import type { Move } from "./move-files";

const ending = (count: number): string => `-new${count > 1 ? count : ""}`;

/** The first of `a-new.csv`, `a-new2.csv` and so on that is free. */
export function spareName(file: string, isFree: (name: string) => boolean): string {
  const { name, ext } = path.parse(file);
  for (let count = 1; ; count++) if (isFree(name + ending(count) + ext)) return name + ending(count) + ext;
}

/**
 * Unused names for files that belong together, the main one first: `a-new.shp` and `a-new.dbf`, or else `a-new2.shp`.
 * There are none for files that do not share the main one's stem, as only their own names would find those.
 */
export function spareNames(files: readonly string[]): Map<string, string> | undefined {
  const stem = files[0].slice(0, files[0].length - path.extname(files[0]).length);
  if (!files.every((file) => file === stem || file.startsWith(`${stem}.`))) return undefined;
  for (let count = 1; ; count++) {
    const names = files.map((file) => stem + ending(count) + file.slice(stem.length));
    if (!names.some((name) => fs.lstatSync(name, { throwIfNoEntry: false })))
      return new Map(files.map((file, position) => [file, names[position]]));
  }
}

/** Puts finished files under unused names, all or none. One that is itself locked, or on another disk, is copied. */
export async function keepAs(moves: readonly Omit<Move, "file">[]): Promise<void> {
  for (const [position, { from, to }] of moves.entries())
    try {
      fs.renameSync(from, to);
    } catch {
      await fs.promises.copyFile(from, to).catch((error: unknown) => {
        for (const made of moves.slice(0, position + 1)) fs.rmSync(made.to, { force: true });
        throw fileError(error, to, "write");
      });
    }
}
