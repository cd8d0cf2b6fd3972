import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { WorkOptions } from "../common/work";
import { fileError } from "../files/file-error";
import { isUrl } from "../files/remote/address";
import { withWork } from "../raster/pipeline/pass";
import { findSidecar } from "../table/read/sidecar";

/** A URL has none, as only parts of it may have been fetched. */
export type Checksum = { file: string; sha256?: string };

/** The files that make up a path: a folder's, or a Shapefile's. */
async function partsOf(file: string): Promise<string[]> {
  if (isUrl(file)) return [file];
  if (fs.statSync(file).isDirectory()) {
    const entries = fs.readdirSync(file, { withFileTypes: true }).filter((entry) => entry.isFile());
    return entries.map(({ name }) => path.join(file, name)).sort();
  }
  const others = /\.shp$/i.test(file) ? [".dbf", ".prj"].map((extension) => findSidecar(file, extension)) : [];
  return [file, ...(await Promise.all(others)).flatMap((part) => part ?? [])];
}

export async function checksumsOf(paths: readonly string[], options: WorkOptions): Promise<Checksum[]> {
  const resolved = paths.map((file) => (isUrl(file) ? file : path.resolve(file)));
  const parts = resolved.map((file) => partsOf(file).catch((error) => Promise.reject(fileError(error, file, "read"))));
  const files = [...new Set((await Promise.all(parts)).flat())];
  return withWork(files.length, { ...options, task: "Checksums" }, async (work) => {
    const checksums: Checksum[] = [];
    for (const file of files) {
      const hash = isUrl(file) ? undefined : createHash("sha256");
      for await (const chunk of hash ? fs.createReadStream(file, { highWaterMark: 2 ** 20 }) : []) {
        hash!.update(chunk as Buffer);
        work.check();
      }
      checksums.push({ file, sha256: hash?.digest("hex") });
      work.advance();
    }
    return checksums;
  });
}
