// A whole table that scrolls, can be searched and sorted, and may be linked to a map viewer.
import type { TableBlock } from "../../dsl/common/description";
import { formatTable } from "../../dsl/common/description-text";
import { scriptOf } from "./draw-script";
import { escapeHtml } from "./escape-html";

/** A browser is slow to lay out more. The other rows are found by searching or sorting, and all are printed. */
const MOST_ROWS_SHOWN = 2000;

const STYLE = `
& {container-type:inline-size}
& .tools {display:flex;flex-wrap:wrap;gap:4px 12px;align-items:center;margin:6px 0}
& input {font:inherit;font-size:14px;padding:4px 10px;border:1px solid #888;border-radius:5px;background:none;color:inherit}
& .rows {position:relative;max-height:460px;overflow:auto;border:solid #8885;border-width:1px 0}
& table {display:table;width:100%;margin:0;background:none}
& thead {position:sticky;top:0;z-index:1;background:var(--jp-layout-color0,#fff);box-shadow:0 1px #888}
& table :is(th,td) {white-space:normal;overflow-wrap:break-word}
& table thead th {border:0;vertical-align:bottom}
& tbody tr {border-top:1px solid #8883}
& small {display:block;font-size:11px;line-height:1.2;opacity:.75;white-space:nowrap}
& button {padding:0;border:0;background:none;font:inherit;color:inherit;text-align:inherit;cursor:pointer}
& tbody button {color:#0072b2;text-decoration:underline}
& thead button::after {content:"\\a0↕";opacity:.4}
& thead [aria-sort=ascending] button::after {content:"\\a0↑";opacity:1}
& thead [aria-sort=descending] button::after {content:"\\a0↓";opacity:1}
& table tbody tr[aria-current] {background:#f0c40040}
@media screen {& table tbody tr[hidden] {display:none !important}}
@media print {
& .tools, & thead button::after {display:none}
& .rows {max-height:none;overflow:visible}
& thead {position:static;background:none;box-shadow:none}
& button {display:contents}
& table {break-inside:auto}
& tr[hidden] {display:table-row}
& small {font-size:9px}
& table :is(th,td) {padding-block:0;line-height:1.25}
& tbody button {color:inherit;text-decoration:none}
}`;

/** Where a table has less room than it needs, each row wraps, and its cells carry their headings. */
const wrappingStyle = (width: number, media: string, scale: number): string =>
  `@media ${media} {@container (width < ${scale * width}px) {
& :is(table,thead,tbody) {display:block}
& thead {position:static}
& table tr:nth-child(n) {display:grid;grid-template-columns:repeat(auto-fill,minmax(${scale * 104}px,1fr));padding:3px 0}
& table thead tr:nth-child(n) {display:flex;flex-wrap:wrap}
& table tr > :nth-child(n) {text-align:left;overflow-wrap:anywhere}
& td::before {content:attr(data-label);display:block;font-size:10.5px;opacity:.75}
& table tbody th {grid-column:1/-1}
& small {white-space:normal}
}}`.replaceAll("&", `.standin.standin .searchable.searchable.needs-${width}`);

