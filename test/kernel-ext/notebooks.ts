// Runs the built command line and notebooks as a user does.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export const projectRoot = path.resolve(__dirname, "../..");
export const cliPath = path.join(projectRoot, "dist/kernel-ext/cli/main.js");

/** Starts a program. `ended` gives its exit code and what it printed. */
export function startProgram(program, words, { cwd, env = {} }) {
  const child = spawn(program, words, { cwd, env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (printed[name] += text));
  const ended = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ status, ...printed }));
  });
  return { child, printed, ended };
}

/** Runs `standin` with these words in the folder `cwd`. */
export const standin = (words, options) => startProgram(process.execPath, [cliPath, ...words], options).ended;

/** Writes a notebook. A cell is its code, `{ code, tags }` or `{ markdown }`. */
export function writeNotebook(file, cells) {
  const stored = cells.map((cell) => {
    const { code, tags, markdown } = typeof cell === "string" ? { code: cell } : cell;
    if (markdown) return { cell_type: "markdown", metadata: {}, source: markdown };
    return { cell_type: "code", metadata: { tags }, source: code, execution_count: null, outputs: [] };
  });
  const kernelspec = { name: "standin", display_name: "standin", language: "typescript" };
  fs.writeFileSync(file, JSON.stringify({ cells: stored, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 4 }));
  return file;
}

/** `standin run` in `cwd`, with the notebook and the report that it wrote in out/. */
export async function runNotebook(file, words, options) {
  const result = await standin(["run", file, ...words], options);
  const written = (extension) => path.join(options.cwd, "out", path.parse(file).name + extension);
  if (!fs.existsSync(written(".html"))) throw new Error(`No report was written.\n${result.stderr}`);
  const notebook = JSON.parse(fs.readFileSync(written(".ipynb"), "utf8"));
  return { ...result, notebook, report: fs.readFileSync(written(".html"), "utf8"), reportPath: written(".html") };
}

/** All the plain text in a stored cell's outputs. */
export const outputText = (cell) =>
  cell.outputs.flatMap((output) => output.text ?? output.data?.["text/plain"] ?? output.traceback).join("");

/** Waits for a condition, as long as a slow machine may need. */
export async function until(condition, what) {
  for (const deadline = Date.now() + 180_000; !(await condition());) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

/** Code that blocks its thread for a while, at no cost in CPU. */
export const blockFor = (milliseconds) =>
  `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${milliseconds})`;

/** A cell that takes over a minute to map to `file`, on any machine. */
export const slowMap = (file) => `
const slowModel = knn("y ~ x").fit({ x: [1, 2, 3], y: [10, 20, 30] });
const side = 4096, zeros = new Float32Array(side * side);
const blank = createRaster({ transform: [0, 1, 0, 0, 0, -1], width: side, height: side, bands: { x: zeros } });
let pixels = 0;
const dawdle = (x: number) => (++pixels % 2500 || ${blockFor(10)}, x);
await slowModel.map(blank.calc(dawdle).rename(["x"]), { out: ${JSON.stringify(file)} });`;
