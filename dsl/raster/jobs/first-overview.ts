// Makes the finest overview from the windows as they are computed, which spares reading the whole file back.
import { encodeTiles } from "../geotiff/encode-tiles";
import type { Band } from "../band";
import type { Storage } from "../geotiff/storage";
import type { Grid, Window } from "../grid";
import type { Gather, PortableCall } from "../pipeline/gathering";
import { centres } from "../recipe/thin";
import { copyOverlap, overlap, WINDOW_SIDE, windowsOf } from "../windows";

type Size = Pick<Grid, "width" | "height">;

/** A row of the overview's tiles is held until it is full. */
const MOST_HELD_BYTES = 2 ** 26;

/** Finds the overview's cells whose centres lie in a window, and the window's columns and rows under those centres. */
function cellFinder(
  fine: Size,
  coarse: Size,
): (window: Window) => [part: Window, columns: Int32Array, rows: Int32Array] {
  const [across, down] = (["width", "height"] as const).map((side) =>
    centres(0, coarse[side], fine[side], coarse[side]),
  );
  const within = (cells: Int32Array, from: number, count: number): [number, Int32Array] => [
    cells.findIndex((cell) => cell >= from),
    cells.filter((cell) => cell >= from && cell < from + count).map((cell) => cell - from),
  ];
  return (window) => {
    const [left, columns] = within(across, window.left, window.width);
    const [top, rows] = within(down, window.top, window.height);
    return [{ left, top, width: columns.length, height: rows.length }, columns, rows];
  };
}

export function gatherCentres([fine, coarse]: Size[]): Gather {
  const find = cellFinder(fine, coarse);
  return async (window, read) => {
    const [, columns, rows] = find(window);
    return (await read()).map((values) => {
      const picked = new Float64Array(columns.length * rows.length);
      let at = 0;
      for (const row of rows) for (const column of columns) picked[at++] = values[row * window.width + column];
      return picked;
    });
  };
}

export interface FirstOverview {
  gathering: PortableCall;
  /** Takes what was gathered from a window, and gives the overview's windows that this completes, as tiles. */
  add(window: Window, gathered: Float64Array[]): [Window, Uint8Array[]][];
}

/** There is none for a raster too wide to hold a row of. */
export function firstOverview(
  fine: Grid,
  coarse: Grid,
  bands: readonly Band[],
  storage: readonly Storage[],
): FirstOverview | undefined {
  if (8 * coarse.width * WINDOW_SIDE * bands.length > MOST_HELD_BYTES) return undefined;
  const find = cellFinder(fine, coarse);
  const tiles = windowsOf(coarse).map((tile) => ({
    tile,
    missing: tile.width * tile.height,
    held: [] as Float64Array[],
  }));
  const params = [fine, coarse].map(({ width, height }) => ({ width, height }));
  return {
    gathering: { file: __filename, name: "gatherCentres", params },
    add(window, gathered) {
      const [part] = find(window);
      return tiles.flatMap((entry): [Window, Uint8Array[]][] => {
        const { tile, held } = entry;
        const { width, height } = overlap(part, tile);
        if (!width || !height) return [];
        gathered.forEach((values, band) =>
          copyOverlap(values, part, (held[band] ??= new Float64Array(tile.width * tile.height)), tile),
        );
        entry.missing -= width * height;
        if (entry.missing) return [];
        return [
          [tile, held.splice(0).flatMap((values, band) => encodeTiles([values], tile, [bands[band]], storage[band]))],
        ];
      });
    },
  };
}