// It listens on the document, once, so it also serves tables that a notebook adds later. It can hold no comments.
const SCRIPT = `if (!window.standinTables) {
  window.standinTables = true;
  const rowsOf = (host) => [...host.querySelector("tbody").rows];
  const idOf = (row) => row.cells[0].textContent;
  const filter = (host, kept) => {
    const query = host.querySelector("input").value.trim().toLowerCase(), rows = rowsOf(host);
    const isExact = (row) => idOf(row).toLowerCase() === query;
    const exact = rows.find(isExact);
    let count = 0;
    for (const row of rows)
      row.hidden = !(idOf(row).toLowerCase().includes(query) && (++count <= ${MOST_ROWS_SHOWN} || row === kept || row === exact));
    host.querySelector("output").textContent = (query ? count.toLocaleString("en") + " of " + rows.length.toLocaleString("en") + " match. " : "") +
      (count > ${MOST_ROWS_SHOWN} ? host.dataset.limit : "");
    return exact ?? rows.find((row) => !row.hidden);
  };
  const mark = (host, row) => {
    host.querySelector("[aria-current]")?.removeAttribute("aria-current");
    if (!row) return;
    row.setAttribute("aria-current", "true");
    const box = host.querySelector(".rows"), top = row.getBoundingClientRect().top - box.getBoundingClientRect().top;
    if (top < 60 || top + row.offsetHeight > box.clientHeight) box.scrollTop += top - box.clientHeight / 3;
  };
  const sort = (host, header) => {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1, column = header.cellIndex;
    host.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const { compare } = new Intl.Collator("en", { numeric: true }), isNumeric = header.classList.contains("number");
    const keyed = rowsOf(host).map((row) => {
      const cell = row.cells[column];
      return { row, key: isNumeric ? Number(cell.dataset.value ?? NaN) : cell.textContent };
    });
    keyed.sort((a, b) => isNumeric ? isNaN(a.key) - isNaN(b.key) || sign * (a.key - b.key) : sign * compare(a.key, b.key));
    const body = host.querySelector("tbody");
    body.replaceChildren();
    for (const { row } of keyed) body.append(row);
    filter(host);
    host.querySelector(".rows").scrollTop = 0;
  };
  const viewerOf = (host) => {
    const viewers = [...document.querySelectorAll(".standin-view")];
    return viewers.findLast((each) => each.compareDocumentPosition(host) & Node.DOCUMENT_POSITION_FOLLOWING) ?? viewers[0];
  };
  const on = (type, act) => document.addEventListener(type, ({ target }) => {
    const host = target.closest?.(".standin .searchable");
    if (host) act(host, target);
  });
  on("input", (host, input) => {
    const found = filter(host);
    mark(host, input.value.trim() && found);
  });
  on("click", (host, target) => {
    const header = target.closest("thead th"), row = target.closest("button")?.closest("tr");
    if (header) return sort(host, header);
    if (!row) return;
    mark(host, row);
    viewerOf(host)?.dispatchEvent(new CustomEvent("standin-select-zone", { detail: idOf(row) }));
    viewerOf(host)?.scrollIntoView({ block: "center" });
  });
  document.addEventListener("standin-zone", ({ target, detail }) => {
    for (const host of document.querySelectorAll(".standin .searchable.zones")) {
      if (viewerOf(host) !== target) continue;
      const row = detail === null ? undefined : rowsOf(host).find((each) => idOf(each) === String(detail));
      if (row?.hidden) {
        host.querySelector("input").value = "";
        filter(host, row);
      }
      mark(host, row);
    }
  });
}`;

const longestWord = (text: string): number => Math.max(...text.split(" ").map(({ length }) => length));

export function searchableTableHtml(table: TableBlock): string {
  const { noun, areZones, sortKeys } = table.searchable!;
  const columns = formatTable({ ...table, remarks: undefined });
  const remarkAt = (row: number, column: number): string => table.remarks?.[row][column - 1] ?? "";
  const tagOf = (column: number): string => (columns[column].numeric ? ' class="number"' : "");
  const head = columns.map(({ cells }, at) => `<th${tagOf(at)}><button>${escapeHtml(cells[0])}</button></th>`);
  const cellHtml = (row: number, column: number): string => {
    const { cells } = columns[column];
    const [text, remark] = [escapeHtml(cells[row + 1]), escapeHtml(remarkAt(row, column))];
    if (!column) return `<th>${areZones ? `<button>${text}</button>` : text}</th>`;
    const key = sortKeys[row][column - 1];
    const data = `data-label="${escapeHtml(cells[0])}"${Number.isNaN(key) ? "" : ` data-value="${+key.toPrecision(7)}"`}`;
    return `<td${tagOf(column)} ${data}>${text}${remark && ` <small>${remark}</small>`}</td>`;
  };
  const body = table.rows.map(
    (_, row) =>
      `<tr${row < MOST_ROWS_SHOWN ? "" : " hidden"}>${columns.map((_, at) => cellHtml(row, at)).join("")}</tr>`,
  );
  // In pixels, going by the longest text of each column that should stay on one line.
  const widths = columns.map(({ cells: [heading, ...cells] }, column) =>
    cells.reduce(
      (most, text, row) => Math.max(most, 8.5 * text.length, 6 * remarkAt(row, column).length),
      8.5 * (longestWord(heading) + 2),
    ),
  );
  const width = 20 * Math.ceil(widths.reduce((total, each) => total + each + 10, 0) / 20);
  const style =
    STYLE.replaceAll("&", ".standin.standin .searchable.searchable") +
    wrappingStyle(width, "screen", 1) +
    wrappingStyle(width, "print", 0.75);
  const limit = `The first ${MOST_ROWS_SHOWN.toLocaleString("en")} are listed. Search or sort to see the others.`;
  const label = escapeHtml(`Search for a ${noun}`);
  return (
    `<div class="searchable needs-${width}${areZones ? " zones" : ""}" data-limit="${limit}"><style>${style.replaceAll("\n", "")}</style>` +
    `<div class="tools"><input type="search" placeholder="${label}" aria-label="${label}" data-lm-suppress-shortcuts="true">` +
    `<output>${body.length > MOST_ROWS_SHOWN ? limit : ""}</output></div>` +
    `<div class="rows"><table><thead><tr>${head.join("")}</tr></thead><tbody>${body.join("")}</tbody></table></div></div>${scriptOf(SCRIPT)}`
  );
}
