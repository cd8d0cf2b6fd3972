import type { Box, Cells, Scene, Zones } from "../scene";

export type Position = [x: number, y: number];

/** From map coordinates to a column and a row, with their fractions. */
export function gridPosition({ transform: t }: Cells, x: number, y: number): Position {
  const area = t[1] * t[5] - t[2] * t[4];
  return [((x - t[0]) * t[5] - (y - t[3]) * t[2]) / area, ((y - t[3]) * t[1] - (x - t[0]) * t[4]) / area];
}

/** The position of a cell in its band, if there is one at these coordinates. */
export function cellAt(cells: Cells, x: number, y: number): number | undefined {
  const [column, row] = gridPosition(cells, x, y).map((position) => Math.floor(position + 1e-9));
  return column >= 0 && row >= 0 && column < cells.width && row < cells.height ? row * cells.width + column : undefined;
}

/** The coordinates of a point within a cell. Default: its centre. */
export function pointInCell({ transform: t, width }: Cells, cell: number, across = 0.5, down = 0.5): Position {
  const [column, row] = [(cell % width) + across, Math.floor(cell / width) + down];
  return [t[0] + column * t[1] + row * t[2], t[3] + column * t[4] + row * t[5]];
}

/** A zone's parts, each a list of rings. */
export function partsOf(shapes: NonNullable<Zones["shapes"]>, row: number): Position[][][] {
  const { coordinates, ringStarts, partStarts, shapeStarts } = shapes;
  const between = <T>(from: number, to: number, make: (at: number) => T, step = 1): T[] =>
    Array.from({ length: (to - from) / step }, (_, position) => make(from + step * position));
  const corner = (at: number): Position => [coordinates[at], coordinates[at + 1]];
  return between(shapeStarts[row], shapeStarts[row + 1], (part) =>
    between(partStarts[part], partStarts[part + 1], (ring) =>
      between(ringStarts[ring], ringStarts[ring + 1], corner, 2),
    ),
  );
}

/** By the even-odd rule, so that a hole is outside. */
function isWithin(rings: Position[][], x: number, y: number): boolean {
  let crossings = 0;
  for (const ring of rings)
    ring.forEach(([x1, y1], at) => {
      const [x0, y0] = ring.at(at - 1)!;
      if (y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)) crossings++;
    });
  return crossings % 2 === 1;
}

/** The rows of all the zones that hold a point, as zones may overlap. */
export function zonesAt({ zones, cells }: Scene, x: number, y: number): number[] {
  if (cells?.zoneRows) return [cells.zoneRows[cellAt(cells, x, y) ?? -1]].filter((row) => row >= 0);
  if (!zones?.shapes) return [];
  const { boxes } = zones.shapes;
  const found = [];
  for (let row = 0, at = 0; at < boxes.length; row++, at += 4) {
    const isNear = x >= boxes[at] && y >= boxes[at + 1] && x <= boxes[at + 2] && y <= boxes[at + 3];
    if (isNear && partsOf(zones.shapes, row).some((rings) => isWithin(rings, x, y))) found.push(row);
  }
  return found;
}

/** The box round a zone. It is not finite if the zone is not on the map. */
export function boxOfZone({ zones, cells }: Scene, row: number): Box {
  if (zones!.shapes) return [...zones!.shapes.boxes.subarray(4 * row, 4 * row + 4)] as Box;
  let found: Box = [Infinity, Infinity, -Infinity, -Infinity];
  cells?.zoneRows?.forEach((each, cell) => {
    if (each !== row) return;
    const [x, y] = pointInCell(cells, cell);
    found = [Math.min(found[0], x), Math.min(found[1], y), Math.max(found[2], x), Math.max(found[3], y)];
  });
  return found;
}
