import { isUtf8 } from "node:buffer";
import { option } from "../../common/message";
import { warn } from "../../common/warn";
import { listOf, quote } from "../../common/wording";
import { readWholeFile } from "../../files/read-whole-file";
import { dateText, type Cell } from "../cells";
import { checkTableSize, TABLE_LIMITS } from "../limits";
import { isLongCode, numberOf } from "../spelling";
import { decodeBytes, isEncoding, warnOfCodePage } from "./decode";
import { tidyText, unreadable, type RawTable } from "./raw-table";
import { findSidecar } from "./sidecar";

/**
 * Code pages, and the values of the header's language byte that stand for each. The bytes for Windows-1252 are left to
 * detection, as programs also put them on UTF-8.
 */
// prettier-ignore
const LANGUAGE_BYTES: Record<string, number[]> = {
  cp437: [0x01, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
  cp850: [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37],
  cp852: [0x1f, 0x22, 0x23, 0x40, 0x64, 0x87], cp865: [0x08, 0x17, 0x66], cp866: [0x26, 0x65], cp863: [0x1c, 0x6c],
  cp860: [0x24], cp861: [0x67], cp737: [0x6a, 0x86], cp857: [0x6b, 0x88], cp874: [0x50, 0x7c],
  cp932: [0x13, 0x7b], cp936: [0x4d, 0x7a], cp949: [0x4e, 0x79], cp950: [0x4f, 0x78],
  cp1250: [0xc8], cp1251: [0xc9], cp1253: [0xcb], cp1254: [0xca], cp1255: [0x7d], cp1256: [0x7e], cp1257: [0xcc],
  macintosh: [0x04],
};

const DELETED = 0x2a;
const END_OF_FIELDS = 0x0d;

interface Field {
  name: string;
  type: string;
  start: number;
  width: number;
}

/** A dBase table. `kept` lists the records that are not marked as deleted, of `recordCount` in all. */
type Dbf = RawTable & { kept: number[]; recordCount: number };

export async function readDbf(file: string, option?: string, shownAs = file): Promise<Dbf> {
  const { skipped, guessed, ...table } = await parseDbf(file, option);
  if (skipped.length) warn(`"${shownAs}" has memo or binary fields, which were left out: ${listOf(skipped)}.`);
  warnOfCodePage(shownAs, [...guessed].join(" "));
  return table;
}

/** Gives no warning, but the fields that it `skipped` and the texts whose code page it `guessed`. */
export async function parseDbf(
  file: string,
  option?: string,
): Promise<Dbf & { skipped: string[]; guessed: Set<string> }> {
  const bytes = await readWholeFile(file, TABLE_LIMITS.bytes);
  const damaged = (): Error => unreadable(file, "it is not a dBase table, or it is damaged or cut short.");
  if (bytes.length < 33) throw damaged();
  const [recordCount, headerSize, recordSize] = [bytes.readUInt32LE(4), bytes.readUInt16LE(8), bytes.readUInt16LE(10)];
  if (headerSize < 32 || !recordSize || headerSize + recordCount * recordSize > bytes.length) throw damaged();

  const encoding = option ?? (await declaredEncoding(file, bytes[29]));
  const guessed = new Set<string>();
  const decode = (padded: Buffer): string => {
    const part = padded.includes(0) ? padded.subarray(0, padded.indexOf(0)) : padded;
    // A writer may have cut the last character in two to fit the field.
    const text = decodeBytes(part, encoding)
      .trim()
      .replace(/\uFFFD$/, "");
    if (!encoding && !isUtf8(part)) guessed.add(text);
    return text;
  };
  const fields: Field[] = [];
  let start = 1;
  for (let at = 32; at + 32 <= headerSize && bytes[at] !== END_OF_FIELDS; at += 32) {
    const field = {
      name: decode(bytes.subarray(at, at + 11)),
      type: String.fromCharCode(bytes[at + 11]),
      start,
      width: bytes[at + 16],
    };
    start += field.width;
    fields.push(field);
  }
  if (start > recordSize) throw damaged();
  checkTableSize(`"${file}"`, recordCount, fields.length);

  const kept: number[] = [];
  for (let record = 0; record < recordCount; record++)
    if (bytes[headerSize + record * recordSize] !== DELETED) kept.push(record);
  const skipped = fields.filter((field) => !cellReader(field, decode) && field.type !== "0").map(({ name }) => name);
  const columns = fields.flatMap((field) => {
    const read = cellReader(field, decode);
    const startOf = (record: number): number => headerSize + record * recordSize + field.start;
    const cells = read && kept.map((record) => read(bytes.subarray(startOf(record), startOf(record) + field.width)));
    return cells ? [{ name: field.name, cells, isText: field.type === "C" }] : [];
  });
  return { columns, rowCount: kept.length, kept, recordCount, skipped, guessed };
}

/** The encoding that a .cpg file names, or else the header's language byte. */
async function declaredEncoding(file: string, languageByte: number): Promise<string | undefined> {
  const sidecar = await findSidecar(file, ".cpg");
  const declared = sidecar && (await readWholeFile(sidecar, 2 ** 20)).toString().trim();
  if (!declared || /^(system|ansi)$/i.test(declared))
    return Object.keys(LANGUAGE_BYTES).find((name) => LANGUAGE_BYTES[name].includes(languageByte));
  const name = declared
    .replace(/^(ANSI|OEM) /i, "")
    .replace(/^8859-?/, "iso-8859-")
    .replace(/^65001$/, "utf-8");
  if (isEncoding(name)) return name;
  throw unreadable(
    sidecar,
    `${quote(declared)} is not a known encoding. Name the right one with ${option("encoding")}.`,
  );
}

function cellReader({ type, width }: Field, decode: (bytes: Buffer) => string): ((bytes: Buffer) => Cell) | undefined {
  const ascii = (bytes: Buffer): string => bytes.toString("latin1").replaceAll("\0", "").trim();
  if (type === "C") return (bytes) => tidyText(decode(bytes));
  if (type === "N" || type === "F") return (bytes) => numberCell(ascii(bytes));
  if (type === "L") return (bytes) => (/^[TY]/i.test(ascii(bytes)) ? true : /^[FN]/i.test(ascii(bytes)) ? false : null);
  if (type === "D") return (bytes) => dateText(new Date(ascii(bytes).replace(/^(\d{4})(\d\d)(\d\d)$|.+/, "$1-$2-$3")));
  // Visual FoxPro's binary numbers.
  if (type === "I" && width === 4) return (bytes) => bytes.readInt32LE();
  if (type === "B" && width === 8) return (bytes) => bytes.readDoubleLE();
  return undefined;
}

/** Blanks and asterisks are missing. A long ID stays text. */
function numberCell(text: string): Cell {
  if (/^\**$/.test(text)) return null;
  return isLongCode(text) ? text : (numberOf(text.replace(",", ".")) ?? text);
}
