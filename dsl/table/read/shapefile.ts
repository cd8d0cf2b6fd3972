import { range } from "../../common/columns";
import { warn } from "../../common/warn";
import { counted } from "../../common/wording";
import { readWholeFile } from "../../files/read-whole-file";
import { checkCount, TABLE_LIMITS } from "../limits";
import { FILE_CODE, HEADER_SIZE, SHAPE } from "../shape-format";
import { readDbf } from "./dbf";
import { decodeFile } from "./decode";
import { unreadable, type RawTable } from "./raw-table";
import { findSidecar } from "./sidecar";

/** A Shapefile of points, with its .dbf, .cpg and .prj. Heights and measures are not read. */
export async function readShapefile(file: string, encoding?: string): Promise<RawTable> {
  const positions = await readPositions(file);
  const [dbf, prj] = await Promise.all([findSidecar(file, ".dbf"), findSidecar(file, ".prj")]);
  if (!dbf) warn(`"${file}" has no .dbf file beside it, so its points have no columns.`);
  const count = positions.length;
  const { columns, kept, recordCount } = dbf
    ? await readDbf(dbf, encoding)
    : { columns: [], kept: range(count), recordCount: count };
  if (recordCount !== count)
    throw unreadable(
      file,
      `it has ${counted(count, "point")}, but its .dbf has ${counted(recordCount, "row")}. Export it again from a GIS.`,
    );
  const crs = (prj && decodeFile(prj, await readWholeFile(prj, 2 ** 20)).trim()) || null;
  const [x, y] = [0, 1].map((axis) => kept.map((record) => positions[record][axis]));
  return { columns, rowCount: kept.length, places: { x, y, crs } };
}

async function readPositions(file: string): Promise<number[][]> {
  const bytes = await readWholeFile(file, TABLE_LIMITS.bytes);
  const damaged = (): Error => unreadable(file, "it is not a Shapefile, or it is damaged or cut short.");
  if (bytes.length < HEADER_SIZE || bytes.readInt32BE(0) !== FILE_CODE) throw damaged();
  const size = 2 * bytes.readUInt32BE(24);
  if (size > bytes.length || size < HEADER_SIZE) throw damaged();

  const positionAt = (record: number): number[] => {
    const shape =
      record + 12 <= size ? bytes.subarray(record + 8, record + 8 + 2 * bytes.readUInt32BE(record + 4)) : undefined;
    if (!shape || shape.length < 4) throw damaged();
    // Adding 10 or 20 to a type gives the same shape with heights or measures.
    const type = shape.readUInt32LE(0) % 10;
    if (type === SHAPE.none) return [NaN, NaN];
    const isLone = type === SHAPE.multiPoint && shape.length >= 40 && shape.readInt32LE(36) === 1;
    if (type !== SHAPE.point && !isLone) {
      const kind = type === SHAPE.line ? "lines" : type === SHAPE.polygon ? "polygons" : "shapes of several points";
      throw unreadable(file, `it holds ${kind}, and only single points can be read. Make centroids in a GIS first.`);
    }
    const at = isLone ? 40 : 4;
    if (shape.length < at + 16) throw damaged();
    // The format's "no data" is any number below -1e38.
    return [shape.readDoubleLE(at), shape.readDoubleLE(at + 8)].map((value) => (value < -1e38 ? NaN : value));
  };

  // The index comes first: a file edited in place keeps old records that only the index tells from the live ones.
  const shx = await findSidecar(file, ".shx");
  const index = shx && (await readWholeFile(shx, TABLE_LIMITS.bytes));
  const records: number[] = [];
  const add = (record: number): void => checkCount(`"${file}"`, records.push(record), "rows");
  if (index && index.length > HEADER_SIZE)
    for (let at = HEADER_SIZE; at + 8 <= index.length; at += 8) add(2 * index.readUInt32BE(at));
  else for (let at = HEADER_SIZE; at + 8 <= size; at += 8 + 2 * bytes.readUInt32BE(at + 4)) add(at);
  return records.map(positionAt);
}
