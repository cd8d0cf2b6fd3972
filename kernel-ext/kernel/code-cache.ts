// Keeps V8's bytecode for the modules that a kernel loads at its start, as Node itself can from version 22.
// The cache is the user's own and not the installation's, which may be read-only or shared.
import { createHash } from "node:crypto";
import fs from "node:fs";
import Module from "node:module";
import path from "node:path";
import v8 from "node:v8";
import vm from "node:vm";
import { cacheFolder } from "../../dsl/files/cache-folder";
import { ownerTag, removeWorkingFile } from "../../dsl/files/owner";

/** Each installation and each version of Node has a file of its own. The oldest go. */
const MOST_FILES = 16;

/** By each module's path. V8 checks neither that the bytecode is whole nor that it is the source's, so `digest` does. */
type Entries = Map<string, { digest: string; bytecode: Uint8Array }>;

interface Loading extends Module {
  _compile(source: string, file: string, ...rest: unknown[]): unknown;
}

const digestOf = (text: string, bytes: Uint8Array = Buffer.of()): string =>
  createHash("sha256").update(text).update(bytes).digest("hex");

/** Bytecode is run, so a file that another user could have written is not read. Windows has no such owners. */
function readEntries(file: string): Entries {
  const descriptor = fs.openSync(file, "r");
  try {
    const { uid, mode } = fs.fstatSync(descriptor);
    const isOwn = !process.getuid || (uid === process.getuid() && !(mode & 0o022));
    return new Map(isOwn ? (v8.deserialize(fs.readFileSync(descriptor)) as Entries) : []);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** `makeEntries` is slow, and is not called if the cache cannot be written. */
function writeEntries(file: string, makeEntries: () => Entries): void {
  const [folder, partial] = [path.dirname(file), `${file}.partial-${ownerTag()}`];
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(partial, "", { flag: "wx", mode: 0o600 });
    fs.writeFileSync(partial, v8.serialize(makeEntries()));
    fs.renameSync(partial, file);
    const written = (name: string): number => fs.statSync(path.join(folder, name)).mtimeMs;
    const names = fs.readdirSync(folder).filter((name) => /^[0-9a-f]{24}\.v8/.test(name));
    for (const name of names.sort((a, b) => written(b) - written(a)).slice(MOST_FILES))
      removeWorkingFile(path.join(folder, name));
  } finally {
    removeWorkingFile(partial);
  }
}

/** Without the cache, a kernel only starts more slowly. */
function ifPossible<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/**
 * Loads modules through the cache until the function that this returns is called. If any was missing, that saves them,
 * after `rehearse` has made V8 compile the functions that will be needed. None of them may use `import()`, which does not work from cached code.
 */
export function useCodeCache(): (rehearse: () => void) => void {
  const key = digestOf(JSON.stringify([__dirname, process.version, process.arch, process.getuid?.()]));
  const file = ifPossible(() => path.join(cacheFolder("code"), `${key.slice(0, 24)}.v8`));
  if (!file) return () => {};
  const entries = ifPossible(() => readEntries(file));
  const scripts = new Map<string, { source: string; script: vm.Script }>();
  let isStale = false;

  const loader = Module.prototype as Loading;
  const { _compile } = loader;
  loader._compile = function (source, filename, ...rest) {
    const entry = entries?.get(filename);
    const cachedData = entry && entry.digest === digestOf(source, entry.bytecode) ? entry.bytecode : undefined;
    const script = ifPossible(() => new vm.Script(Module.wrap(source), { filename, cachedData }));
    // Node knows what to do with an ES module, a first line of `#!`, or a syntax error.
    if (!script) return _compile.call(this, source, filename, ...rest);
    isStale ||= script.cachedDataRejected !== false;
    scripts.set(filename, { source, script });
    const require = Object.assign((name: string) => this.require(name), Module.createRequire(filename));
    const run = script.runInThisContext() as (...values: unknown[]) => unknown;
    return run.call(this.exports, this.exports, require, this, filename, path.dirname(filename));
  };

  function makeEntries(rehearse: () => void): Entries {
    rehearse();
    const made: Entries = new Map();
    for (const [filename, { source, script }] of scripts) {
      const bytecode = script.createCachedData();
      made.set(filename, { digest: digestOf(source, bytecode), bytecode });
    }
    return made;
  }

  return (rehearse) => {
    loader._compile = _compile;
    if (isStale) ifPossible(() => writeEntries(file, () => makeEntries(rehearse)));
    entries?.clear();
    scripts.clear();
  };
}
