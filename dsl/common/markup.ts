// A description as Markdown or LaTeX, to paste into a paper.
import type { Block, Description } from "./description";
import { formatCell, formatTable } from "./description-text";
import { OptionError } from "./errors";

/** A table's text column by column, header first. */
export type TextColumns = readonly { cells: readonly string[]; numeric: boolean }[];

export interface Markup {
  /** The method that gives it. */
  method: string;
  escape(text: string): string;
  /** Of text that is already escaped, as are the cells of `table`. */
  bold(text: string): string;
  table(columns: TextColumns): string;
}

const oneLine = (text: string): string => text.replace(/\p{Cc}+/gu, " ");

/** The rows, each cell padded so that the source lines up too. */
function rowsOf(columns: TextColumns): string[][] {
  const padded = columns.map(({ cells, numeric }) => {
    const width = cells.reduce((most, cell) => Math.max(most, cell.length), 3);
    return cells.map((cell) => (numeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  return padded[0].map((_, row) => padded.map((cells) => cells[row]));
}

export const markdown: Markup = {
  method: "toMarkdown",
  // An underscore inside a word is not emphasis.
  escape: (text) => oneLine(text).replace(/[\\|*`[$~^]|<(?=[a-z/!])|&(?=\w+;|#)|(?<![a-z\d])_|_(?![a-z\d])/gi, "\\$&"),
  bold: (text) => `**${text}**`,
  table(columns) {
    const [head, ...body] = rowsOf(columns);
    const rule = head.map(({ length }, at) =>
      columns[at].numeric ? ":".padStart(length, "-") : ":".padEnd(length, "-"),
    );
    return [head, rule, ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
  },
};

const LATEX: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  // After the \\ that ends a row, these would be read as its arguments.
  "[": "{[}",
  "*": "{*}",
  "²": "$^2$",
  "³": "$^3$",
  "−": "$-$",
  "≥": "$\\geq$",
  "≤": "$\\leq$",
};

export const latex: Markup = {
  method: "toLatex",
  escape: (text) => oneLine(text).replace(/[&%$#_{}\\~^<>|[*²³−≥≤]/g, (char) => LATEX[char] ?? `\\${char}`),
  bold: (text) => `\\textbf{${text}}`,
  table(columns) {
    const [head, ...body] = rowsOf(columns).map((cells) => `${cells.join(" & ")} \\\\`);
    const sides = columns.map(({ numeric }) => (numeric ? "r" : "l")).join("");
    return [`\\begin{tabular}{${sides}}`, "\\hline", head, "\\hline", ...body, "\\hline", "\\end{tabular}"].join("\n");
  },
};

export function tableMarkup({ escape, table }: Markup, columns: TextColumns): string {
  return table(columns.map(({ cells, numeric }) => ({ cells: cells.map(escape), numeric })));
}

export function refuseOptions({ method }: Markup, given: readonly unknown[]): void {
  if (given.length)
    throw new OptionError(
      `${method} takes no arguments. To set the decimals, write round(2).${method}(). For a file, use writeTable.`,
    );
}

function blockMarkup(markup: Markup, block: Block): string[] {
  const { escape, bold } = markup;
  if (block.kind === "note") return [escape(block.text)];
  const title = block.title ? [bold(escape(block.title))] : [];
  if (block.kind === "prose") return [...title, ...block.paragraphs.map(escape)];
  if (block.kind === "facts")
    return [...title, ...block.facts.map(([name, value]) => escape(`${name}: ${formatCell(value)}`))];
  const { footer } = block;
  return [...title, tableMarkup(markup, formatTable(block)), ...(footer ? [escape(footer)] : [])];
}

export function descriptionMarkup(markup: Markup, { title, blocks }: Description): string {
  const heading = title ? [markup.bold(markup.escape(title))] : [];
  return [...heading, ...blocks.flatMap((block) => blockMarkup(markup, block))].join("\n\n");
}
