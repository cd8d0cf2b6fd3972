// Runs the *.test.ts files under the given files and folders. With none: all but the Slurm test, which starts daemons.
import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { filesUnder, root } from "../.build/files.mjs";

const flags = process.argv.slice(2).filter((word) => word.startsWith("--"));
const chosen = process.argv.slice(2).filter((word) => !word.startsWith("--"));
const wanted = (file) =>
  chosen.length ? chosen.some((start) => file.startsWith(start)) : !file.startsWith("test/slurm/");
const files = filesUnder("test").filter((file) => file.endsWith(".test.ts") && wanted(file));
if (!files.length) throw new Error(`No test file under ${chosen.join(", ")}.`);

const concurrency = `--test-concurrency=${availableParallelism()}`;
const command = ["--require", "tsx/cjs", "--test", "--test-reporter=spec", concurrency, ...flags, ...files];
process.exit(spawnSync(process.execPath, command, { cwd: root, stdio: "inherit" }).status ?? 1);
