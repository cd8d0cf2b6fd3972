// Danfo is bundled because it installs only with this project's overrides, which do not reach our users.
import fs from "node:fs";
import path from "node:path";
import esbuild from "esbuild";
import { read, root, write } from "../files.mjs";

const packages = new Set();

async function bundle(name, contents, { resolveDir = root, ...options } = {}) {
  const { outputFiles, metafile } = await esbuild.build({
    absWorkingDir: root,
    stdin: { contents, resolveDir },
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    minifyWhitespace: true,
    minifySyntax: true,
    // Node prints the line of an uncaught error.
    lineLimit: 120,
    legalComments: "none",
    metafile: true,
    write: false,
    logLevel: "error",
    ...options,
  });
  write(`dist/vendor/${name}.js`, outputFiles[0].text);
  for (const input of Object.keys(metafile.inputs)) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0];
    if (folder) packages.add(folder);
  }
}

// Danfo loads these at once, which takes most of a second, though few of its methods use them.
const loadOnFirstUse = {
  name: "load-on-first-use",
  setup(build) {
    const resolveDir = path.join(root, ".build/vendor");
    build.onResolve({ filter: /^(@tensorflow\/tfjs-node|mathjs|xlsx)$/ }, ({ path: name, importer }) => {
      if (!importer.includes("danfojs-node")) return undefined;
      return name.startsWith("@tensorflow")
        ? { path: path.join(resolveDir, "tensorflow.cjs") }
        : { path: name, namespace: "lazy" };
    });
    build.onLoad({ filter: /./, namespace: "lazy" }, ({ path: name }) => ({
      contents: `module.exports = require("./lazy.cjs")(() => require("${name === "xlsx" ? "@e965/xlsx" : "./mathjs.js"}"))`,
      resolveDir,
    }));
  },
};

// Only Danfo's own readers, which we do not export, and TensorFlow's model loaders use these.
const withoutNetwork = {
  name: "without-network",
  setup(build) {
    build.onResolve({ filter: /^(request|node-fetch)$/ }, () => ({
      path: path.join(root, ".build/vendor/offline.cjs"),
    }));
  },
};

function licence(folder) {
  const { name, version, license } = JSON.parse(read(`${folder}/package.json`));
  const texts = fs.readdirSync(path.resolve(root, folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  return [`${name} ${version} (${license ?? "see below"})`, ...texts.map((file) => read(`${folder}/${file}`))].join(
    "\n\n",
  );
}

await bundle("danfo", `export { DataFrame, Series, concat } from "danfojs-node"`, {
  external: ["plotly.js-dist-min", "@e965/xlsx", "./mathjs.js", "./tensorflow.js"],
  plugins: [loadOnFirstUse, withoutNetwork],
});
// In files of their own, as Node would take a tenth of a second just to skim them.
const inDanfo = { resolveDir: path.join(root, "node_modules/danfojs-node") };
await bundle("mathjs", `module.exports = require("mathjs")`, inDanfo);
await bundle("tensorflow", `module.exports = require("@tensorflow/tfjs-node")`, {
  ...inDanfo,
  plugins: [withoutNetwork],
});
await bundle("special", `export * from "./.build/vendor/special.ts"`);
write(
  "dist/vendor/LICENSES.txt",
  [...packages]
    .sort()
    .map(licence)
    .join(`\n\n${"-".repeat(80)}\n\n`),
);
