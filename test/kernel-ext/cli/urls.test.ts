import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { sameBytes } from "../../dsl/raster/support";
import { scratchFolder } from "../../support/checks";
import { serve } from "../../support/server";
import { cliPath, standin, writeNotebook } from "../notebooks";
import { mapJob } from "./map-support";

const posixOnly = { skip: process.platform === "win32" };

test("a Slurm job maps from URLs, and no script, shard or map holds a token", posixOnly, async (context) => {
  const { at } = await mapJob();
  const files = { "/dem.tif": fs.readFileSync(at("tile/dem.tif")), "/ndvi.tif": fs.readFileSync(at("ndvi.tif")) };
  const deny = ({ url }, response) => url.startsWith("/dem") && !url.includes("t0ken") && response.writeHead(403).end();
  const { origin } = await serve(context, files, deny);
  const secret = `${origin}/dem.tif?policy=${"x".repeat(5000)}&sig=t0ken`;
  const run = (program, words, env = {}) =>
    promisify(execFile)(program, words, { cwd: at(), env: { ...process.env, ...env } });
  const script = (name, env) => run("sh", [`out.tif.slurm/${name}.sh`], env);

  const options = ["--layers", "response,distance", "--out", "out.tif", "--shards", "1"];
  const { stdout } = await run(process.execPath, [
    cliPath,
    "slurm",
    "forest.model",
    secret,
    `${origin}/ndvi.tif`,
    ...options,
  ]);
  assert.match(stdout, /dem\.tif from STANDIN_URL_1/);
  await assert.rejects(script("submit"), /Export STANDIN_URL_1 first/);
  await script("map", { STANDIN_URL_1: secret, SLURM_ARRAY_TASK_ID: "1" });
  const saved = ["out.tif.slurm", "out.tif.parts"].flatMap((folder) =>
    fs.readdirSync(at(folder)).map((name) => at(`${folder}/${name}`)),
  );
  for (const text of [stdout, ...saved.map((file) => fs.readFileSync(file, "latin1"))])
    assert.doesNotMatch(text, /t0ken/);
  await script("merge");
  assert.ok(sameBytes(at("out.tif"), at("single.tif")));
});

test("no secret of a parameter or a cell reaches a file or the terminal, from run or report", async (context) => {
  const cwd = scratchFolder();
  const { origin, log } = await serve(context, { "/a.csv": Buffer.from("a\n1\n") });
  const signed = (name, tail) => `${origin.replace("//", "//ann:hunter2@")}/${name}?s=t0ken${tail}t0ken`;
  writeNotebook(path.join(cwd, "n.ipynb"), [
    { code: "const urls: string[] = [];", tags: ["parameters"] },
    "for (const url of urls) await readTable(url); console.warn(urls); urls",
    `await readTable(${JSON.stringify(signed("none.csv", " '"))})`,
  ]);
  const run = await standin(["run", "n.ipynb", `urls=${signed("a.csv", ",")},${signed("a.csv", ' "')}`], { cwd });
  assert.match(run.stderr, /a\.csv[^]*none\.csv": there is no such file[^]*readTable\(/);
  assert.deepEqual(log.map(({ url }) => decodeURI(url)).slice(0, 2), ["/a.csv?s=t0ken,t0ken", '/a.csv?s=t0ken "t0ken']);

  // As Jupyter would have saved it.
  const executed = fs.readFileSync(path.join(cwd, "out/n.ipynb"), "utf8");
  fs.writeFileSync(path.join(cwd, "saved.ipynb"), executed.replaceAll(`${origin}/a.csv`, signed("a.csv", ",")));
  const report = await standin(["report", "saved.ipynb"], { cwd });
  const files = ["n.ipynb", "n.html", "saved.html"].map((name) => fs.readFileSync(path.join(cwd, "out", name), "utf8"));
  for (const text of files) assert.ok(text.includes(`${origin}/a.csv`));
  const mistyped = await standin(["run", `--plots=${signed("a.csv", "")}`], { cwd });
  assert.match(mistyped.stderr, /unknown option/);
  for (const text of [mistyped.stderr, run.stdout, run.stderr, report.stdout, report.stderr, ...files])
    assert.ok(!/hunter2|t0ken/.test(text));
});
