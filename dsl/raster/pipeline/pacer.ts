import { setImmediate as nextTurn } from "node:timers/promises";

/** For a long loop to await at each step: now and then it lets timers and signals run, and calls `check`. */
export function pacer(check: () => void): () => Promise<void> {
  let last = performance.now();
  return async () => {
    if (performance.now() - last < 20) return;
    await nextTurn();
    check();
    last = performance.now();
  };
}
