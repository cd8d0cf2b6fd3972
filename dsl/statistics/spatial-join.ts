import { checkOptions, checkValue, is } from "../common/options";
import { warn } from "../common/warn";
import { counted, quote } from "../common/wording";
import { PointSet } from "../geometry/point-set";
import { partsOf } from "../geometry/shapes";
import { unusedName } from "../table/cells";
import { dataOf, frameHolding } from "../table/frame";
import { takeCells } from "../table/held-columns";
import { isPoints, type Points } from "../table/points";
import { isPolygons, type Polygons } from "../table/polygons";
import { reprojectShapes } from "../table/reproject-shapes";

export interface SpatialJoinOptions {
  /** The name of the new column of polygon IDs. Default `"polygon"`. */
  name?: string;
}

/**
 * Finds the polygon that each point lies in. It gives the points with that polygon's ID in a column `polygon`, and the
 * polygon's own columns, which are missing for a point in none. A name that the points have already gains `.1`. If either
 * has no CRS, it is taken to have the other's.
 * @example spatialJoin(plots, stands).count("polygon")
 */
export function spatialJoin(points: Points, polygons: Polygons, options: SpatialJoinOptions = {}): Points {
  checkValue("spatialJoin", "the first argument", points, isPoints);
  checkValue("spatialJoin", "the second argument", polygons, isPolygons);
  checkOptions("spatialJoin", options, { name: is.text });
  const [own, theirs] = [points, polygons].map((table) => dataOf(table.checkedData("spatialJoin")));
  const ids = [...polygons.data.index];
  const shapes =
    points.crs && polygons.crs ? reprojectShapes(polygons.shapes, ids, polygons.crs, points.crs) : polygons.shapes;
  const set = new PointSet(points.x, points.y);
  const rows = new Int32Array(points.length).fill(-1);
  const inSeveral = new Set<number>();
  for (const polygon of ids.keys())
    for (const part of partsOf(shapes, polygon))
      for (const point of set.within(part)) {
        if (rows[point] < 0) rows[point] = polygon;
        else if (rows[point] !== polygon) inSeveral.add(point);
      }
  if (inSeveral.size)
    warn(
      `spatialJoin: ${counted(inSeveral.size, "point lies", "points lie")} in more than one polygon, such as ` +
        `${quote(points.data.index[[...inSeveral][0]])}. Each was given the first of its polygons.`,
    );
  if (points.length && rows.every((row) => row < 0))
    warn("spatialJoin: no point lies in any polygon. Check the CRS of both, and that x and y are not swapped.");
  const taken = new Set(own.names);
  const added = [options.name ?? "polygon", ...theirs.names].map((name) => unusedName(name, taken));
  const columns = [ids, ...theirs.columns].map((column) => takeCells(column, rows));
  return points.withData(
    frameHolding({ ...own, names: [...own.names, ...added], columns: [...own.columns, ...columns] }),
  );
}
