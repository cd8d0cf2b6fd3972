import { isUtf8 } from "node:buffer";
import type Iconv from "iconv-lite";
import { option } from "../../common/message";
import { warn } from "../../common/warn";
import { quote } from "../../common/wording";
import { unreadable } from "./raw-table";

const iconv = (): typeof Iconv => require("iconv-lite");

const BYTE_ORDER_MARKS = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

/** What text in another code page tends to become in Windows-1252: rare signs, or runs of accents. */
const UNLIKE_WESTERN = /[^\0-\x7fÀ-ÿœŒ\xa0°²³µ±€£§«»ºª‘’“”–—…]|[^\0-\x7f]{4}|\p{L}[³£±µ]\p{Ll}{2}/u;

export function isEncoding(name: unknown): boolean {
  return typeof name === "string" && !/^(base64|hex)$/i.test(name) && iconv().encodingExists(name);
}

/** Bytes as text in an encoding or, with none, as UTF-8 if they are that and else as Windows-1252. */
export function decodeBytes(bytes: Buffer, encoding?: string): string {
  if (!encoding && isUtf8(bytes)) return bytes.toString();
  return iconv().decode(bytes, encoding ?? "windows-1252");
}

/** A piece of text, taken for Windows-1252, that does not look like a Western European language. */
export function oddSample(text: string): string | undefined {
  const at = text.search(UNLIKE_WESTERN);
  return at < 0 ? undefined : text.slice(Math.max(0, at - 10), at + 10).replace(/\s+/g, " ");
}

export function warnOfCodePage(file: string, text: string): void {
  const sample = oddSample(text);
  if (sample === undefined) return;
  warn({
    code: "encoding-guessed",
    severity: "note",
    text:
      `"${file}" is not UTF-8, so it was read as Windows-1252, which gives ${quote(sample)}. ` +
      `If that is wrong, name its encoding, as in ${option({ encoding: "windows-1250" })}.`,
  });
}

/** UTF-16 without a mark shows itself by the zero byte in each Latin character and digit. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  start.forEach((byte, at) => (zeros[at % 2] += byte ? 0 : 1));
  const [even, odd] = zeros.map((count) => count > start.length / 8);
  return even === odd ? undefined : odd ? "utf-16le" : "utf-16be";
}

/** Whether bytes that are not all valid UTF-8 have more characters that are than faults. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const beyondAscii = bytes.toString("utf8", 0, 2 ** 20).replace(/\p{ASCII}+/gu, "");
  return beyondAscii.replaceAll("\uFFFD", "").length > beyondAscii.length / 2;
}

const lineOf = (text: string, character: string): number => text.slice(0, text.indexOf(character)).split("\n").length;

/** A text file's contents. A byte-order mark outranks the `encoding` option. */
export function decodeFile(file: string, bytes: Buffer, given?: string): string {
  const start = bytes.toString("hex", 0, 4);
  const encoding = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? given ?? unmarkedUtf16(bytes);
  const decoded = decodeBytes(bytes, encoding).replace(/^\uFEFF+/, "");
  // Old DOS programs end a file with Control-Z.
  const text = decoded.endsWith("\x1a") ? decoded.slice(0, -1) : decoded;
  if (text.includes("\0"))
    throw unreadable(
      file,
      `line ${lineOf(text, "\0")} has a NUL byte, so the file is damaged or is not text. Tables can be CSV, TSV, xlsx, JSON or dbf; unpack a compressed one.`,
    );
  if (isUtf8(bytes)) return text;
  if (encoding ? /^utf-?8$/i.test(encoding) : isMostlyUtf8(bytes))
    throw unreadable(
      file,
      `line ${lineOf(bytes.toString(), "\uFFFD")} is not valid UTF-8. Retype its odd character, or give the file's true ${option("encoding")}.`,
    );
  if (!encoding) warnOfCodePage(file, text);
  return text;
}
