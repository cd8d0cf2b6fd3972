import { markUnit } from "../common/kinds";
import { nestRings } from "../geometry/nest-rings";
import { shapesOf } from "../geometry/shapes";
import type { Grid } from "../raster/grid";
import { toFrame } from "../table/frame";
import { Polygons } from "../table/polygons";
import { outlinesOf } from "./outlines";
import type { Stand, StandAt } from "./stands";

/** The stands as polygons along the edges of their cells, numbered from the north-west. */
export function standPolygons(standAt: StandAt, grid: Grid): Polygons {
  const { width: size, transform: t, crs } = grid;
  const positions = new Map<Stand, number>();
  const labels = new Int32Array(size * size).map((_, cell) => {
    const stand = standAt(cell % size, Math.floor(cell / size));
    if (!positions.has(stand)) positions.set(stand, positions.size);
    return positions.get(stand)!;
  });
  const placed = (ring: number[]): number[] => ring.map((at, i) => (i % 2 ? t[3] + at * t[5] : t[0] + at * t[1]));
  const shapes = shapesOf(outlinesOf(labels, size, positions.size).map((rings) => nestRings(rings.map(placed))));
  const ids = [...positions.values()].map((position) => position + 1);
  const age = [...positions.keys()].map((stand) => Math.round(stand.age));
  return new Polygons(toFrame(Object.entries({ standID: ids, age: markUnit(age, "years") }), ids), shapes, crs);
}
