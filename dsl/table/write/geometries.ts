import { boxOf, closedRings, partsOf, shapeCount, type Box, type Shapes } from "../../geometry/shapes";
import { SHAPE } from "../shape-format";
import type { Location } from "../table";

/** The coordinates of a table's rows, as each format spells them. `null` is a row with no coordinates. */
export interface Geometries {
  crs: string | null;
  box: Box;
  shapeType: number;
  geoJson(row: number): object | null;
  /** A Shapefile's record, after its type. */
  record(row: number): Buffer | null;
}

function writeNumbers(bytes: Buffer, numbers: Iterable<number>, start: number): number {
  let at = start;
  for (const number of numbers) at = bytes.writeDoubleLE(number, at);
  return at;
}

export function pointGeometries({ x, y, crs }: Location): Geometries {
  const positions = Array.from(x, (east, row) => (Number.isNaN(east + y[row]) ? null : [east, y[row]]));
  return {
    crs,
    box: boxOf(positions.flatMap((position) => position ?? [])),
    shapeType: SHAPE.point,
    geoJson: (row) => positions[row] && { type: "Point", coordinates: positions[row] },
    record(row) {
      if (!positions[row]) return null;
      const bytes = Buffer.alloc(16);
      writeNumbers(bytes, positions[row], 0);
      return bytes;
    },
  };
}

export function polygonGeometries(shapes: Shapes, crs: string | null): Geometries {
  // A layer has one type of geometry, or a GIS splits it in two.
  const { shapeStarts } = shapes;
  const isMulti = shapeStarts.subarray(0, shapeCount(shapes)).some((first, row) => shapeStarts[row + 1] > first + 1);
  const pairsOf = (ring: Float64Array): number[][] =>
    Array.from({ length: ring.length / 2 }, (_, corner) => [ring[2 * corner], ring[2 * corner + 1]]);
  return {
    crs,
    box: boxOf(shapes.coordinates),
    shapeType: SHAPE.polygon,
    geoJson(row) {
      const parts = partsOf(shapes, row).map((part) => closedRings(part, "anticlockwise").map(pairsOf));
      if (!parts.length) return null;
      return isMulti ? { type: "MultiPolygon", coordinates: parts } : { type: "Polygon", coordinates: parts[0] };
    },
    record(row) {
      const rings = partsOf(shapes, row).flatMap((part) => closedRings(part, "clockwise"));
      if (!rings.length) return null;
      const cornerCount = rings.reduce((count, ring) => count + ring.length / 2, 0);
      const bytes = Buffer.alloc(40 + 4 * rings.length + 16 * cornerCount);
      writeNumbers(bytes, shapes.boxes.subarray(4 * row, 4 * row + 4), 0);
      bytes.writeInt32LE(cornerCount, bytes.writeInt32LE(rings.length, 32));
      const first = 40 + 4 * rings.length;
      let at = first;
      rings.forEach((ring, position) => {
        bytes.writeInt32LE((at - first) / 16, 40 + 4 * position);
        at = writeNumbers(bytes, ring, at);
      });
      return bytes;
    },
  };
}
