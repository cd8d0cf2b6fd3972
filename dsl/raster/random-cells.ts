import { pick } from "../common/columns";
import { Random, scramble } from "../common/random";
import { eachWindow } from "./pipeline/collect";
import type { PassOptions } from "./pipeline/pass";
import type { Raster } from "./raster";

/** Cells in random order. */
export interface RandomCells {
  /** Each cell's place in that order, rising from 0 towards 1. */
  keys: Float64Array;
  columns: Float64Array;
  rows: Float64Array;
  /** The values of each band. */
  bands: Float64Array[];
}

interface Draw extends PassOptions {
  count: number;
  seed: number;
  /** Gives another order for the same seed. */
  stream: number;
  /** Goes on from the cell with this key. */
  after?: number;
  /** Judges a cell by the value of its first band. */
  accept?: (value: number) => boolean;
}

/**
 * The first `count` cells, in a random order of all those that are finite in every band. A cell's place in the order
 * is a hash of its column and row, so it takes one pass, little memory, and no notice of how the raster is cut up.
 */
export async function randomCells(raster: Raster, draw: Draw): Promise<RandomCells> {
  const { count, after = -1, accept } = draw;
  const random = new Random(draw.seed, -1 - draw.stream);
  const [rowSalt, columnSalt, lowSalt] = [0, 0, 0].map(() => random.below(2 ** 32) | 0);
  const columnHashes = Int32Array.from({ length: raster.width }, (_, column) =>
    scramble(scramble(column) ^ columnSalt),
  );
  const room = Math.min(2 * count, raster.width * raster.height + 1);
  const lists = Array.from({ length: 3 + raster.bands.length }, () => new Float64Array(room));
  const [keys, columns, rows, ...values] = lists;
  let [held, limit] = [0, 1];

  function keepFirst(): void {
    limit = keys.slice(0, held).sort()[count - 1];
    let kept = 0;
    for (let place = 0; place < held; place++) {
      if (keys[place] > limit) continue;
      for (const list of lists) list[kept] = list[place];
      kept++;
    }
    held = kept;
  }

  await eachWindow(raster, draw, ({ left, top, width, height }, bands) => {
    for (let row = top, cell = 0; row < top + height; row++) {
      const rowHash = scramble(scramble(row ^ rowSalt) + lowSalt);
      for (let column = left; column < left + width; column++, cell++) {
        const high = (scramble(rowHash + columnHashes[column]) >>> 0) / 2 ** 32;
        if (high > limit) continue;
        const key = high + (scramble(rowHash ^ lowSalt ^ column) >>> 11) / 2 ** 53;
        let band = 0;
        while (band < bands.length && Number.isFinite((values[band][held] = bands[band][cell]))) band++;
        if (band < bands.length || key > limit || key <= after || (accept && !accept(bands[0][cell]))) continue;
        keys[held] = key;
        columns[held] = column;
        rows[held] = row;
        if (++held === room) keepFirst();
      }
    }
  });
  if (held > count) keepFirst();
  const order = Uint32Array.from({ length: held }, (_, place) => place).sort((a, b) => keys[a] - keys[b]);
  return {
    keys: pick(keys, order),
    columns: pick(columns, order),
    rows: pick(rows, order),
    bands: values.map((list) => pick(list, order)),
  };
}
