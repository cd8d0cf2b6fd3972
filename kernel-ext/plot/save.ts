import { extname } from "node:path";
import { checkOptions, checkValue, is } from "../../dsl/common/options";
import { checkOutput } from "../../dsl/files/check-output";
import { replaceFile } from "../../dsl/files/replace-file";
import { figurePage } from "../display/page";
import { renderPictures } from "./chromium";
import type { PlotlyJson } from "./plotly";

/** Options of `figure.save`. */
export interface SaveOptions {
  /** A PNG's pixels to each pixel of the figure. Default 2; 4 suits print. */
  scale?: number;
}

const formatOf = (path: string): string => extname(path).slice(1).toLowerCase();

const figurePath = is.rule(
  "a file name that ends in .html, .png or .svg",
  (path) => typeof path === "string" && /^(html?|png|svg)$/.test(formatOf(path)),
);

async function contentsOf(json: PlotlyJson, format: string, { scale = 2 }: SaveOptions): Promise<string | Buffer> {
  if (format === "svg") return (await renderPictures([json], "svg"))[0];
  if (format === "png") return (await renderPictures([json], "png", scale))[0];
  return figurePage(json);
}

/** @internal */
export async function saveFigure(figure: () => Promise<PlotlyJson>, path: string, options: SaveOptions): Promise<void> {
  checkValue("save", "the path", path, figurePath);
  checkOptions("save", options, { scale: is.between(0.25, 8) });
  await checkOutput(path);
  await replaceFile(path, await contentsOf(await figure(), formatOf(path), options));
}
