import fs from "node:fs/promises";
import { FileError } from "../../dsl/common/errors";
import { Browser } from "./browser";
import { findChromium } from "./find-chromium";
import { PLOTLY_CONFIG, plotlyPath, type PlotlyJson } from "./plotly";

function bytesOf(dataUrl: string): Buffer {
  const comma = dataUrl.indexOf(",");
  const body = dataUrl.slice(comma + 1);
  return dataUrl.slice(0, comma).endsWith("base64")
    ? Buffer.from(body, "base64")
    : Buffer.from(decodeURIComponent(body));
}

export function startBrowser(format: string): Browser {
  const program = findChromium();
  if (program) return new Browser(program);
  throw new FileError(
    `Drawing ${format.toUpperCase()} needs Chromium, Chrome or Edge, and none was found. ` +
      "Install one, or set STANDIN_CHROMIUM to its path. HTML needs no browser.",
  );
}

async function withPlotly<T>(format: string, work: (browser: Browser) => Promise<T>): Promise<T> {
  const browser = startBrowser(format);
  try {
    await browser.evaluate(`${await fs.readFile(plotlyPath(), "utf8")};undefined`);
    return await work(browser);
  } finally {
    await browser.close();
  }
}

async function draw(browser: Browser, { data, layout }: PlotlyJson, format: string, scale = 1): Promise<Buffer> {
  const figure = JSON.stringify({ data, layout, config: PLOTLY_CONFIG });
  const options = JSON.stringify({ format, scale, width: layout.width, height: layout.height });
  return bytesOf(await browser.evaluate(`Plotly.toImage(${figure}, ${options})`));
}

/** Draws figures with one start of the browser. `scale` is the pixels of a PNG to each pixel of the layout. */
export async function renderPictures(
  figures: readonly PlotlyJson[],
  format: "png" | "svg",
  scale = 1,
): Promise<Buffer[]> {
  if (!figures.length) return [];
  return withPlotly(format, async (browser) => {
    const pictures = [];
    for (const figure of figures) pictures.push(await draw(browser, figure, format, scale));
    return pictures;
  });
}

const PAINT = `async (svg, width, height) => {
  const image = Object.assign(new Image(), { src: "data:image/svg+xml," + encodeURIComponent(svg) });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d").drawImage(image, 0, 0, width, height);
  return canvas.toDataURL();
}`;

/** Draws a figure so that it fills a size, in CSS units. A PNG's is in whole pixels, with no unit. */
export function renderAtSize(figure: PlotlyJson, format: string, width: string, height: string): Promise<Buffer> {
  return withPlotly(format, async (browser) => {
    // Plotly's SVG has a viewBox, so all of it follows the size of its root.
    const svg = String(await draw(browser, figure, "svg")).replace(
      / width="[^"]*" height="[^"]*"/,
      ` width="${width}" height="${height}" preserveAspectRatio="none"`,
    );
    if (format === "svg") return Buffer.from(svg);
    if (format === "png")
      return bytesOf(await browser.evaluate(`(${PAINT})(${JSON.stringify(svg)}, ${width}, ${height})`));
    const style = `<style>@page{size:${width} ${height};margin:0}body{margin:0}body>svg{position:fixed}</style>`;
    await browser.evaluate(`document.title = "Figure"; document.body.innerHTML = ${JSON.stringify(style + svg)}; ""`);
    return browser.pdf();
  });
}
