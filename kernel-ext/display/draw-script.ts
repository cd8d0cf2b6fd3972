// The scripts that run in the page. Their lines are joined, so they can hold no comments.
import fs from "node:fs";
import { plotlyPath } from "../plot/plotly";

/** Gives a `Response` of what some deflated base64 holds. */
export const UNPACK = `(packed) => {
  const text = atob(packed), bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}`;

// Another's plotly.js may be older than our figures need, so ours is loaded beside it and leaves it its name.
const FROM_SCRIPT = `(attributes) => new Promise((resolve, onerror) => {
  const other = window.Plotly;
  const onload = () => { resolve(window.Plotly); if (other) window.Plotly = other; };
  document.head.append(Object.assign(document.createElement("script"), attributes, { onload, onerror }));
})`;

// Jupyter serves the files beside a kernel under the kernel's name, which conda and users change.
// JupyterHub answers only a request that has the token.
const FROM_JUPYTER = `async (base, token) => {
  const root = base.replace(/[/]?$/, "/");
  const headers = token ? { Authorization: "token " + token } : {};
  const { kernelspecs = {} } = await fetch(root + "api/kernelspecs", { headers }).then((reply) => reply.json()).catch(() => ({}));
  const names = Object.keys(kernelspecs).filter((name) => kernelspecs[name].spec?.language === "typescript");
  for (const name of names.length ? names : ["standin"])
    try { return await fromScript({ src: root + "kernelspecs/" + encodeURIComponent(name) + "/plotly.js" }); } catch {}
  throw new Error("Jupyter has no plotly.js to draw this figure. Run standin install, then reload.");
}`;

// JupyterLab and Notebook 7 keep the server's base URL in a script, and Notebook 6 in a variable.
const load = (): string => `() => {
  const fromScript = ${FROM_SCRIPT};
  const settings = JSON.parse(document.getElementById("jupyter-config-data")?.textContent || "{}");
  const base = settings.baseUrl || window.Jupyter?.notebook?.base_url;
  if (base) return (${FROM_JUPYTER})(base, settings.token);
  return fromScript({ crossOrigin: "anonymous", ...${JSON.stringify(require("#built/plotly-address"))} }).catch(() => {
    const advice = "Go online and reload, or make a page that works offline with: standin report NOTEBOOK";
    throw Object.assign(new Error("This chart is not drawn, as plotly.js could not be fetched. " + advice), { isOffline: true });
  });
}`;

// Draws each figure that is waiting, rather than one by its ID, which a copied cell would repeat.
// A map's picture stays until Plotly has drawn, and needs no excuse where there is no network.
// A phone gets the narrow layout, and no tools, so that a finger scrolls the page. A figure still wider than the page is scaled down whole.
// Printing tells no observer in time, so the size is also left for a style sheet.
const draw = (library: string): string => `
  document.querySelectorAll(".standin-figure[data-figure]").forEach(async (element) => {
    const packed = element.dataset.figure;
    delete element.dataset.figure;
    const status = element.querySelector("i") || element.appendChild(document.createElement("i"));
    const hasPicture = element.querySelector("img");
    status.textContent = hasPicture ? "" : "Drawing…";
    const sheet = document.createElement("div");
    try {
      const { narrow, ...figure } = await (${UNPACK})(packed).json();
      const Plotly = await ${library};
      const isPhone = innerWidth <= 520;
      if (isPhone && narrow) {
        figure.layout = narrow.layout;
        figure.data.forEach((trace, at) => narrow.bars[at] && ((trace.colorbar ? trace : trace.marker).colorbar = narrow.bars[at]));
      }
      if (isPhone) [figure.layout.dragmode, figure.config.displayModeBar] = [false, false];
      const { width, height } = figure.layout;
      element.style.setProperty("--width", width);
      element.style.setProperty("--height", height);
      sheet.style.cssText = "position:absolute;top:0;transform-origin:0 0;width:" + width + "px";
      await Plotly.newPlot(element.appendChild(sheet), figure);
      while (element.firstChild !== sheet) element.firstChild.remove();
      new ResizeObserver(() => requestAnimationFrame(() => {
        const scale = Math.min(1, element.clientWidth / width || 1);
        sheet.style.transform = "scale(" + scale + ")";
        element.style.height = scale * height + "px";
      })).observe(element);
    } catch (error) {
      sheet.remove();
      element.style.height = "";
      status.textContent = hasPicture && error.isOffline ? "" : error.message;
    }
  });`;

export const scriptOf = (code: string): string => `<script>${code.replace(/\n\s*/g, " ")}</script>`;

/** Draws the figures above it with Jupyter's copy of plotly.js or, outside Jupyter, one that is fetched and checked. */
export function fetchingScript(): string {
  const forget = "(error) => { window.standinLibrary = undefined; throw error; }";
  return scriptOf(draw(`(window.standinLibrary ||= (${load()})().catch(${forget}))`));
}

/** Draws the figures above it with a plotly.js that it carries, under its licence notice. */
export function offlineScript(): string {
  const source = fs.readFileSync(plotlyPath());
  const notice = source.toString("utf8", 0, source.indexOf("*/") + 2);
  const run = `(text) => (document.head.append(Object.assign(document.createElement("script"), { text })), window.Plotly)`;
  const library = `window.standinLibrary = (${UNPACK})("${require("#built/plotly")}").text().then(${run});`;
  return `<script>${notice}${library}</script>${scriptOf(draw("window.standinLibrary"))}`;
}
