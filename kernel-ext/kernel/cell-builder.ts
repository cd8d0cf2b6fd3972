// TypeScript's own builder compares every file of each new program with the last, to find what to emit again. tslab makes
// two programs for each cell and asks little of either, so that would be much of a cell's time.
import ts from "@tslab/typescript-for-tslab";

/** The name under which tslab compiles each cell. */
export const CELL_FILE = "__tslab__.ts";
/** The file in which it declares what earlier cells left. */
export const EARLIER_CELLS_FILE = "__prev__.d.ts";

interface Internals {
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
}

type ResolvedFile = ts.SourceFile & {
  resolvedModules?: { forEach(visit: (resolution: { resolvedModule?: ts.ResolvedModule }) => void): void };
};

/** A file, and all that it imports, however indirectly. */
function sourcesFrom(program: ts.Program, first: ts.SourceFile): string[] {
  const found = new Set<ResolvedFile>([first]);
  for (const { resolvedModules } of found)
    resolvedModules?.forEach(({ resolvedModule }) => {
      const file = resolvedModule && program.getSourceFile(resolvedModule.resolvedFileName);
      if (file) found.add(file);
    });
  return [...found].map(({ fileName }) => fileName);
}

export const createCellBuilder: ts.CreateProgram<ts.BuilderProgram> = (...settings) => {
  const builder = ts.createAbstractBuilder(...settings);
  return {
    ...builder,
    // tslab reads a file's names, which only binding gives it.
    getSourceFile: (name) => {
      const file = builder.getSourceFile(name);
      if (file) (ts as unknown as Internals).bindSourceFile(file, builder.getCompilerOptions());
      return file;
    },
    // A cell's script is made elsewhere, so tslab is given none to convert.
    emit: (file, write, token, onlyTypes, transformers) => {
      const isCell = file?.fileName.endsWith(CELL_FILE);
      if (isCell) write?.("outDir/__tslab__.js", "", false);
      return builder.getProgram().emit(file, write, token, isCell || onlyTypes, transformers);
    },
    getAllDependencies: (file) => sourcesFrom(builder.getProgram(), file),
  };
};
