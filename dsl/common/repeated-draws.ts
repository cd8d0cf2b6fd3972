import { option } from "./message";
import { warn } from "./warn";

const timesDrawn = new Map<string, number>();

/** The default seed is fixed, so replicates with no seed are all alike. `draw` identifies the sample. It warns once. */
export function noteUnseededDraw(draw: unknown): void {
  const key = JSON.stringify(draw, (_, value) => (typeof value === "bigint" ? String(value) : value));
  const times = (timesDrawn.get(key) ?? 0) + 1;
  timesDrawn.set(key, times);
  if (times === 2)
    warn(
      `sample drew the same rows as before, because its default ${option("seed")} is always 1. ` +
        "Give each replicate its own, as in sample(50, { seed: i }).",
    );
}
