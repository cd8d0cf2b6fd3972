import { extname } from "node:path";
import { OptionError } from "../../dsl/common/errors";
import { checkOptions, checkValue, is, type Rules } from "../../dsl/common/options";
import { warn } from "../../dsl/common/warn";
import { asOneCall } from "../../dsl/common/work";
import { checkOutput } from "../../dsl/files/check-output";
import { replaceFile } from "../../dsl/files/replace-file";
import { figurePage } from "../display/page";
import { renderAtSize } from "./chromium";
import { findChromium } from "./find-chromium";
import { refuseForeignOptions } from "./foreign-options";
import { isMapLayer, paintMaps } from "./maps/paint";
import { figureRules, warnIfGiven } from "./options";
import type { PlotlyJson } from "./plotly";
import { encodePng, withResolution } from "./png";
import { forPaper, resized } from "./resize";

/** Options of `figure.save`. */
export interface SaveOptions {
  /** The width, such as `"85mm"`, `"12cm"` or `"3.5in"`, or in pixels. The figure is laid out anew. Default: its own. */
  width?: string | number;
  /** The height, likewise. Default: to suit the width. */
  height?: string | number;
  /** The size of the labels, in points. Default: the figure's own or, for a size on paper, the largest from 8 to 6 that fits. */
  fontSize?: number;
  /** A PNG's dots per inch. Default: 300 for a size on paper. */
  dpi?: number;
  /** A PNG's pixels to each pixel of the figure, in place of `dpi`. Default 2. */
  scale?: number;
  /** Writes a raster's PNG as the map alone, with no axes, legend or text. Default: only if there is no Chromium. */
  bare?: boolean;
}

const PIXELS_IN: Record<string, number> = { mm: 96 / 25.4, cm: 96 / 2.54, in: 96, pt: 96 / 72, px: 1 };

/** Browsers paint no larger canvas. */
const MOST_PIXELS = 16_000;

function lengthOf(length: unknown): { pixels: number; unit: string } {
  const [, number, unit = "px"] = /^(\d*\.?\d+) ?(mm|cm|in|pt|px)?$/.exec(String(length)) ?? [];
  return { pixels: Number(number) * PIXELS_IN[unit], unit };
}

const isLength = is.rule(
  'a length with its unit, from "25mm" to "1300mm" (or in cm, in or pt), or from 100 to 5000 pixels',
  (length) => lengthOf(length).pixels >= (lengthOf(length).unit === "px" ? 100 : 94) && lengthOf(length).pixels <= 5000,
);

const rules: Rules<SaveOptions> = {
  width: isLength,
  height: isLength,
  fontSize: figureRules.fontSize,
  dpi: is.between(24, 2400),
  scale: is.between(0.25, 8),
  bare: is.boolean,
};

const formatOf = (path: string): string => extname(path).slice(1).toLowerCase();

const figurePath = is.rule(
  "a file name that ends in .pdf, .html, .png or .svg",
  (path) => typeof path === "string" && /^(html?|pdf|png|svg)$/.test(formatOf(path)),
);

async function pictureOf(given: PlotlyJson, format: string, options: SaveOptions): Promise<Buffer | string> {
  const [width, height] = [options.width, options.height].map((each) => (each === undefined ? each : lengthOf(each)));
  const size = { width: width?.pixels, height: height?.pixels, fontSize: options.fontSize };
  if (format.startsWith("htm")) return figurePage(resized(given, size));
  const unit = [width?.unit, height?.unit].find((each) => each && each !== "px");
  const { json, ...page } = forPaper(given, size, unit !== undefined);
  const sides = [page.width, page.height];
  if (format !== "png") {
    const suffix = unit ?? (format === "pdf" ? "px" : "");
    const [across, down] = sides.map((side) => `${Number((side / PIXELS_IN[unit ?? "px"]).toFixed(3))}${suffix}`);
    return renderAtSize(json, format, across, down);
  }
  const dpi = options.dpi ?? (options.scale ? 96 * options.scale : unit ? 300 : 192);
  const [across, down] = sides.map((side) => Math.round((side * dpi) / 96));
  if (Math.max(across, down) > MOST_PIXELS)
    throw new OptionError(`save: a PNG of ${across} × ${down} pixels is too large to draw. Lower dpi, or save a PDF.`);
  const png = await renderAtSize(json, format, String(across), String(down));
  return unit || options.dpi ? withResolution(png, dpi) : png;
}

async function contentsOf(json: PlotlyJson, format: string, options: SaveOptions): Promise<string | Buffer> {
  const { scale = 2, bare } = options;
  const canPaint = format === "png" && json.data.some(isMapLayer);
  if (bare && !canPaint) throw new OptionError("save: bare is for the PNG of a raster.");
  if (format !== "png") warnIfGiven("save", options, ["dpi", "scale"], "only a PNG has a resolution");
  if (!(bare ?? (canPaint && !findChromium()))) return pictureOf(json, format, options);
  if (!bare)
    warn("No Chromium was found, so the PNG has the map but no axes or legend. Install it, or pass { bare: true }.");
  warnIfGiven("save", options, ["width", "height", "fontSize", "dpi"], "the PNG holds the map alone");
  return encodePng(paintMaps(json, scale));
}

export async function saveFigure(figure: () => Promise<PlotlyJson>, path: string, options: SaveOptions): Promise<void> {
  checkValue("save", "the path", path, figurePath);
  if (is.object.test(options)) refuseForeignOptions("save", options);
  checkOptions("save", options, rules);
  if (options.dpi && options.scale) throw new OptionError("save: give dpi or scale, not both.");
  await asOneCall("Saving", async (check) => {
    await checkOutput(path);
    const contents = await contentsOf(await figure(), formatOf(path), options);
    check();
    await replaceFile(path, contents);
  });
}
