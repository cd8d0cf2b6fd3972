import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";

/**
 * Runs each piece of code in one process with a 256 MB heap and a time cap, and gives how each ended. The code sees
 * the exports of these source files.
 */
export function outcomesUnderCaps(files, pieces) {
  const script = `
    ${files.map((file) => `Object.assign(globalThis, require("./dsl/${file}"));`).join("")}
    (async () => {
      const outcomes = [];
      for (const piece of [${pieces.map((piece) => `async () => ${piece}`)}])
        outcomes.push(await piece().then(() => "accepted", (error) => error.name + ": " + error.message));
      console.log(JSON.stringify(outcomes));
    })();`;
  const words = ["--max-old-space-size=256", "--require", "./test/support/load-typescript.cjs", "--eval", script];
  const cwd = path.resolve(__dirname, "../../..");
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { cwd, encoding: "utf8", timeout: 120_000 });
  assert.equal(status, 0, stderr.slice(0, 2000));
  return JSON.parse(stdout);
}
