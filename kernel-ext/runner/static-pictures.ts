import { PLOTLY_MIME } from "../display/page";
import { renderPictures } from "../plot/chromium";
import type { PlotlyJson } from "../plot/plotly";
import { shrinkPng } from "../plot/shrink-png";
import type { MimeData, Notebook } from "./notebook";

/** The outputs that are interactive figures. */
export function figureOutputs(notebook: Notebook): { data: MimeData }[] {
  return notebook.cells
    .flatMap((cell) => cell.outputs ?? [])
    .flatMap((output) => ("data" in output && PLOTLY_MIME in output.data ? [output] : []));
}

/** Replaces each figure with a PNG, which GitHub shows. */
export async function makePicturesStatic(notebook: Notebook): Promise<void> {
  const outputs = figureOutputs(notebook);
  const figures = outputs.map(({ data }) => data[PLOTLY_MIME] as PlotlyJson);
  for (const [position, picture] of (await renderPictures(figures, "png")).entries()) {
    const output = outputs[position];
    output.data = { "image/png": shrinkPng(picture).toString("base64"), "text/plain": output.data["text/plain"] };
  }
}
