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

/** Draws figures with one start of the browser. `scale` is the pixels of a PNG to each pixel of the layout. */
export async function renderPictures(
  figures: readonly PlotlyJson[],
  format: "png" | "svg",
  scale = 1,
): Promise<Buffer[]> {
  if (!figures.length) return [];
  const browser = startBrowser(format);
  try {
    await browser.evaluate(`${await fs.readFile(plotlyPath(), "utf8")};undefined`);
    const pictures = [];
    for (const { data, layout } of figures) {
      const figure = JSON.stringify({ data, layout, config: PLOTLY_CONFIG });
      const options = JSON.stringify({ format, scale, width: layout.width, height: layout.height });
      pictures.push(bytesOf(await browser.evaluate(`Plotly.toImage(${figure}, ${options})`)));
    }
    return pictures;
  } finally {
    await browser.close();
  }
}
