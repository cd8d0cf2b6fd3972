import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import { StandinError } from "../../common/errors";
import { fileError } from "../../files/file-error";
import { readWholeFile } from "../../files/read-whole-file";
import { chooseLayer } from "../../gdal/choose-layer";
import { TABLE_LIMITS } from "../limits";
import type { ReadTableOptions } from "./options";
import { unreadable } from "./raw-table";
import { zipEntries, type ZipEntry } from "./zip";

/** The first of these that an archive has is what it holds, as JSON beside a Shapefile is a copy or its metadata. */
const DATASETS = [/^(.*?\.gdb)\/|^(.*\.(?:shp|gpkg|kml|gpx|fgb))$/is, /^(.*\.geojsonl?)$/is, /^(.*\.json)$/is];
const SHAPEFILE_PARTS = /^\.(shp|shx|dbf|prj|cpg)$/i;

type Layer = string | number | undefined;

/** Where an entry goes, if it belongs to a dataset. The name is ours, so that none can lead out of the folder. */
function placeOf(entry: string, dataset: string): string | undefined {
  const { dir, name, ext, base } = path.posix.parse(entry);
  const kind = path.posix.extname(dataset).toLowerCase();
  if (kind === ".gdb") return dir === dataset && /^\w[\w.]*$/.test(base) ? `data.gdb/${base}` : undefined;
  const isPart =
    kind === ".shp" &&
    SHAPEFILE_PARTS.test(ext) &&
    path.posix.join(dir, name).toLowerCase() === path.posix.normalize(dataset).slice(0, -4).toLowerCase();
  return isPart || entry === dataset ? `data${ext.toLowerCase()}` : undefined;
}

function unpack(file: string, entries: ZipEntry[], dataset: string, folder: string): void {
  let room = TABLE_LIMITS.layerBytes;
  // A part may differ from its .shp in letter case, but must not replace one that has the very name.
  const stem = dataset.slice(0, -3);
  const inOrder = [...entries, ...entries.filter(({ name }) => name.startsWith(stem))];
  for (const [place, entry] of new Map(inOrder.map((each) => [placeOf(each.name, dataset), each]))) {
    if (!place) continue;
    const contents = entry.unpack(room);
    if (!contents)
      throw unreadable(
        file,
        `it unpacks to more than the limit of ${TABLE_LIMITS.layerBytes / 2 ** 20} MB. Unzip it first.`,
      );
    // Node has had crc32 since 20.15.
    if (zlib.crc32 && zlib.crc32(contents) !== entry.checksum) throw new Error(`"${entry.name}" fails its checksum`);
    room -= contents.length;
    try {
      fs.mkdirSync(path.dirname(path.join(folder, place)), { recursive: true });
      fs.writeFileSync(path.join(folder, place), contents);
    } catch (error) {
      throw fileError(error, folder, "write");
    }
  }
}

/** Unpacks one dataset of a zip archive into a folder. It gives its path, and the `layer` that is left to choose in it. */
export async function unpackDataset(
  file: string,
  { layer, encoding }: ReadTableOptions,
  folder: string,
): Promise<{ source: string; layer: Layer }> {
  const bytes = await readWholeFile(file, TABLE_LIMITS.bytes);
  try {
    const entries = zipEntries(bytes, encoding)
      .map((entry) => ({ ...entry, name: entry.name.replaceAll("\\", "/") }))
      .filter(({ name }) => !/(^|\/)(__MACOSX\/|\._)/.test(name));
    const matches = DATASETS.map((pattern) =>
      entries.flatMap(({ name }) => pattern.exec(name)?.slice(1).find(Boolean) ?? []),
    );
    const found = [...new Set(matches.find((names) => names.length))];
    // GDAL's KMZ has a file for each layer, and a doc.kml that only links to them.
    const isIndex = ({ name, unpack }: ZipEntry): boolean =>
      name === "doc.kml" && found.length > 1 && unpack(2 ** 20)?.includes("Placemark") === false;
    const datasets = entries.some(isIndex) ? found.filter((name) => name !== "doc.kml") : found;
    if (!datasets.length)
      throw unreadable(
        file,
        "it is a zip archive with no Shapefile or other layer in it. Unzip it, and read its table.",
      );
    const stems = datasets.map((dataset) => path.posix.parse(dataset).name);
    const names = stems.map((stem, at) => (stems.indexOf(stem) === stems.lastIndexOf(stem) ? stem : datasets[at]));
    const hasOwnLayers = datasets.length === 1 && !/(\.shp|jsonl?)$/i.test(datasets[0]);
    const dataset = datasets[hasOwnLayers ? 0 : chooseLayer(file, names, layer)];
    unpack(file, entries, dataset, folder);
    const source = path.join(folder, `data${path.posix.extname(dataset).toLowerCase()}`);
    return { source, layer: hasOwnLayers ? layer : undefined };
  } catch (error) {
    if (error instanceof StandinError) throw error;
    const cause = error instanceof RangeError ? "a part lies past its end" : (error as Error).message;
    throw unreadable(file, `it is a zip archive that cannot be unpacked (${cause}). Unzip it, or copy it again.`);
  }
}
