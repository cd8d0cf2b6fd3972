import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { before, describe, it } from "node:test";
import { projectRoot } from "../kernel-ext/notebooks";
import { scratchFolder } from "../support/checks";

const folder = scratchFolder();
// npm tells its scripts where they were started, which a new user's shell would not.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(INIT_CWD|NODE_TEST_CONTEXT|npm_(?!config_(registry|cache|userconfig)))/.test(name),
  ),
);
const run = (program, words, cwd = folder) =>
  execFileSync(program, words, {
    cwd,
    env,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    shell: process.platform === "win32" && program === "npm",
  });
const write = (name, text) => fs.writeFileSync(path.join(folder, name), text);

function bytesUnder(directory) {
  const entries = fs.readdirSync(directory, { withFileTypes: true });
  return entries.reduce((sum, entry) => {
    const file = path.join(directory, entry.name);
    return sum + (entry.isDirectory() ? bytesUnder(file) : fs.lstatSync(file).size);
  }, 0);
}

describe("the packed tarball, in an empty folder", () => {
  before(() => {
    // Packing a copy that has no scripts spares a rebuild of dist/ under the other tests' feet.
    const copy = scratchFolder();
    const manifest = JSON.parse(fs.readFileSync(path.join(projectRoot, "package.json"), "utf8"));
    for (const name of [...manifest.files, "README.md", "LICENSE"])
      fs.cpSync(path.join(projectRoot, name), path.join(copy, name), { recursive: true });
    fs.writeFileSync(path.join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
    const tarball = run("npm", ["pack", "--silent", "--pack-destination", folder], copy).trim();
    write("package.json", "{}");
    run("npm", ["install", "--prefer-offline", `./${tarball}`]);
  });

  it("installs in under 200 MB", () => {
    const bytes = bytesUnder(path.join(folder, "node_modules"));
    assert.ok(bytes < 200e6, `${bytes} bytes`);
  });

  it("runs the study, whose kernel finds the DSL", () => {
    assert.match(run("npm", ["exec", "--no", "--", "standin", "run"]), /study\.html/);
    assert.match(fs.readFileSync(path.join(folder, "out/study.html"), "utf8"), /How accurate it is/);
  });

  it("loads silently with require and with import, and every lazy dependency is there", () => {
    const body = `
      const frame = new DataFrame({ x: [1, 2, 4], y: [10, 20, 40] });
      await writeTable(frame, "t.xlsx");
      await knn("y ~ x").method("msn").fit({ x: [1, 2, 4, 9], y: [10, 20, 40, 30] }).save("m.standin");
      randomForest("y ~ x", { engine: "ml-random-forest", ntree: 2 }).fit(frame);
      await points(frame, { crs: 4326 }).toCrs(3857).write("p.shp");
      const predicted = (await loadModel("m.standin")).predict(await readTable("t.xlsx"));
      console.log(predicted.y.values.join(), frame.add(1).values[0].join(), (await readPoints("p.shp")).crs);`;
    const names = "{ DataFrame, knn, loadModel, points, randomForest, readPoints, readTable, writeTable }";
    write("script.cjs", `const ${names} = require("standin"); (async () => { ${body} })();`);
    write("script.mjs", `import ${names} from "standin"; ${body}`);
    for (const script of ["script.cjs", "script.mjs"])
      assert.equal(run(process.execPath, [script]), "10,20,40 2,11 EPSG:3857\n");
  });

  it("has full types from both kinds of module, DataFrame included", () => {
    const code = `
      import { DataFrame, knn, type Series } from "standin";
      const frame = new DataFrame({ x: [1], y: [2] });
      export const predicted: Series = knn("y ~ x").fit(frame).predict(frame).y;
      // @ts-expect-error: a shape is a list
      export const shape: string = frame.shape;
      // @ts-expect-error: the table has no column z
      knn("y ~ z").fit({ x: [1], y: [2] });`;
    for (const name of ["types.cts", "types.mts"]) write(name, code);
    const compiler = path.join(projectRoot, "node_modules/typescript/bin/tsc");
    const words = [
      compiler,
      "--noEmit",
      "--strict",
      "--module",
      "node16",
      "--target",
      "es2022",
      "types.cts",
      "types.mts",
    ];
    const { status, stdout } = spawnSync(process.execPath, words, { cwd: folder, encoding: "utf8" });
    assert.equal(status, 0, stdout);
  });
});
