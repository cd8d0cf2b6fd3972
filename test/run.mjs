// Runs the *.test.ts files under the given files and folders. With none: all but those that are set apart.
import { availableParallelism } from "node:os";
import path from "node:path";
import { run } from "node:test";
import { spec } from "node:test/reporters";
import { filesUnder, root } from "../.build/files.mjs";

// These start daemons, install large programs or simulate at length, so each has a command of its own.
const APART = ["test/lab/", "test/optimism/", "test/slurm/", "test/windows/"];
// These start first, so that no core is left waiting for one of them at the end.
const SLOW = ["test/package/", "test/notebooks/", "test/browser/", "test/kernel-ext/cli/", "test/kernel-ext/kernel/"];

const flags = process.argv.slice(2).filter((word) => word.startsWith("--"));
const chosen = process.argv.slice(2).filter((word) => !word.startsWith("--"));
const isUnder = (starts, file) => starts.some((start) => file.startsWith(start));
const wanted = (file) => (chosen.length ? isUnder(chosen, file) : !isUnder(APART, file));
const files = filesUnder("test").filter((file) => file.endsWith(".test.ts") && wanted(file));
if (!files.length) throw new Error(`No test file under ${chosen.join(", ")}.`);
files.sort((a, b) => isUnder(SLOW, b) - isUnder(SLOW, a));

// `node --test` would sort the files by name. `run` has no `execArgv` in Node 20, but passes on this process's own.
const execArgv = ["--require", path.join(root, "test/support/load-typescript.cjs"), ...flags];
process.execArgv.push(...execArgv);
process.chdir(root);
run({ files, execArgv, concurrency: availableParallelism() })
  .on("test:fail", ({ todo }) => todo || (process.exitCode = 1))
  .compose(new spec())
  .pipe(process.stdout);
