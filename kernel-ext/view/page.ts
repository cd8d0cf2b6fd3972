import { UNPACK, scriptOf } from "../display/draw-script";
import { escapeHtml, NO_MATH } from "../display/escape-html";
import { pictureHtml } from "../display/page";
import type { PackedScene } from "./make-scene";

const OPENING = '<div class="standin-view ';

/** Whether some HTML is from `viewHtml`. */
export const isViewHtml = (html: string): boolean => html.startsWith(OPENING);

// It takes the viewers that are waiting, rather than one by its ID, which a copied cell would repeat.
const mounting = (code: string): string => `
  document.querySelectorAll(".standin-view[data-scene]").forEach(async (host) => {
    const unpack = ${UNPACK}, packed = host.dataset.scene;
    delete host.dataset.scene;
    try {
      const [text, scene] = await Promise.all([unpack("${code}").text(), unpack(packed).arrayBuffer()]);
      document.head.appendChild(Object.assign(document.createElement("script"), { text })).remove();
      window.standinMountView(host, scene);
    } catch (error) {
      host.after("The map viewer could not start. " + error.message);
    }
  });`;

/** A viewer that carries all that it needs. Until its script runs, it shows `picture`, which is SVG. */
export function viewHtml({ title, packed }: PackedScene, height: string, picture?: string): string {
  const { notice, packed: code } = require("#built/viewer") as { notice: string; packed: string };
  const fallback = `${picture ? pictureHtml(picture, title) : ""}<i>Exploring this map needs scripts. In a notebook, trust it or run the cell again.</i>`;
  const host = `${OPENING}${NO_MATH}" style="width:100%;--height:${height}" data-scene="${packed}">${fallback}</div>`;
  return host + scriptOf(`/* ${notice} */${mounting(code)}`);
}

/** A page that holds the HTML of one viewer. */
export function viewPage(html: string, title: string): string {
  return (
    `<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><title>${escapeHtml(title)}</title>` +
    '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,"></head>' +
    `<body style="margin:0">${html}</body></html>\n`
  );
}
