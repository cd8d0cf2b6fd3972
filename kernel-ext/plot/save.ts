import { extname } from "node:path";
import { OptionError } from "../../dsl/common/errors";
import { checkOptions, checkValue, is } from "../../dsl/common/options";
import { warn } from "../../dsl/common/warn";
import { asOneCall } from "../../dsl/common/work";
import { checkOutput } from "../../dsl/files/check-output";
import { replaceFile } from "../../dsl/files/replace-file";
import { figurePage } from "../display/page";
import { renderPictures } from "./chromium";
import { findChromium } from "./find-chromium";
import { isMapLayer, paintMaps } from "./maps/paint";
import type { PlotlyJson } from "./plotly";
import { encodePng } from "./png";

/** Options of `figure.save`. */
export interface SaveOptions {
  /** A PNG's pixels to each pixel of the figure. Default 2; 4 suits print. */
  scale?: number;
  /** Writes a raster's PNG as the map alone, with no axes, legend or text. Default: only if there is no Chromium. */
  bare?: boolean;
}

const formatOf = (path: string): string => extname(path).slice(1).toLowerCase();

const figurePath = is.rule(
  "a file name that ends in .html, .png or .svg",
  (path) => typeof path === "string" && /^(html?|png|svg)$/.test(formatOf(path)),
);

async function contentsOf(json: PlotlyJson, format: string, options: SaveOptions): Promise<string | Buffer> {
  const { scale = 2, bare } = options;
  const canPaint = format === "png" && json.data.some(isMapLayer);
  if (bare && !canPaint) throw new OptionError("save: bare is for the PNG of a raster.");
  if (bare ?? (canPaint && !findChromium())) {
    if (!bare)
      warn("No Chromium was found, so the PNG has the map but no axes or legend. Install it, or pass { bare: true }.");
    return encodePng(paintMaps(json, scale));
  }
  if (format === "svg") return (await renderPictures([json], "svg"))[0];
  if (format === "png") return (await renderPictures([json], "png", scale))[0];
  return figurePage(json);
}

export async function saveFigure(figure: () => Promise<PlotlyJson>, path: string, options: SaveOptions): Promise<void> {
  checkValue("save", "the path", path, figurePath);
  checkOptions("save", options, { scale: is.between(0.25, 8), bare: is.boolean });
  await asOneCall("Saving", async (check) => {
    await checkOutput(path);
    const contents = await contentsOf(await figure(), formatOf(path), options);
    check();
    await replaceFile(path, contents);
  });
}
