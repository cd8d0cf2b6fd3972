import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { counted } from "../../dsl/common/wording";
import { offlineScript } from "../display/draw-script";
import { escapeHtml } from "../display/escape-html";
import { bareFigureHtml } from "../display/page";
import { withPlainFigures } from "../display/plain-figures";
import { packageVersion } from "../kernel/installation";
import type { Failure } from "../kernel/traceback";
import { Contents } from "./contents";
import { highlight } from "./highlight";
import { markdownHtml } from "./markdown";
import { hasTag, isError, isUnrun, type Cell, type CellOutput, type Notebook } from "./notebook";
import { reportStyle } from "./report-style";
import { withFoldedSections } from "./sections";

const textBlock = (text: string, attributes = 'class="output"'): string =>
  `<pre ${attributes}>\n${escapeHtml(stripVTControlCharacters(text).trimEnd())}</pre>`;

const isWarning = (output: CellOutput): boolean => output.output_type === "stream" && output.name === "stderr";

const isFigure = (output: CellOutput): boolean =>
  "data" in output && bareFigureHtml(String(output.data["text/html"])) !== undefined;

function outputHtml(output: CellOutput): string {
  if (output.output_type === "error") return textBlock(output.traceback.join("\n"), 'class="output error"');
  if (output.output_type === "stream")
    return textBlock(output.text, isWarning(output) ? 'class="output warning"' : undefined);
  const data = output.data as Record<string, string>;
  const { "text/html": html, "text/markdown": source, "text/plain": plain = "" } = data;
  if (html) return `<div class="output">${bareFigureHtml(html) ?? withPlainFigures(html)}</div>`;
  if (source) return `<div class="prose">${markdownHtml({ source }, ".")}</div>`;
  const type = Object.keys(data).find((each) => each.startsWith("image/"));
  if (!type) return textBlock(plain);
  const url = `data:${type};base64,${type.includes("svg") ? Buffer.from(data[type]).toString("base64") : data[type]}`;
  return `<div class="output"><img src="${escapeHtml(url)}" alt="${escapeHtml(plain)}"></div>`;
}

/** Style alone opens the code that follows this, so the page's one switch can open it too. */
const FOLD = '<details class="fold"><summary>Code</summary></details>';

/** A cell among the details of a report has `contents`, which lists its headings. Its code can be unfolded. */
function cellHtml(cell: Cell, position: number, folder: string, contents?: Contents): string {
  if (cell.cell_type === "markdown") {
    const html = markdownHtml(cell, folder);
    return `<section class="prose">${contents?.anchored(html) ?? html}</section>`;
  }
  if (!cell.source.trim()) return "";
  if (cell.cell_type === "raw") return textBlock(cell.source);
  const outputs = cell.outputs ?? [];
  const failed = outputs.some(isError);
  const state = failed ? " failed" : isUnrun(cell) ? " skipped" : "";
  const code = `${contents && !failed ? FOLD : ""}<pre class="code">${highlight(cell.source.trim())}</pre>`;
  const classes = `cell${state}${outputs.length ? "" : " silent"}`;
  return `<section class="${classes}" id="cell-${position}">${code}${outputs.map(outputHtml).join("\n")}</section>`;
}

const startsDetails = (cell: Cell): boolean => hasTag(cell, "contents");

/** The cells in order. A tag `contents` parts them into the answer and the details, and lists those in between. */
function cellsHtml({ cells }: Notebook, folder: string): string {
  const start = cells.findIndex(startsDetails);
  const contents = new Contents();
  const parts = withFoldedSections(
    cells,
    cells.map((cell, position) =>
      cellHtml(cell, position, folder, start < 0 || position < start ? undefined : contents),
    ),
    ({ outputs = [] }) => outputs.some((output) => isError(output) || isWarning(output)),
  );
  if (start < 0) return parts.join("\n");
  return ['<div class="answer">', ...parts.slice(0, start), "</div>", contents.html(), ...parts.slice(start)].join(
    "\n",
  );
}

/** How a report's results came about: by a run that ended well, one that failed, or from the notebook's file. */
type Origin = undefined | Failure | "saved";

/** What a reader must not miss, with links to where it happened. */
function noticesHtml({ cells }: Notebook, origin: Origin): string {
  const positions = (test: (cell: Cell) => unknown): number[] =>
    cells.flatMap((cell, position) => (test(cell) ? [position] : []));
  const listed = (kind: string, what: string, test: (cell: Cell) => unknown): string => {
    const links = positions(test).map((position, n) => `<a href="#cell-${position}">${n + 1}</a>`);
    return links.length
      ? `<p class="notice ${kind}">${counted(links.length, "cell")} ${what}: ${links.join(", ")}</p>`
      : "";
  };
  const warned = listed("warning", "gave warnings", ({ outputs }) => outputs?.some(isWarning));
  if (origin === "saved")
    return (
      listed("error", "failed", (cell) => cell.outputs?.some(isError) && !hasTag(cell, "raises-exception")) +
      listed("error", "had not been run, so this report is incomplete", isUnrun) +
      warned
    );
  if (!origin) return warned;
  const [position] = positions(({ outputs }) => outputs?.some((output) => output === origin));
  return (
    `<p class="notice error"><a href="#cell-${position}">The run stopped early</a>, so this report is incomplete.\n` +
    `${escapeHtml(`${origin.ename}: ${origin.evalue.split("\n")[0]}`)}</p>${warned}`
  );
}

/** Cells tagged `quiet` leave their warnings to a result that lists them, unless the run stopped before it. */
function withoutQuietWarnings(notebook: Notebook): Notebook {
  const quiet = notebook.cells.filter((cell) => hasTag(cell, "quiet"));
  if (quiet.some((cell) => !cell.execution_count || cell.outputs?.some(isError))) return notebook;
  const cells = notebook.cells.map((cell) =>
    quiet.includes(cell) ? { ...cell, outputs: cell.outputs?.filter((output) => !isWarning(output)) } : cell,
  );
  return { ...notebook, cells };
}

/** Cells tagged `no-figures` show their results' tables, and not the pictures of the same numbers. */
function withoutTaggedFigures(notebook: Notebook): Notebook {
  const cells = notebook.cells.map((cell) =>
    hasTag(cell, "no-figures") ? { ...cell, outputs: cell.outputs?.filter((output) => !isFigure(output)) } : cell,
  );
  return { ...notebook, cells };
}

/** An executed notebook, read from `file`, as one page that works offline. */
export function reportHtml(executed: Notebook, file: string, origin?: Origin): string {
  const notebook = withoutTaggedFigures(withoutQuietWarnings(executed));
  const name = path.basename(file);
  const prose = notebook.cells.find((cell) => cell.cell_type === "markdown")?.source ?? "";
  const title = /^# +(.+)/m.exec(prose)?.[1].replaceAll("`", "") ?? name;
  const date = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<style>${reportStyle}</style>
</head>
<body>
<main>
<header>
<span>${escapeHtml(name)} · ${origin === "saved" ? "made from its saved results" : "run"} on ${date} with standin ${packageVersion}</span>
<label><input type="checkbox" id="show-code"${notebook.cells.some(startsDetails) ? "" : " checked"}> Show code</label>
</header>
${noticesHtml(notebook, origin)}
${cellsHtml(notebook, path.dirname(file))}
</main>
${notebook.cells.some(({ outputs }) => outputs?.some(isFigure)) ? offlineScript() : ""}
</body>
</html>
`;
}
