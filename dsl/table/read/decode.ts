import { isUtf8 } from "node:buffer";
import type Iconv from "iconv-lite";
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

/** Warns when text that was taken for Windows-1252 does not look like a Western European language. */
export function warnOfCodePage(file: string, text: string): void {
  const at = text.search(UNLIKE_WESTERN);
  if (at < 0) return;
  const sample = text.slice(Math.max(0, at - 10), at + 10).replace(/\s+/g, " ");
  warn(
    `"${file}" is not UTF-8, so it was read as Windows-1252, which gives ${quote(sample)}. ` +
      `If that is wrong, name its encoding, as in { encoding: "windows-1250" }.`,
  );
}

/** UTF-16 without a mark shows itself by the zero byte in each Latin character and digit. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  start.forEach((byte, at) => (zeros[at % 2] += byte ? 0 : 1));
  const [even, odd] = zeros.map((count) => count > start.length / 8);
  return even === odd ? undefined : odd ? "utf-16le" : "utf-16be";
}

/** A text file's contents. A byte-order mark outranks the `encoding` option. */
export function decodeFile(file: string, bytes: Buffer, option?: string): string {
  const start = bytes.toString("hex", 0, 4);
  const encoding = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? option ?? unmarkedUtf16(bytes);
  // Old DOS programs end a file with Control-Z.
  const decoded = decodeBytes(bytes, encoding).replace(/^\uFEFF+/, "");
  const text = decoded.endsWith("\x1a") ? decoded.slice(0, -1) : decoded;
  if (text.includes("\0"))
    throw unreadable(
      file,
      "it is not text, or it is damaged. Tables can be CSV, TSV, xlsx, JSON or dbf; unpack a compressed one.",
    );
  if (encoding && /^utf-?8$/i.test(encoding) && !isUtf8(bytes)) {
    const line = text.slice(0, text.indexOf("\uFFFD")).split("\n").length;
    throw unreadable(file, `line ${line} is not valid UTF-8. Save it again as UTF-8, or give its true { encoding }.`);
  }
  if (!encoding && !isUtf8(bytes)) warnOfCodePage(file, text);
  return text;
}
