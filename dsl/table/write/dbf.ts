import { isMissing, labelText } from "../../common/columns";
import { DataError } from "../../common/errors";
import { warn } from "../../common/warn";
import { quote } from "../../common/wording";
import type { Cell, NamedCells } from "../cells";
import { numberText } from "../spelling";

const LIMITS = { nameBytes: 10, textBytes: 254, fields: 2046, recordBytes: 65_535 };

/** Wide enough for any number in full precision. */
const REAL = { width: 24, decimals: 15 };

interface Field {
  type: "C" | "N" | "L";
  width: number;
  decimals: number;
  texts: string[];
}

/** Columns as a dBase III table in UTF-8. */
export function dbfBytes(file: string, columns: readonly NamedCells[]): Buffer {
  const tooLarge = (what: string): DataError =>
    new DataError(`Cannot write "${file}": ${what}. Write GeoJSON instead.`);
  const fields = columns.map(([, cells]) => fieldOf(Array.from(cells)));
  const wide = fields.findIndex(({ width }) => width > LIMITS.textBytes);
  if (wide >= 0)
    throw tooLarge(`column ${quote(columns[wide][0])} has text longer than a Shapefile's ${LIMITS.textBytes} bytes`);
  const recordSize = fields.reduce((size, { width }) => size + width, 1);
  if (fields.length > LIMITS.fields || recordSize > LIMITS.recordBytes)
    throw tooLarge("it has more columns than a Shapefile holds");

  const rowCount = columns[0][1].length;
  const headerSize = 33 + 32 * fields.length;
  const bytes = Buffer.alloc(headerSize + rowCount * recordSize + 1, " ").fill(0, 0, headerSize);
  // The version, and a fixed date so that the same points give the same bytes.
  bytes.set([0x03, 100, 1, 1]);
  bytes.writeUInt32LE(rowCount, 4);
  bytes.writeUInt16LE(headerSize, 8);
  bytes.writeUInt16LE(recordSize, 10);
  bytes[headerSize - 1] = 0x0d;
  bytes[bytes.length - 1] = 0x1a;
  const names = fieldNames(
    file,
    columns.map(([name]) => name),
  );
  let start = headerSize + 1;
  fields.forEach(({ type, width, decimals, texts }, position) => {
    const at = 32 + 32 * position;
    bytes.write(names[position], at);
    bytes.write(type, at + 11);
    bytes.set([width, decimals], at + 16);
    texts.forEach((text, row) => bytes.write(type === "N" ? text.padStart(width) : text, start + row * recordSize));
    start += width;
  });
  return bytes;
}

function fieldOf(cells: readonly Cell[]): Field {
  const present = cells.filter((cell) => !isMissing(cell));
  const texts = (spell: (cell: never) => string, missing = ""): string[] =>
    cells.map((cell) => (isMissing(cell) ? missing : spell(cell as never)));
  const fitted = (type: Field["type"], list: string[]): Field => {
    const width = list.reduce((most, text) => Math.max(most, Buffer.byteLength(text)), 1);
    return { type, width, decimals: 0, texts: list };
  };
  if (present.length && present.every((cell) => typeof cell === "boolean"))
    return fitted(
      "L",
      texts((cell) => (cell ? "T" : "F"), "?"),
    );
  if (!cells.every((cell) => typeof cell === "number")) return fitted("C", texts(labelText));
  if (present.every(Number.isSafeInteger)) return fitted("N", texts(String));
  const spell = (value: number): string =>
    numberText(value).length > REAL.width ? value.toExponential() : numberText(value);
  return { type: "N", ...REAL, texts: texts(spell) };
}

/** Names of at most ten bytes that differ by more than letter case. Those that fit are never changed for others. */
function fieldNames(file: string, names: readonly string[]): string[] {
  const taken = new Set<string>();
  const claim = (name: string): boolean =>
    name !== "" && !taken.has(name.toLowerCase()) && !!taken.add(name.toLowerCase());
  const cut = (name: string, size: number): string =>
    name.slice(0, new TextEncoder().encodeInto(name, new Uint8Array(size)).read).trim();
  const fits = names.map((name) => cut(name, LIMITS.nameBytes) === name && claim(name));
  const short = names.map((name, position) => {
    for (let number = 0; !fits[position]; number++) {
      const suffix = number ? `_${number}` : "";
      const candidate = cut(name, LIMITS.nameBytes - suffix.length) + suffix;
      if (claim(candidate)) return candidate;
    }
    return name;
  });
  const changes = names.flatMap((name, position) =>
    fits[position] ? [] : `${quote(name)} is ${quote(short[position])}`,
  );
  if (changes.length)
    warn(
      `A Shapefile's column names have at most ${LIMITS.nameBytes} bytes, so in "${file}" ${changes.join(", ")}. GeoJSON keeps names whole.`,
    );
  return short;
}
