// Tells VS Code the names that the kernel preloads. All that its cells see of a folder is node_modules/@types, and
// that only before TypeScript 6.
import path from "node:path";
import ts from "@tslab/typescript-for-tslab";
import { replaceFiles } from "../../dsl/files/replace-file";
import { packageRoot } from "../kernel/installation";

const entry = path.join(packageRoot, "dist/kernel-ext/index.d.ts").replaceAll("\\", "/");
const options = { moduleResolution: ts.ModuleResolutionKind.Node10, noLib: true, types: [] };

function publicNames(): string[] {
  const program = ts.createProgram([entry], options);
  const checker = program.getTypeChecker();
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!)
    .map(({ name }) => name);
}

export async function declarePreloadedNames(folder: string): Promise<void> {
  const place = path.resolve(folder, "node_modules/@types/standin-notebook");
  const [index, library] = [path.join(place, "index.d.ts"), path.join(place, "library.d.ts")];
  // By its name where that finds it, so that the project can be moved.
  const isInstalled =
    ts.resolveModuleName("standin", library, options, ts.sys).resolvedModule?.resolvedFileName === entry;
  const source = isInstalled ? "standin" : entry.replace(/\.d\.ts$/, "");
  // An alias carries a value and its type alike, and a file of nothing but aliases is global.
  const lines = [
    `// The names that standin's kernel preloads, for an editor. "standin new" writes this anew.`,
    `/// <reference path="./library.d.ts" />`,
    "import standin = standinLibrary;",
    ...publicNames().map((name) => `import ${name} = standinLibrary.${name};`),
    "/** Shows values as a cell's last value is shown. */",
    "declare function display(...values: unknown[]): void;",
    "/** Shows a function's purpose, options and example. */",
    "declare function help(topic?: unknown): void;",
    "/** The names of the notebook's variables. */",
    "declare function ls(): string[];",
    ...(isInstalled ? [] : [`declare module "standin" { export = standinLibrary; }`]),
  ];
  await replaceFiles([
    [index, `${lines.join("\n")}\n`],
    [library, `export * from ${JSON.stringify(source)};\nexport as namespace standinLibrary;\n`],
  ]);
}
