import { setImmediate as nextTurn } from "node:timers/promises";
import type { Window } from "../grid";
import type { Reader } from "../recipe/recipe";
import { WINDOW_SIDE } from "../windows";

const SLICE_MS = 100;

/**
 * Reads windows a few rows at a time, as many as take about a tenth of a second, and lets timers and signals run
 * between. A user's function runs on the main thread and may be slow, yet the work must stop when it is told to.
 */
export function slicedRead(reader: Reader, pixelCost: number, check: () => void): Reader["read"] {
  const mostRows = Math.ceil((SLICE_MS * 1000) / pixelCost / WINDOW_SIDE);
  let rows = 1;
  // Windows overlap while they wait for their inputs. Taking turns keeps their slices from running back to back.
  let turn = Promise.resolve();
  return async (window: Window) => {
    let whole: Float64Array[] | undefined;
    for (let done = 0; done < window.height;) {
      await (turn = turn.then(() => nextTurn()));
      check();
      const [height, started] = [Math.min(rows, window.height - done), performance.now()];
      const slice = await reader.read({ ...window, top: window.top + done, height });
      const affordable = Math.floor((SLICE_MS * height * window.width) / WINDOW_SIDE / (performance.now() - started));
      rows = Math.max(1, Math.min(affordable, rows * 8, mostRows));
      if (height === window.height) return slice;
      whole ??= slice.map(() => new Float64Array(window.width * window.height));
      for (const [band, values] of slice.entries()) whole[band].set(values, done * window.width);
      done += height;
    }
    return whole!;
  };
}
