// One CommonJS file for each source file, so that worker threads load only what they use.
import path from "node:path";
import esbuild from "esbuild";
import { root, sourceFiles, write } from "../files.mjs";

/** Folders that fitting a table does not need. No module that they import by name may rely on being loaded for its effects. */
const LAZY = new Set([
  ...["crs", "gdal", "geometry", "inventory", "mapping", "raster", "sampling", "simulation"],
  ...["study", "survey", "trees", "validation", "zones", "plot", "view", "display"],
]);

/** Moves each `require` of one of our modules to where its names are used, so that the library starts sooner. */
function loadingOnFirstUse(code) {
  for (const [line, name, call] of code.matchAll(/^var (import_\w+) = (require\("\.[^"]*"\));$/gm)) {
    const moved = code.replaceAll(new RegExp(`\\b${name}\\.`, "g"), `(${name} ??= ${call}).`);
    if (moved !== code) code = moved.replace(line, `var ${name};`);
  }
  return code;
}

const { outputFiles } = await esbuild.build({
  absWorkingDir: root,
  entryPoints: sourceFiles().filter((file) => !file.endsWith(".d.ts")),
  outbase: ".",
  outdir: "dist",
  platform: "node",
  format: "cjs",
  target: "node20",
  write: false,
});
for (const file of outputFiles) {
  const [, , folder] = path.relative(root, file.path).split(path.sep);
  write(file.path, LAZY.has(folder) ? loadingOnFirstUse(file.text) : file.text);
}
