// One CommonJS file for each source file, so that worker threads load only what they use.
import esbuild from "esbuild";
import { root, sourceFiles, write } from "../files.mjs";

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
for (const file of outputFiles) write(file.path, file.text);
