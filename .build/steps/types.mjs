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

// The methods that dsl/statistics/methods.ts adds, and the properties of dsl/table/danfo-fixes/properties.ts.
const STATISTICS = 'import("../../../../dsl/statistics")';
const withOurStatistics = (text) =>
  text
    .replace(
      /^export default class DataFrame extends NDframe .*\{$/m,
      `$&
/** The number of rows. */
readonly nrow: number;
/** The number of columns. */
readonly ncol: number;
/** A row of figures for each column. */
summary(): DataFrame;
/** A row of quantiles for each column of numbers. */
quantile(probabilities?: number | readonly number[]): DataFrame;
/** The correlations between the columns of numbers. */
cor(options?: ${STATISTICS}.CorOptions): DataFrame;
/** Counts the rows with each pair of values: trees.crosstab("species", "size"). */
crosstab(rows: string, columns: string, options?: ${STATISTICS}.CrosstabOptions): DataFrame;`,
    )
    .replace(
      /^export default class Series extends NDframe .*\{$/m,
      `$&
/** The count, extremes, quartiles, mean and standard deviation, or the count of each label. */
summary(): Record<string, number>;
/** A quantile, or a list of them, leaving out missing values. */
quantile(probability: number): number;
quantile(probabilities?: readonly number[]): number[];
/** The correlation with another column. */
cor(other: ${STATISTICS}.ColumnInput, options?: ${STATISTICS}.CorOptions): number;`,
    );

for (const file of filesUnder(danfoTypes).filter((name) => name.endsWith(".d.ts")))
  write(
    file.replace(danfoTypes, "dist/vendor/danfo-types"),
    withOurStatistics(withOurVerbs(withOurOptions(withoutForeignTypes(read(file))))),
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
