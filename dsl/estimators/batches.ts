import type { Columns } from "../common/columns";
import { runWork, type WorkOptions } from "../common/work";

/** Rows to take between checks for an interrupt. */
export const BATCH_ROWS = 4096;

/** The rows in runs of `size`, without a copy. No rows make one empty run, so that results keep their shape. */
export function batchesOf(x: Columns, size: number): Columns[] {
  return Array.from({ length: Math.ceil(x[0].length / size) || 1 }, (_, batch) =>
    x.map((column) => column.subarray(batch * size, (batch + 1) * size)),
  );
}

/** Visits the rows as long work. `start` is the position of a batch's first row. */
export function eachBatch(
  task: string,
  x: Columns,
  options: WorkOptions,
  visit: (batch: Columns, start: number) => void,
): void {
  runWork(task, x[0].length, options, (work) =>
    batchesOf(x, BATCH_ROWS).forEach((batch, position) => {
      visit(batch, position * BATCH_ROWS);
      work.advance(batch[0].length);
    }),
  );
}
