// Each program has a type checker of its own, which works out the library's types afresh. That would be most of a small
// cell's time, so a cell is first put to the checker of an earlier one. That checker can only pass a cell: errors
// always come from a new one, and so do not depend on what has run before.
import type ts from "@tslab/typescript-for-tslab";
import { CELL_FILE, EARLIER_CELLS_FILE } from "./cell-builder";

/** A checker holds on to every cell that it has seen. */
const MOST_CELLS = 100;

/** tslab has the compiler report every `await` outside a function, and then excuses those at a cell's top level. */
const AWAIT_OUTSIDE_FUNCTION = 1308;

/** TypeScript 5.0 has these, but does not declare them. */
type Checker = ts.TypeChecker & { getDiagnostics(file: ts.SourceFile): ts.Diagnostic[] };
type Source = ts.SourceFile & {
  bindDiagnostics: ts.Diagnostic[];
  moduleAugmentations: unknown[];
  commentDirectives?: unknown[];
};

/** The errors in a cell, which comes first, and in the user's own modules that it imports. */
export type FindErrors = (program: ts.Program, files: ts.SourceFile[]) => readonly ts.Diagnostic[];

const isNotebook = ({ fileName }: ts.SourceFile): boolean =>
  fileName.endsWith(CELL_FILE) || fileName.endsWith(EARLIER_CELLS_FILE);

/** `declare global` and `declare module` change the types of other files. */
const changesOtherFiles = (program: ts.Program): boolean =>
  program.getSourceFiles().some((file) => isNotebook(file) && (file as Source).moduleAugmentations.length > 0);

/** Comments such as `@ts-expect-error` and `<reference>` are the program's business, and not the checker's. */
const hasDirectives = (cell: Source): boolean =>
  Boolean(cell.commentDirectives?.length) || /^\s*\/\/\/\s*</m.test(cell.text);

function haveSameModules(...programs: [ts.Program, ts.Program]): boolean {
  const [first, second] = programs.map((program) => program.getSourceFiles().filter((file) => !isNotebook(file)));
  return first.length === second.length && first.every((file, i) => file === second[i]);
}

/** The checker files its errors under the file's name, which all cells share, so they are taken out of its list. */
const takeErrors = (program: ts.Program, cell: ts.SourceFile): ts.Diagnostic[] =>
  (program.getTypeChecker() as Checker).getDiagnostics(cell).splice(0);

/** tslab also ignores complaints about its own options, which have no file. */
const isClean = (errors: readonly ts.Diagnostic[]): boolean =>
  errors.every(({ file, code }) => !file || code === AWAIT_OUTSIDE_FUNCTION);

/** Gives the same errors as `findErrors`, sooner. */
export function keepingChecker(findErrors: FindErrors): FindErrors {
  let kept: { program: ts.Program; cells: Set<ts.SourceFile> } | undefined;
  const found = new WeakMap<ts.Program, readonly ts.Diagnostic[]>();

  function askKept(program: ts.Program, cell: Source): ts.Diagnostic[] | undefined {
    if (!kept || kept.cells.size >= MOST_CELLS || kept.cells.has(cell)) return undefined;
    if (hasDirectives(cell) || changesOtherFiles(program) || !haveSameModules(program, kept.program)) return undefined;
    if (program.getSyntacticDiagnostics(cell).length || cell.bindDiagnostics.length) return undefined;
    // Asking for the type of an earlier cell's `await`, as the advice does, files that error again.
    const [checked] = kept.cells;
    takeErrors(kept.program, checked);
    kept.cells.add(cell);
    const { getTypeChecker, emit } = kept.program;
    const errors = takeErrors(kept.program, cell);
    if (!isClean(errors) || emit(cell, () => {}, undefined, true).diagnostics.length) return undefined;
    Object.assign(program, { getTypeChecker, emit });
    return errors;
  }

  function askNew(program: ts.Program, files: ts.SourceFile[]): readonly ts.Diagnostic[] {
    const errors = findErrors(program, files);
    const isFit = isClean([...errors, ...takeErrors(program, files[0])]) && !changesOtherFiles(program);
    kept = isFit ? { program, cells: new Set([files[0]]) } : undefined;
    return errors;
  }

  return (program, files) => {
    const errors =
      found.get(program) ??
      (files.length === 1 ? askKept(program, files[0] as Source) : undefined) ??
      askNew(program, files);
    found.set(program, errors);
    return errors;
  };
}
