import { deflateSync, inflateSync } from "node:zlib";
import { narrowLayout } from "../plot/compose";
import { isMapLayer } from "../plot/maps/paint";
import { PLOTLY_CONFIG, type PlotlyJson, type PlotlyTrace } from "../plot/plotly";
import { unescapeText } from "../plot/text";
import { fetchingScript, offlineScript } from "./draw-script";
import { escapeHtml, NO_MATH } from "./escape-html";

/** How the HTML of a figure begins. Saved notebooks hold it, so it must go on being recognised. */
const OPENING = /^<div class="standin-figure [^<>]* data-figure="([\w+/=]*)">/;

/**
 * Pixels are most of a figure's bytes. Each keeps its whole part and three digits for the hover, and more
 * where the colours tell more apart.
 */
function withShortPixels(trace: PlotlyTrace): PlotlyTrace {
  if (!isMapLayer(trace)) return trace;
  const forColors = -Math.floor(Math.log10(Math.abs(Number(trace.zmax) - Number(trace.zmin)) / 256));
  const short = (value: number | null): number | null => {
    if (typeof value !== "number" || Number.isInteger(value)) return value;
    const decimals = Math.max(0, forColors, 2 - Math.floor(Math.log10(Math.abs(value))));
    return Number(decimals <= 20 ? value.toFixed(decimals) : value.toPrecision(6));
  };
  return { ...trace, z: trace.z?.map((row) => row.map(short)) };
}

/** A figure as a notebook or a page stores it. Its lists are plain, as plotly.js before 2.28 reads no others. */
export function storedFigure({ data, layout }: PlotlyJson): PlotlyJson & { config: object } {
  return { data: data.map(withShortPixels), layout, config: PLOTLY_CONFIG };
}

function openingTag(json: PlotlyJson, stored = storedFigure(json)): string {
  const packed = deflateSync(JSON.stringify({ ...stored, narrow: narrowLayout(json) })).toString("base64");
  const style = `position:relative;overflow:hidden;height:${Number(json.layout.height)}px`;
  return `<div class="standin-figure ${NO_MATH}" style="${style}" data-figure="${packed}">`;
}

const awaitingScript = (opening: string): string => `${opening}<i>This figure needs scripts.</i></div>`;

/** An image of some SVG. */
export function pictureHtml(svg: string, caption: string): string {
  // Base64 would add a third to the pixels, which are in base64 already.
  const url = `data:image/svg+xml,${encodeURI(svg).replace(/[#&]/g, encodeURIComponent)}`;
  return `<img src="${url}" alt="${escapeHtml(caption)}" style="display:block;margin:0;max-width:100%">`;
}

/** A figure that draws itself in a notebook. Until it can, it shows its `picture`, which is SVG, or else its `caption`. */
export function figureHtml(json: PlotlyJson, caption: string, picture?: string, stored = storedFigure(json)): string {
  const fallback = picture
    ? pictureHtml(picture, caption)
    : `${escapeHtml(caption)}<br><i>This chart needs scripts. Trust the notebook, or run the cell again.</i>`;
  return `${openingTag(json, stored)}${fallback}</div>${fetchingScript()}`;
}

/** The figure in some HTML from `figureHtml` without its picture and script, for a page that ends with `offlineScript`. */
export function bareFigureHtml(html: string): string | undefined {
  const opening = OPENING.exec(html)?.[0];
  return opening && awaitingScript(opening);
}

/** The figure in some HTML from `figureHtml`. */
export function figureIn(html: string): PlotlyJson | undefined {
  const packed = OPENING.exec(html)?.[1];
  return packed ? JSON.parse(inflateSync(Buffer.from(packed, "base64")).toString()) : undefined;
}

/** A page of one figure, which works offline. */
export function figurePage(json: PlotlyJson): string {
  const title = escapeHtml(unescapeText(json.layout.title?.text || "Figure"));
  return (
    `<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><title>${title}</title></head>` +
    `<body>${awaitingScript(openingTag(json))}${offlineScript()}</body></html>\n`
  );
}
