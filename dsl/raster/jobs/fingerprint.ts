import { createHash, type Hash } from "node:crypto";
import { portableRecipe } from "../pipeline/portable";
import { stepsOf, type Recipe } from "../recipe/recipe";

/** Digests of all that decides a job's pixels, kept apart so that a refusal can say what changed. */
export interface Fingerprint {
  inputs: string;
  steps: string;
}

function feed(hash: Hash, value: unknown): void {
  if (typeof value !== "object" || value === null)
    hash.update(`${typeof value} ${String(value).length} ${String(value)}`);
  else if (ArrayBuffer.isView(value)) {
    hash.update(`${value.constructor.name} ${value.byteLength} `);
    hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  } else if (value instanceof ArrayBuffer || value instanceof SharedArrayBuffer) feed(hash, new Uint8Array(value));
  else {
    const items: unknown[] =
      Symbol.iterator in value
        ? [...(value as Iterable<unknown>)]
        : Object.entries(value)
            .filter(([, item]) => item !== undefined)
            .sort(([a], [b]) => (a < b ? -1 : 1));
    hash.update(`list ${items.length} `);
    for (const item of items) feed(hash, item);
  }
}

function digest(value: unknown): string {
  const hash = createHash("sha256");
  feed(hash, value);
  return hash.digest("hex").slice(0, 32);
}

/** Paths are left out: the nodes of a cluster may see one file under different names. */
export function fingerprintOf(recipe: Recipe): Fingerprint {
  const steps = stepsOf(recipe);
  const { version } = require("standin/package.json") as { version: string };
  const described = steps.map(({ operation, params, inputs, grid, bands, source }) =>
    source ? null : [operation.name, params, inputs.map((input) => portableRecipe(input, steps)), grid, bands],
  );
  return {
    inputs: digest(steps.flatMap(({ source, grid, bands }) => (source ? [[source.identity, grid, bands]] : []))),
    steps: digest([version, described, portableRecipe(recipe, steps)]),
  };
}

/** What differs between two jobs, if anything. */
export function changeBetween(a: Fingerprint, b: Fingerprint): string | undefined {
  if (a.inputs !== b.inputs) return "the input rasters";
  return a.steps === b.steps ? undefined : "the model, the options or the version of standin";
}
