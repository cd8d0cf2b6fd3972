// Lets `require` load TypeScript. Every test file and worker thread loads the source, for which tsx takes twice as long.
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");
const { threadId } = require("node:worker_threads");

const cache = path.join(__dirname, "../../node_modules/.cache/standin-tests");
const options = { loader: "ts", format: "cjs", target: "node20", sourcemap: "inline", sourcesContent: false };
const recipe = JSON.stringify([options, require("esbuild/package.json").version]);
const hash = (text) => createHash("sha256").update(text).digest("hex");

/** The cache holds one entry for each file: the hash of what was compiled, then the code. */
function compiled(file) {
  const source = fs.readFileSync(file, "utf8");
  const [entry, stamp] = [path.join(cache, hash(file)), hash(recipe + source)];
  const kept = fs.existsSync(entry) ? fs.readFileSync(entry, "utf8") : "";
  if (kept.startsWith(stamp)) return kept.slice(stamp.length);

  const { code } = require("esbuild").transformSync(source, { ...options, sourcefile: path.basename(file) });
  // Other processes and threads read the entry meanwhile, so it appears whole.
  const partial = `${entry}.${process.pid}.${threadId}`;
  fs.mkdirSync(cache, { recursive: true });
  fs.writeFileSync(partial, stamp + code);
  try {
    fs.renameSync(partial, entry);
  } catch {
    // Windows does not replace a file that is being read.
    fs.rmSync(partial);
  }
  return code;
}

process.setSourceMapsEnabled(true);
require.extensions[".ts"] = (module, file) => module._compile(compiled(file), file);
