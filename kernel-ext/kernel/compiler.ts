import path from "node:path";
import ts from "@tslab/typescript-for-tslab";
import type { Converter } from "tslab/dist/converter";
import { abridgeTypes, type Abridged } from "./abridged-types";
import { CELL_FILE, createCellBuilder, EARLIER_CELLS_FILE } from "./cell-builder";
import { packageRoot } from "./installation";
import { keepingChecker } from "./kept-checker";
import { seeOtherDrives } from "./other-drives";
import { resolveTypes } from "./modules";

type WatchHost = ts.WatchCompilerHostOfFilesAndCompilerOptions<ts.BuilderProgram>;

/** Makes the library and Node's types known from any working folder, and leaves that folder unwatched. */
function adapt(host: WatchHost): void {
  seeOtherDrives(host);
  const nodeTypes = require.resolve("@types/node/package.json", { paths: [require.resolve("tslab")] });
  Object.assign(host.options, {
    lib: ["lib.es2023.d.ts"],
    types: ["node"],
    typeRoots: [path.dirname(path.dirname(nodeTypes))],
    pathsBasePath: packageRoot.replaceAll("\\", "/"),
    // The second lets the compiler name the library's inner types in what it remembers of a cell.
    paths: { standin: ["./dist/kernel-ext/index.d.ts"], "standin/dist/*": ["./dist/*"] },
  });

  host.createProgram = createCellBuilder;
  const { watchFile } = host;
  const unwatched = { close: (): void => {} };
  const isFixed = (file: string): boolean => /(?<!__prev__)\.d\.[cm]?ts$|package\.json$/.test(file);
  host.watchDirectory = () => unwatched;
  host.watchFile = (file, ...rest) => (isFixed(file) ? unwatched : watchFile(file, ...rest));
  // Instead a cell's imports are looked up afresh, so a package or file that has just arrived is found.
  host.hasInvalidatedResolutions = (file) => !/\.d\.[cm]?ts$/.test(file);
  host.resolveModuleNames = (names, file) => names.map((name) => resolveTypes(name, file, host.options, host));
  // Left to itself, the compiler takes long to list where these were not found, in order to watch there.
  host.resolveTypeReferenceDirectives = (references, file) =>
    references
      .map((reference) => (typeof reference === "string" ? reference : reference.fileName))
      .map((name) => ts.resolveTypeReferenceDirective(name, file, host.options, host).resolvedTypeReferenceDirective);
}

export interface Compiler {
  converter: Converter;
  /** The program that holds the code last given to the converter. */
  program(): ts.Program;
  restore: Abridged;
}

/** tslab's converter. It takes no compiler options, so it is loaded with a TypeScript that lets us adapt its host. */
export function createCompiler(): Compiler {
  let builder: ts.BuilderProgram;
  let restore!: Abridged;
  function createWatchProgram(host: WatchHost): ts.Watch<ts.BuilderProgram> {
    adapt(host);
    restore = abridgeTypes(host);
    const { afterProgramCreate } = host;
    host.afterProgramCreate = (next) => afterProgramCreate?.((builder = next));
    return ts.createWatchProgram(host);
  }

  const typescript = require.cache[require.resolve("@tslab/typescript-for-tslab")]!;
  const original = typescript.exports;
  typescript.exports = {
    ...original,
    createWatchProgram,
    getPreEmitDiagnosticsOfFiles: keepingChecker(original.getPreEmitDiagnosticsOfFiles),
    // A cell's script is given to tslab empty, and even that would take a new program to convert.
    transpileModule: (code: string, options: ts.TranspileOptions) =>
      code ? ts.transpileModule(code, options) : { outputText: "" },
  };
  const { createConverter } = require("tslab/dist/converter") as typeof import("tslab/dist/converter");
  typescript.exports = original;
  const { convert, complete, inspect, addModule, close } = createConverter();
  function withImports(code: string): string {
    if (/\bimport\b/.test(code)) restore.nodeModules();
    return code;
  }
  const converter: Converter = {
    convert: (declarations, code) => convert(declarations, withImports(code)),
    complete: (declarations, code, position) => complete(declarations, withImports(code), position),
    inspect: (declarations, code, position) => inspect(declarations, withImports(code), position),
    addModule: (name, code, settings) => addModule(name, withImports(code), settings),
    close,
  };
  return { converter, program: () => builder.getProgram(), restore };
}

/** The cell in the compiler's program, and how far the converter's preamble has moved its text. */
export function cellSource(program: ts.Program): { file: ts.SourceFile; offset: number } {
  const file = program.getSourceFile(program.getRootFileNames().find((name) => name.endsWith(CELL_FILE))!)!;
  return { file, offset: file.text.indexOf("\n") + 1 };
}

/** Declarations that put every public name and type of the library in scope. */
export function preludeDeclarations({ converter, program }: Compiler): string {
  // With the same imports as the result, the first cell's program can keep this one's list of files.
  converter.inspect(`import {} from "standin"; declare const standin: typeof import("standin");`, "", 0);
  const checker = program().getTypeChecker();
  const file = program()
    .getSourceFiles()
    .find(({ fileName }) => fileName.endsWith(EARLIER_CELLS_FILE))!;
  const { moduleSpecifier } = file.statements.find(ts.isImportDeclaration)!;
  const names = checker.getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier)!).map(({ name }) => name);
  return `import { ${names.join(", ")} } from "standin";
/** The whole library, for a name that a variable of yours has taken. */
declare const standin: typeof import("standin");
/** Shows values as a cell's last value is shown: tables, pictures and reports. For use in the middle of a cell. */
declare function display(...values: unknown[]): void;
/**
 * Shows a function's purpose, options and example. With no topic, it lists the functions.
 * @example help(knn)
 */
declare function help(topic?: unknown): void;
/**
 * The names of the notebook's variables, shown with what each holds.
 * @example ls()
 */
declare function ls(): string[];
`;
}
