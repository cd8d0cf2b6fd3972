// The map viewer's browser code with Leaflet and the style sheets, minified and deflated, for the pages that carry it.
import { deflateSync } from "node:zlib";
import { build } from "esbuild";
import { read, root, write } from "../files.mjs";

async function bundle(file, options) {
  const shared = { absWorkingDir: root, bundle: true, minify: true, write: false, legalComments: "none" };
  const { outputFiles } = await build({ entryPoints: [`kernel-ext/view/browser/${file}`], ...shared, ...options });
  return outputFiles[0].text;
}

// Leaflet's pictures are for controls that the viewer does not use.
const styleSheet = await bundle("style.css", { loader: { ".png": "empty" } });
const code = await bundle("main.ts", {
  target: "es2022",
  // This build of Leaflet leaves a page's own `L` alone.
  alias: { leaflet: "leaflet/dist/leaflet-src.esm.js" },
  define: { STYLE_SHEET: JSON.stringify(styleSheet) },
});
const viewer = {
  notice: `Includes Leaflet. ${read("node_modules/leaflet/LICENSE").replace(/\s+/g, " ")}`,
  packed: deflateSync(code, { level: 9 }).toString("base64"),
};
write("dist/built/viewer.js", `module.exports = ${JSON.stringify(viewer)};\n`);
