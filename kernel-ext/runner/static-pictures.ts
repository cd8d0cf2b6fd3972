import { figureIn } from "../display/page";
import { renderPictures } from "../plot/chromium";
import { PLOTLY_MIME, type PlotlyJson } from "../plot/plotly";
import { decodePng } from "../plot/png";
import { shrinkPng } from "../plot/shrink-png";
import { isViewHtml } from "../view/page";
import { viewScreenshot } from "../view/screenshot";
import type { Notebook } from "./notebook";

function replaceWith(output: { data: Record<string, unknown> }, png: Buffer): void {
  output.data = { "image/png": shrinkPng(decodePng(png)).toString("base64"), "text/plain": output.data["text/plain"] };
}

/** Replaces each figure and map viewer with a PNG, which GitHub shows. */
export async function makePicturesStatic(notebook: Notebook): Promise<void> {
  const outputs = notebook.cells.flatMap((cell) => cell.outputs ?? []).filter((output) => "data" in output);
  const found = outputs.flatMap((output) => {
    const figure = (output.data[PLOTLY_MIME] as PlotlyJson | undefined) ?? figureIn(String(output.data["text/html"]));
    return figure ? [{ output, figure }] : [];
  });
  const pictures = await renderPictures(
    found.map(({ figure }) => figure),
    "png",
  );
  found.forEach(({ output }, position) => replaceWith(output, pictures[position]));
  for (const output of outputs) {
    const html = String(output.data["text/html"]);
    if (isViewHtml(html)) replaceWith(output, await viewScreenshot(html));
  }
}
