// A layer is added to a copy of the GeoPackage, which then takes the file's place.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../common/errors";
import { option } from "../common/message";
import { counted, listOf } from "../common/wording";
import { crsToWkt } from "../crs/crs";
import { endsOf } from "../files/file-ends";
import { followLink } from "../files/follow-link";
import { rebuildFile } from "../files/replace-file";
import { runJob } from "./run-job";
import { stampOf, statusOf } from "./stamp";
import type { StoredLayer } from "./worker/make-geopackage";

export interface NewLayer {
  /** Its features. Their IDs are not kept. */
  geoJson: string;
  crs: string | null;
  columns: readonly string[];
  kind: "point" | "polygon";
}

/** Marks a layer that was written with no `layer`, so that the same call may replace it. */
const DEFAULT_DESCRIPTION = "Written by standin";

/** Where SQLite's header says whether it keeps a journal (1) or a write-ahead log (2). */
const JOURNAL_MODE = 18;

/** SQLite would apply the old file's log or journal to the new file, and so ruin it. */
function refuseIfOpen(file: string): void {
  const [log, journal] = ["-wal", "-journal"].map((ending) => followLink(file) + ending);
  // A journal that is empty, or that starts with zeros, is spent.
  const found = fs.existsSync(log) ? log : endsOf(journal, 1)[0] ? journal : undefined;
  if (found)
    throw new FileError(
      `Cannot write "${file}": "${path.basename(found)}" shows that another program, such as QGIS, has it open. ` +
        "Close it there, and write it again. If no program has it open, open and close it once in QGIS.",
    );
}

/** The layer that a write with no `layer` adds or replaces. */
function defaultLayer(file: string, stored: readonly StoredLayer[], { kind, columns }: NewLayer): string {
  // The format and SQLite keep names that begin like these for themselves.
  const own = path.parse(file).name.replace(/^(?=gpkg|sqlite_|[^\p{L}\d_])/iu, "_");
  const named = stored.find(({ name }) => name.toLowerCase() === own.toLowerCase());
  if (!stored.length || (named && stored.length === 1)) return named?.name ?? own;
  const isOfKind = ({ geometry }: StoredLayer): boolean => geometry.toLowerCase().includes(kind);
  if (named?.description === DEFAULT_DESCRIPTION && isOfKind(named)) return named.name;
  const [only] = stored;
  if (stored.length === 1 && isOfKind(only) && only.columns.length)
    if (only.columns.every((name) => columns.includes(name))) return only.name;
  const names = stored.map(({ name }) => name);
  throw new FileError({
    code: "which-layer",
    text: `Cannot write "${file}": it has ${counted(names.length, "layer")} (${listOf(names, 30)}), and it is unclear which to replace.`,
    remedy: { layer: (stored.find(isOfKind) ?? only).name },
    advice: (remedy) =>
      `Name the layer to add or replace, as in ${remedy}, or give ${option({ overwrite: true })} to replace the whole file.`,
  });
}

function setJournalMode(file: string, mode: Uint8Array): void {
  const descriptor = fs.openSync(file, "r+");
  try {
    fs.writeSync(descriptor, mode, 0, mode.length, JOURNAL_MODE);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Adds or replaces one layer, and keeps all else that the file holds. */
export async function writeGeoPackage(
  file: string,
  added: NewLayer,
  { layer, overwrite }: { layer?: string; overwrite?: boolean } = {},
): Promise<void> {
  const context = { verb: "write", file } as const;
  const crs = added.crs === null || added.crs.startsWith("EPSG:") ? added.crs : crsToWkt(added.crs);
  await rebuildFile(file, async (copy) => {
    refuseIfOpen(file);
    const [stamp, header] = [stampOf(statusOf(file)), endsOf(file, 100)];
    const keeps = header.toString("latin1", 0, 6) === "SQLite" && (layer !== undefined || !overwrite);
    if (keeps) {
      await fs.promises.copyFile(file, copy);
      // WebAssembly has no shared memory for a write-ahead log.
      setJournalMode(copy, Uint8Array.of(1, 1));
    }
    const stored = keeps ? await runJob("storedLayers", { file: copy }, context) : [];
    const name = layer ?? defaultLayer(file, stored, added);
    const old = stored.find((each) => each.name.toLowerCase() === name.toLowerCase());
    const isDefault = layer === undefined && !old?.description;
    const description = isDefault ? DEFAULT_DESCRIPTION : (old?.description ?? "");
    const params = { file: copy, layer: old?.name ?? name, description, geoJson: added.geoJson, crs };
    await runJob("makeGeoPackage", { ...params, mode: old ? "replace" : keeps ? "add" : "create" }, context);
    setJournalMode(copy, keeps ? header.subarray(JOURNAL_MODE, JOURNAL_MODE + 2) : Uint8Array.of(1, 1));
    refuseIfOpen(file);
    if (keeps && stampOf(statusOf(file)) !== stamp)
      throw new FileError(
        `Cannot write "${file}": another program changed it meanwhile. Close it there, and try again.`,
      );
  });
}
