import fs from "node:fs";
import { deflateSync } from "node:zlib";
import { isMapLayer } from "../plot/maps/paint";
import { PLOTLY_CONFIG, plotlyPath, type PlotlyJson, type PlotlyTrace } from "../plot/plotly";
import { unescapeText } from "../plot/text";
import { escapeHtml, NO_MATH } from "./escape-html";

export const PLOTLY_MIME = "application/vnd.plotly.v1+json";

// Draws each figure that is waiting, rather than one by its ID, which a copied cell would repeat.
// Notebook 6 keeps the server's base URL on the body, and JupyterLab and Notebook 7 in a script.
// A figure wider than the page is scaled down whole, which keeps its layout.
const DRAW = `(() => {
  const load = () => new Promise((resolve, reject) => {
    const settings = document.getElementById("jupyter-config-data");
    const base = settings ? JSON.parse(settings.textContent).baseUrl : decodeURIComponent(document.body.dataset.baseUrl || "");
    if (!base) return reject(new Error("This figure draws in Jupyter. For a page that stands alone, use standin run."));
    const script = document.createElement("script");
    script.src = base.replace(/[/]?$/, "/") + "kernelspecs/standin/plotly.js";
    script.onload = resolve;
    script.onerror = () => reject(new Error("Jupyter has no plotly.js to draw this figure. Run standin install, then reload."));
    document.head.append(script);
  });
  document.querySelectorAll(".standin-figure[data-figure]").forEach(async (element) => {
    const bytes = Uint8Array.from(atob(element.dataset.figure), (char) => char.charCodeAt(0));
    delete element.dataset.figure;
    element.textContent = "";
    try {
      const figure = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
      if (!window.Plotly) await (window.standinPlotly ||= load());
      const sheet = element.appendChild(document.createElement("div"));
      const { width, height } = figure.layout;
      sheet.style.cssText = "position:absolute;transform-origin:0 0;width:" + width + "px";
      await window.Plotly.newPlot(sheet, figure);
      new ResizeObserver(() => requestAnimationFrame(() => {
        const scale = Math.min(1, element.clientWidth / width || 1);
        sheet.style.transform = "scale(" + scale + ")";
        element.style.height = scale * height + "px";
      })).observe(element);
    } catch (error) {
      window.standinPlotly = undefined;
      element.textContent = error.message;
    }
  });
})();`.replace(/\n\s*/g, " ");

/** Six digits of a pixel are plenty for the hover, and more would only swell the notebook. */
function withShortPixels(trace: PlotlyTrace): PlotlyTrace {
  const short = (value: number | null): number | null =>
    typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(6)) : value;
  return isMapLayer(trace) ? { ...trace, z: trace.z?.map((row) => row.map(short)) } : trace;
}

/** An element that draws itself, with the page's plotly.js or else the copy that Jupyter serves for the kernel. */
export function figureHtml({ data, layout }: PlotlyJson): string {
  const figure = { data: data.map(withShortPixels), layout, config: PLOTLY_CONFIG };
  const packed = deflateSync(JSON.stringify(figure)).toString("base64");
  return (
    `<div class="standin-figure ${NO_MATH}" style="position:relative;overflow:hidden;height:${Number(layout.height)}px" ` +
    `data-figure="${packed}">This figure needs scripts. Trust the notebook, or run the cell again.</div>` +
    `<script>${DRAW}</script>`
  );
}

/** The whole of plotly.js as a script element, for pages that work offline. */
export function plotlyScript(): string {
  return `<script>${fs.readFileSync(plotlyPath(), "utf8").replace(/<(?=\/script|!--)/gi, "\\x3c")}</script>`;
}

/** A page of one figure, which works offline. */
export function figurePage(json: PlotlyJson): string {
  const title = escapeHtml(unescapeText(json.layout.title?.text || "Figure"));
  return (
    `<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><title>${title}</title>${plotlyScript()}</head>` +
    `<body>${figureHtml(json)}</body></html>\n`
  );
}
