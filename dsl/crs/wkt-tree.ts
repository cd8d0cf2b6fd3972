/** A keyword of well-known text with what its brackets hold. */
export interface WktNode {
  keyword: string;
  values: (string | number)[];
  children: WktNode[];
}

const deepest = 20;

/** Well-known text as a tree, or `undefined` if it is malformed. */
export function parseWktTree(text: string): WktNode | undefined {
  const top: WktNode = { keyword: "", values: [], children: [] };
  const open = [top];
  const token = /[\s,]*(?:"([^"]*(?:""[^"]*)*)"|([A-Za-z]\w*)\s*[[(]|([\])])|([^\s,"[\]()]+))/y;
  const source = text.trim();
  while (token.lastIndex < source.length) {
    const match = token.exec(source);
    if (!match || open.length > deepest) return undefined;
    const [, quoted, keyword, closing, word] = match;
    const node = open[open.length - 1];
    if (keyword) {
      const child = { keyword: keyword.toUpperCase(), values: [], children: [] };
      node.children.push(child);
      open.push(child);
    } else if (closing) {
      if (open.pop() === top) return undefined;
    } else node.values.push(quoted?.replaceAll('""', '"') ?? (Number.isFinite(Number(word)) ? Number(word) : word));
  }
  return open.length === 1 && !top.values.length ? top.children[0] : undefined;
}

export function childOf(node: WktNode | undefined, ...keywords: string[]): WktNode | undefined {
  return node?.children.find((child) => keywords.includes(child.keyword));
}

/** One keyword of well-known text. Names must be passed through `wktName`. */
export function wktOf(keyword: string, ...parts: (string | number | undefined)[]): string {
  return `${keyword}[${parts.filter((part) => part !== undefined).join(",")}]`;
}

export function wktName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
