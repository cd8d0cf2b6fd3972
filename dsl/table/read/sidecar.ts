import fs from "node:fs/promises";
import path from "node:path";

/** The file beside this one with the same stem and another extension, in either letter case. */
export async function findSidecar(file: string, extension: string): Promise<string | undefined> {
  const { dir, name } = path.parse(file);
  for (const spelling of [extension, extension.toUpperCase()]) {
    const sidecar = path.join(dir, name + spelling);
    if (await fs.stat(sidecar).catch(() => null)) return sidecar;
  }
  return undefined;
}
