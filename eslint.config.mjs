import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import imports from "eslint-plugin-import-x";
import globals from "globals";
import typescript from "typescript-eslint";

// The folders of dsl/, lowest first: each may import only those before it. docs/architecture.md has the same order.
const layers = [
  "common",
  "files",
  "numeric",
  "crs",
  "geometry",
  "gdal",
  "expression",
  "formula",
  "neighbors",
  "trees",
  "estimators",
  "table",
  "raster",
  "coordinates",
  "zones",
  "statistics",
  "sampling",
  "simulation",
  "checks",
  "inventory",
  "design",
  "holdout",
  "accuracy",
  "mapping",
  "models",
  "validation",
  "survey",
  "study",
];
// These see typed arrays, never files or tables.
const numerical = ["numeric", "geometry", "expression", "formula", "neighbors", "trees", "estimators"];
const mayImport = (folder) =>
  layers
    .slice(0, layers.indexOf(folder) + 1)
    .filter((other) => !numerical.includes(folder) || other === "common" || numerical.includes(other));
const zones = layers.map((folder) => ({
  target: `./dsl/${folder}`,
  from: "./dsl",
  except: mayImport(folder).map((name) => `./${name}`),
}));
const forbid = (...patterns) => ({ "no-restricted-imports": ["error", { patterns }] });
const faces = { group: ["tslab", "tslab/*", "zeromq", "plotly.js-dist"], message: "This belongs in kernel-ext." };
const danfo = { regex: "^(#danfo|danfojs-node)$", message: "Go through dsl/table/danfo.ts." };
const disk = { regex: "^(node:)?fs(/promises)?$", message: "Numerical folders see typed arrays, never files." };

export default typescript.config(
  { ignores: ["dist", "out"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    // Heavy libraries and worker modules are required on first use.
    rules: { eqeqeq: ["error", "smart"], "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["dsl/**/*.ts", "kernel-ext/**/*.ts"],
    ignores: ["**/assembly/**"],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { imports },
    settings: {
      "import-x/resolver-next": [createTypeScriptImportResolver()],
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
    },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/consistent-type-imports": ["error", { disallowTypeAnnotations: false }],
      "@typescript-eslint/no-floating-promises": "error",
      "imports/no-cycle": ["error", { ignoreExternal: true }],
      "imports/no-restricted-paths": ["error", { zones: [{ target: "./dsl", from: "./kernel-ext" }, ...zones] }],
    },
  },
  {
    files: ["dsl/**/*.ts"],
    ignores: ["dsl/table/danfo.ts", "dsl/table/danfo-fixes/*.ts"],
    rules: forbid(faces, danfo),
  },
  { files: [`dsl/{${numerical}}/**/*.ts`], rules: forbid(faces, danfo, disk) },
);
