import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import fc from "fast-check";
import { setWarningHandler } from "../../dsl/common/warn";

/** Numbers, or lists of them, agree to a relative tolerance (absolute below 1). NaN equals NaN. */
export function assertClose(actual, wanted, tolerance = 1e-10, where = "value") {
  if (typeof wanted !== "number") {
    assert.equal(actual.length, wanted.length, `length of ${where}`);
    for (let i = 0; i < wanted.length; i++) assertClose(actual[i], wanted[i], tolerance, `${where}[${i}]`);
  } else if (!Object.is(actual, wanted)) {
    const close = typeof actual === "number" && Math.abs(actual - wanted) <= tolerance * Math.max(1, Math.abs(wanted));
    assert.ok(close && Number.isFinite(wanted), `${where} is ${actual}, not ${wanted}`);
  }
}

/** Runs some work, and gives its result with the warnings that it raised. */
export async function withWarnings(work) {
  const warnings = [];
  const restore = setWarningHandler((message) => warnings.push(message));
  try {
    return { result: await work(), warnings };
  } finally {
    restore();
  }
}

/** A new folder that is removed when the test process ends. */
export function scratchFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "standin-test-"));
  process.once("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Checks a fast-check property with a fixed seed. */
export const holds = (property, numRuns = 100) => fc.assert(property, { seed: 1, numRuns });
