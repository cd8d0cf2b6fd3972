/**
 * The signed area that the unit circle shares with the triangle from its centre to an edge. Summed over the edges of a
 * polygon, it is the area that the two share.
 */
function wedgeArea(x: number, y: number, dx: number, dy: number): number {
  const squared = dx * dx + dy * dy;
  const nearest = -(x * dx + y * dy) / squared;
  const cross = x * dy - y * dx;
  const halfChord = Math.sqrt(Math.max(0, squared - cross * cross)) / squared;
  // The edge is inside the circle between these shares of its length: a triangle there, and a sector on either side.
  const enter = Math.min(1, Math.max(0, nearest - halfChord));
  const leave = Math.min(1, Math.max(0, nearest + halfChord));
  const sector = (from: number, to: number): number =>
    from === to
      ? 0
      : Math.atan2(cross * (to - from), (x + from * dx) * (x + to * dx) + (y + from * dy) * (y + to * dy));
  return (sector(0, enter) + cross * (leave - enter) + sector(leave, 1)) / 2;
}

/** The steps from a cell to the next across and to the next down, in radii of a circle. */
export type CellSteps = readonly [acrossX: number, acrossY: number, downX: number, downY: number];

/** The exact area that the unit circle shares with a cell, whose first corner is so many cells from the centre. */
export function areaInCircle([ax, ay, dx, dy]: CellSteps, columns: number, rows: number): number {
  const x = columns * ax + rows * dx;
  const y = columns * ay + rows * dy;
  const distance = Math.sqrt((x + (ax + dx) / 2) ** 2 + (y + (ay + dy) / 2) ** 2);
  const halfDiagonal = Math.sqrt(ax * ax + ay * ay + dx * dx + dy * dy + 2 * Math.abs(ax * dx + ay * dy)) / 2;
  if (distance - halfDiagonal >= 1) return 0;
  if (distance + halfDiagonal <= 1) return Math.abs(ax * dy - ay * dx);
  return Math.abs(
    wedgeArea(x, y, ax, ay) +
      wedgeArea(x + ax, y + ay, dx, dy) +
      wedgeArea(x + ax + dx, y + ay + dy, -ax, -ay) +
      wedgeArea(x + dx, y + dy, -dx, -dy),
  );
}
