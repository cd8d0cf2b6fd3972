import type * as FastXml from "fast-xml-parser";

/** An element: its children by name, its attributes as `@name`, and its text as `#text`. */
export type XmlElement = { readonly [child: string]: unknown };

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export function unescapeXml(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d{1,6}|x[\da-fA-F]{1,5}));/g, (_, name?: string, code?: string) =>
    name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
  );
}

/** Spaces at the ends are spelt out too, as readers would drop them. */
export function escapeXml(text: string): string {
  const named: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
  return text.replace(/[&<>"\p{Cc}]|^\s|\s$/gu, (char) => named[char] ?? `&#${char.codePointAt(0)};`);
}

/** Parses XML, never expanding entities that it defines itself. Elements named in `unparsed` keep their markup as text. */
export function parseXml(text: string, unparsed: string[] = []): XmlElement {
  const { XMLParser } = require("fast-xml-parser") as typeof FastXml;
  return new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    parseTagValue: false,
    processEntities: false,
    alwaysCreateTextNode: true,
    stopNodes: unparsed.map((name) => `*.${name}`),
  }).parse(text);
}

export function childrenOf(element: XmlElement | undefined, name: string): XmlElement[] {
  return [element?.[name] ?? []].flat() as XmlElement[];
}

export function textOf(element: XmlElement | undefined): string | undefined {
  return element && unescapeXml(String(element["#text"] ?? ""));
}

/** Old files are often in a Windows code page. */
export function decodeText(bytes: Buffer): string {
  const text = bytes.toString("utf8");
  return (text.includes("\uFFFD") && !Buffer.from(text).equals(bytes) ? bytes.toString("latin1") : text).replace(
    /\0+$/,
    "",
  );
}
