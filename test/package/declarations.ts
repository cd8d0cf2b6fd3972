import path from "node:path";
import ts from "typescript";
import { projectRoot } from "../kernel-ext/notebooks";

const entry = path.join(projectRoot, "dist/kernel-ext/index.d.ts");
export const options = {
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ES2022,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  types: ["node"],
  paths: { standin: [entry] },
};

/** The built declarations, with some files that exist only in memory. */
export function compile(files) {
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists } = host;
  Object.assign(host, {
    readFile: (name) => files.get(name) ?? readFile(name),
    fileExists: (name) => files.has(name) || fileExists(name),
  });
  return ts.createProgram([entry, ...files.keys()], options, host);
}

/** The public names, and what each stands for. */
export function declared() {
  const program = compile(new Map());
  const types = program.getTypeChecker();
  const exported = types.getExportsOfModule(types.getSymbolAtLocation(program.getSourceFile(entry)));
  return {
    types,
    exported,
    resolved: exported.map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? types.getAliasedSymbol(symbol) : symbol)),
  };
}
