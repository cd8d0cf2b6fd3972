import type { Block, Description, TableBlock } from "../../dsl/common/description";
import { formatCell, formatTable } from "../../dsl/common/description-text";
import { escapeHtml, NO_MATH } from "./escape-html";
import { plainAttribute, plainFigure, plainHeading } from "./plain-figures";
import { searchableTableHtml } from "./searchable-table";

// Colours are inherited or translucent grey, so they suit light and dark themes. The class is doubled to outrank
// the notebooks' own table styles.
const STYLE = `
& {font:12.5px/1.5 system-ui,sans-serif;overflow-x:auto}
& .title {font-size:15px;font-weight:600}
& .heading {font-weight:600;margin:10px 0 0}
& .note {margin:6px 0;opacity:.75;max-width:62em}
& .paragraph {margin:3px 0 6px;max-width:56em;font-size:14px;line-height:1.4;white-space:pre-line;overflow-wrap:anywhere}
& .is-serious, & .is-warning {margin:10px 0;padding:1px 10px;border-left:4px solid #d99a00;background:#d99a0018}
& .is-serious {border:2px solid #c0392b;border-left-width:8px;background:#c0392b18}
& .is-serious .heading {color:#c0392b;font-size:15px}
& :is(.is-serious,.is-warning) .heading {margin-top:5px}
& :is(.is-warning,.is-note) .paragraph {font-size:12.5px}
& .is-note {opacity:.8}
& .is-note .heading.heading {font-size:12.5px}
& summary {display:list-item;cursor:pointer}
@media screen {& details:not([open]) ~ .paragraph {display:none}}
& .columns {display:flex;flex-wrap:wrap;gap:0 32px}
& .columns > div {flex:1 1 24em;min-width:0;overflow-x:auto}
& .columns .heading {font-size:15px}
& table {border:0;border-collapse:collapse;table-layout:auto;width:auto;margin:4px 0 6px;font:inherit;color:inherit}
& table tr, & table tbody tr:nth-child(n) {background:none}
& table tbody tr:nth-child(n):hover {background:#8882}
& table th, & table td {border:0;padding:2px 7px;text-align:left;white-space:pre;max-width:none;vertical-align:top}
& table th {font-weight:600}
& table thead {border:0}
& table thead th {border-bottom:1px solid #888}
& table .number {text-align:right;font-variant-numeric:tabular-nums}
& .facts th {font-weight:400;opacity:.75;padding-left:0}
& .facts td {white-space:pre-wrap}
& .previews {display:flex;flex-wrap:wrap;gap:10px;margin-top:8px;font-size:12px}
& .previews b {display:block;max-width:120px;overflow:hidden;text-overflow:ellipsis;white-space:pre;font-weight:600}
& .previews img {display:block;margin:0;image-rendering:pixelated}
`
  .replaceAll("&", ".standin.standin")
  .replaceAll("\n", "");

const line = (kind: string, text: string | undefined): string =>
  text ? `<div class="${kind}">${escapeHtml(text)}</div>` : "";

export const noteHtml = (text: string | undefined): string => line("note", text);

function tableHtml(table: TableBlock): string {
  if (table.searchable) return searchableTableHtml(table) + noteHtml(table.footer);
  const columns = formatTable(table);
  const [head, ...body] = columns[0].cells.map((_, row) => {
    const cells = columns.map(({ cells, numeric }, column) => {
      const tag = row && column ? "td" : "th";
      const text = cells[row];
      const plain = !row ? plainHeading(text) : column ? plainFigure(text, cells[0], numeric) : text;
      const attributes = (numeric ? ' class="number"' : "") + (table.hasFigures ? plainAttribute(text, plain) : "");
      return `<${tag}${attributes}>${escapeHtml(text)}</${tag}>`;
    });
    return `<tr>${cells.join("")}</tr>`;
  });
  return `<table><thead>${head}</thead><tbody>${body.join("")}</tbody></table>${noteHtml(table.footer)}`;
}

function blockHtml(block: Block): string {
  if (block.kind === "note") return noteHtml(block.text);
  if (block.kind === "table") return line("heading", block.title) + tableHtml(block);
  if (block.kind === "prose") {
    const { title = "", paragraphs, severity, isFolded } = block;
    const heading = isFolded
      ? `<details><summary class="heading">${escapeHtml(title)}</summary></details>`
      : line("heading", title);
    const prose = heading + paragraphs.map((text) => line("paragraph", text)).join("");
    return severity || isFolded ? `<div${severity ? ` class="is-${severity}"` : ""}>${prose}</div>` : prose;
  }
  const rows = block.facts.map(
    ([name, value]) => `<tr><th>${escapeHtml(name)}</th><td>${escapeHtml(formatCell(value))}</td></tr>`,
  );
  return `${line("heading", block.title)}<table class="facts"><tbody>${rows.join("")}</tbody></table>`;
}

/** A description as HTML that carries its own style. `more` is HTML to follow it. */
export function descriptionHtml({ title, blocks, columns }: Description, more = ""): string {
  const parts = blocks.map(blockHtml);
  const between = (start: number, end?: number): string => parts.slice(start, end).join("");
  const content = columns
    ? `${between(0, columns[0])}<div class="columns"><div>${between(...columns)}</div><div>${between(columns[1])}</div></div>`
    : between(0);
  const body = line("title", title) + content + more;
  return `<div class="standin ${NO_MATH}"><style>${STYLE}</style>${body}</div>`;
}
