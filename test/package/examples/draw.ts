// `npm run pictures [NAME...]`: redraws the manual's pictures, each from the example beside it, and the lessons'
// stored outputs. NAME is a picture's or a lesson's file name without its ending, or `lessons` for all of those.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { openBrowser } from "../../browser/jupyter";
import { projectRoot, standin } from "../../kernel-ext/notebooks";
import { scratchFolder } from "../../support/checks";
import { wordsOf } from "./commands";
import { drawLessons } from "./draw-lessons";
import { built, copyOf, library, serveFolder, writeFiles } from "./files";
import { commandsOf, pages, picturesOf } from "./pages";
import { runPage } from "./run-page";

const { renderPictures } = built("kernel-ext/plot/chromium");
const { decodePng } = built("kernel-ext/plot/png");
const { shrinkPng } = built("kernel-ext/plot/shrink-png");
const { MapView } = built("kernel-ext/view/map-view");
const { viewScreenshot } = built("kernel-ext/view/screenshot");

const MOST_BYTES = 50_000;

/** The one picture that is of a command, and the page that has the command. */
const REPORT = { file: "docs/report.png", page: "docs/api/command-line.md" };

function save(file, png, palettes = [256, 128, 64, 48, 32, 24, 16, 12]) {
  // A noisy map is large in all its colours, and loses little with fewer.
  const tries = palettes.map((colors) => shrinkPng(decodePng(png), colors));
  const small = tries.find(({ length }) => length <= MOST_BYTES) ?? tries.at(-1);
  fs.mkdirSync(path.dirname(path.join(projectRoot, file)), { recursive: true });
  fs.writeFileSync(path.join(projectRoot, file), small);
  console.log(`${file}: ${Math.round(small.length / 1000)} KB`);
}

async function drawReport(cwd) {
  const { status, stderr } = await standin(wordsOf(commandsOf(pages.get(REPORT.page))[0]), {
    cwd,
    env: { INIT_CWD: cwd },
  });
  if (status !== 0) throw new Error(stderr);
  const report = pathToFileURL(path.join(cwd, "results/study.html")).href;
  const { browser, page } = await openBrowser(report);
  try {
    await page.setViewportSize({ width: 1000, height: 845 });
    await page.goto(report);
    await page.locator(".standin-view canvas").first().waitFor();
    save(REPORT.file, await page.screenshot(), [44]);
  } finally {
    await browser.close();
  }
}

async function drawManual(isWanted) {
  const files = scratchFolder();
  await writeFiles(files);
  const endings = [];
  const origin = await serveFolder({ after: (end) => endings.push(end) }, files);
  const figures = new Map();
  try {
    for (const [page, text] of pages) {
      const pictures = picturesOf(page).filter(({ file }) => file !== REPORT.file && isWanted(file));
      const cells = pictures.length ? await runPage(text, copyOf(files), origin) : [];
      for (const { file, line } of pictures) {
        // The example above the picture or, if the picture opens the page, the first.
        const { value } = cells.findLast((cell) => cell.line < line) ?? cells[0];
        if (value instanceof MapView) save(file, await viewScreenshot(value.html));
        else figures.set(file, await (value instanceof library.Figure ? value : library.plot(value)).ready());
      }
    }
  } finally {
    for (const end of endings) end();
  }
  const drawn = await renderPictures([...figures.values()], "png");
  [...figures.keys()].forEach((file, position) => save(file, drawn[position]));
  if (isWanted(REPORT.file)) await drawReport(copyOf(files));
}

async function main(names) {
  const isWanted = (file) => !names.length || names.includes(path.parse(file).name);
  if ([...pages.keys()].flatMap(picturesOf).some(({ file }) => isWanted(file))) await drawManual(isWanted);
  await drawLessons((file) => names.includes("lessons") || isWanted(file));
}

void main(process.argv.slice(2));
