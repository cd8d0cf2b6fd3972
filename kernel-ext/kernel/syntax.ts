import ts from "@tslab/typescript-for-tslab";

/** Puts `text` in place of the characters from `start` up to `end`, or just inserts it. */
export interface Edit {
  start: number;
  end?: number;
  text: string;
}

export function parseCell(code: string): ts.SourceFile {
  return ts.createSourceFile("cell.ts", code, ts.ScriptTarget.Latest, true);
}

/** Edits at one place are made in the order given. */
export function applyEdits(code: string, edits: readonly Edit[]): string {
  let [result, position] = ["", 0];
  for (const { start, end = start, text } of [...edits].sort((a, b) => a.start - b.start)) {
    result += code.slice(position, start) + text;
    position = end;
  }
  return result + code.slice(position);
}

/** The nodes that hold or touch a position, from the innermost outwards. */
export function nodesAt(node: ts.Node, position: number): ts.Node[] {
  const child = node.forEachChild((each) => (each.getStart() <= position && position <= each.end ? each : undefined));
  return child ? [...nodesAt(child, position), node] : [node];
}
