// Declarations, with Danfo's beside them. The kernel's compiler cannot follow "#danfo", so that becomes a path.
import path from "node:path";
import ts from "typescript";
import { filesUnder, read, root, sourceFiles, write } from "../files.mjs";

const danfoTypes = "node_modules/danfojs-node/dist";
const danfoEntry = path.join(root, "dist/vendor/danfo-types/danfojs-node/src/index");

// Danfo's options mention types of packages that we do not ship.
const withoutForeignTypes = (text) =>
  text
    .replace(/^import \{(.*)\} from ['"](?!\.).*$/gm, (_, names) =>
      names.replace(/(\w+),?/g, "type $1 = Record<string, any>;"),
    )
    .replace(
      /^import request from .*$/m,
      "declare namespace request { type CoreOptions = object; type RequiredUriUrl = object; }",
    );

// The option that dsl/table/danfo-fixes/rows.ts adds.
const withOurOptions = (text) =>
  text.replace(
    /^ +sample\(num\?: number, options\?: \{/m,
    "$&\n/** `false` draws n rows from the first 2n - 1 only, as Danfo does. Default `true`. */\nallRows?: boolean;",
  );

// The methods that dsl/table/verbs/frame-methods.ts adds.
const withOurVerbs = (text) =>
  text.replace(
    /^export default class DataFrame extends NDframe .*\{$/m,
    `import type { FrameVerbs, Verbs } from "../../../../dsl/table/verbs/verbs";
export default interface DataFrame extends FrameVerbs {}
$&
/** Counts the rows with each value of some columns, in a column n: trees.count("species", { sort: true }). */
count(column: string | readonly string[], ...more: Parameters<Verbs<DataFrame>["count"]>): ReturnType<FrameVerbs["ungroup"]>;
count(options: import("../../../../dsl/table/verbs/count").CountOptions & { axis?: never } & ({ by: unknown } | { wt: string } | { sort: boolean } | { name: string })): ReturnType<FrameVerbs["ungroup"]>;
/** Renames columns: trees.rename("diameter = dbh"). */
rename(...names: string[]): ReturnType<FrameVerbs["ungroup"]>;`,
  );

for (const file of filesUnder(danfoTypes).filter((name) => name.endsWith(".d.ts")))
  write(
    file.replace(danfoTypes, "dist/vendor/danfo-types"),
    withOurVerbs(withOurOptions(withoutForeignTypes(read(file)))),
  );

function writeDeclaration(file, text) {
  const relative = path.relative(path.dirname(file), danfoEntry).replaceAll("\\", "/");
  write(file, text.replace(/"(#danfo|danfojs-node)"/g, `"${relative}"`));
}

const { options } = ts.convertCompilerOptionsFromJson(JSON.parse(read("tsconfig.json")).compilerOptions, root);
const roots = sourceFiles().map((file) => path.join(root, file));
// Checking every function's body would take most of the build's time, and `npm run typecheck` does it.
const program = ts.createProgram(roots, { ...options, emitDeclarationOnly: true, noCheck: true });
const problems = [...program.getSyntacticDiagnostics(), ...program.emit(undefined, writeDeclaration).diagnostics];
if (problems.length) {
  console.error(ts.formatDiagnostics(problems, ts.createCompilerHost(options)));
  process.exit(1);
}
