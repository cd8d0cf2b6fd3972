// Cuts small boxes out of a window on the thread that read it, so that its other cells are never sent.
import type { Window } from "../raster/grid";
import type { Gather, PortableCall } from "../raster/pipeline/gathering";

export const windowKey = ({ left, top, width, height }: Window): string => `${left} ${top} ${width} ${height}`;

/** For each window, by its key: the left, top, width and height of each of its boxes. */
type Boxes = Map<string, number[]>;

/** For each band, it gathers the cells of the window's boxes, one box after another. */
export function boxCutter(boxesByWindow: Boxes): Gather {
  return async (window, read) => {
    const boxes = boxesByWindow.get(windowKey(window))!;
    let count = 0;
    for (let at = 0; at < boxes.length; at += 4) count += boxes[at + 2] * boxes[at + 3];
    return (await read()).map((values) => {
      const cells = new Float64Array(count);
      for (let at = 0, to = 0; at < boxes.length; at += 4)
        for (let row = 0; row < boxes[at + 3]; row++) {
          const start = (boxes[at + 1] + row - window.top) * window.width + boxes[at] - window.left;
          for (let column = 0; column < boxes[at + 2]; column++) cells[to++] = values[start + column];
        }
      return cells;
    });
  };
}

/** Has each site's box cut out of its window. No two windows may be alike. */
export function cuttingBoxes(groups: ReadonlyMap<Window, readonly { shape: { window: Window } }[]>): PortableCall {
  const params: Boxes = new Map();
  for (const [window, sites] of groups) {
    const sides: number[] = [];
    for (const { window: box } of sites.map(({ shape }) => shape)) sides.push(box.left, box.top, box.width, box.height);
    params.set(windowKey(window), sides);
  }
  return { file: __filename, name: "boxCutter", params, cost: 0 };
}
