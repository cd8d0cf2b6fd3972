import { type Columns, extremes, pick, range } from "../common/columns";

interface Box {
  low: number[];
  high: number[];
  rows: number[];
  halves?: [Box, Box];
}

const LEAF_ROWS = 12;

export const placeOf = (coordinates: Columns, row: number): number[] => coordinates.map((axis) => axis[row]);

export function groundDistance(coordinates: Columns, row: number, place: readonly number[]): number {
  let squares = 0;
  for (let axis = 0; axis < place.length; axis++) squares += (coordinates[axis][row] - place[axis]) ** 2;
  return Math.sqrt(squares);
}

/** Cuts some rows across the longest side of their box, with `cut` of them on the low side. */
export function cutAcross(coordinates: Columns, rows: readonly number[], cut: number): [number[], number[]] {
  const spans = coordinates.map((axis) => extremes(pick(axis, rows))).map(([low, high]) => high - low);
  const axis = coordinates[spans.indexOf(Math.max(...spans))];
  const sorted = [...rows].sort((a, b) => axis[a] - axis[b]);
  return [sorted.slice(0, cut), sorted.slice(cut)];
}

/** A k-d tree of coordinates. Unlike the search among predictors, it can pass over all that is too near. */
export class PlaceTree {
  private readonly root: Box;

  constructor(
    private readonly coordinates: Columns,
    rows: number[] = range(coordinates[0].length),
  ) {
    this.root = this.boxOf(rows);
  }

  /** The distance from a location to the nearest row that is further than `beyond`, and not `skipped`; else Infinity. */
  nearest(place: readonly number[], beyond = -1, skipped?: (row: number) => boolean): number {
    return this.search(place, beyond, Infinity, skipped);
  }

  /** Whether any row lies no further than `distance` from a location. */
  reaches(place: readonly number[], distance: number): boolean {
    return this.search(place, -1, distance * (1 + 1e-9) + Number.MIN_VALUE) <= distance;
  }

  /** The rows that lie nearer than `distance` to a location. */
  rowsWithin(place: readonly number[], distance: number): number[] {
    const rows: number[] = [];
    this.search(place, -1, distance, (row) => rows.push(row) > 0);
    return rows;
  }

  /** As `nearest`, but it gives `best` if no row is nearer than that. */
  private search(place: readonly number[], beyond: number, best: number, skipped?: (row: number) => boolean): number {
    const visit = (box: Box, least: number): void => {
      if (least >= best || (least <= beyond && furthest(box, place) <= beyond)) return;
      for (const row of box.rows) {
        const distance = groundDistance(this.coordinates, row, place);
        if (distance > beyond && distance < best && !skipped?.(row)) best = distance;
      }
      if (!box.halves) return;
      const [a, b] = box.halves;
      const [toA, toB] = [closest(a, place), closest(b, place)];
      visit(toA <= toB ? a : b, Math.min(toA, toB));
      visit(toA <= toB ? b : a, Math.max(toA, toB));
    };
    visit(this.root, 0);
    return best;
  }

  private boxOf(rows: number[]): Box {
    const ranges = this.coordinates.map((axis) => extremes(pick(axis, rows)));
    const sides = { low: ranges.map(([low]) => low), high: ranges.map(([, high]) => high) };
    if (rows.length <= LEAF_ROWS) return { ...sides, rows };
    const [a, b] = cutAcross(this.coordinates, rows, rows.length >> 1);
    return { ...sides, rows: [], halves: [this.boxOf(a), this.boxOf(b)] };
  }
}

function closest({ low, high }: Box, place: readonly number[]): number {
  let squares = 0;
  for (let axis = 0; axis < place.length; axis++)
    squares += Math.max(0, low[axis] - place[axis], place[axis] - high[axis]) ** 2;
  return Math.sqrt(squares);
}

function furthest({ low, high }: Box, place: readonly number[]): number {
  let squares = 0;
  for (let axis = 0; axis < place.length; axis++)
    squares += Math.max(place[axis] - low[axis], high[axis] - place[axis]) ** 2;
  return Math.sqrt(squares);
}
