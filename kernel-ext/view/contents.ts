// From the arguments of `view` to lazy rasters on one grid, and the features to show on it.
import { range } from "../../dsl/common/columns";
import { DataError, OptionError } from "../../dsl/common/errors";
import { onGrid } from "../../dsl/coordinates/on-grid";
import { isGeographic } from "../../dsl/crs/crs";
import { boxOf } from "../../dsl/geometry/shapes";
import { joinTo } from "../../dsl/mapping/join";
import { lookupOperation } from "../../dsl/mapping/lookup";
import type { Grid } from "../../dsl/raster/grid";
import { derive } from "../../dsl/raster/operation";
import { cropTo } from "../../dsl/raster/prepare/crop";
import { matchExtent } from "../../dsl/raster/prepare/match";
import { type Extent, extentOf, sameGrid } from "../../dsl/raster/grids";
import { Raster } from "../../dsl/raster/raster";
import { stack } from "../../dsl/raster/stack";
import { Points } from "../../dsl/table/points";
import { Polygons } from "../../dsl/table/polygons";
import { chooseBands } from "../plot/maps/raster";
import { limitsOf } from "../plot/marks";
import type { CellContent } from "./cells";
import { donorSources, originsOf } from "./donors";
import { zoneContent, type ZoneContent } from "./features";
import type { ViewedZones, ViewOptions } from "./options";

export interface Contents {
  /** The raster's grid or, without one, a single cell that covers what is shown. */
  grid: Grid;
  cells?: CellContent;
  zones?: ZoneContent;
  points?: Points;
  notes: string[];
  /** With `rgb` by name, and `color` only if it is for the points. */
  options: ViewOptions;
}

/** The box round an area, in a CRS. An unknown CRS is taken to be the other's. */
function extentIn(area: NonNullable<ViewOptions["extent"]>, crs: string | null): Extent {
  const plane: Grid = { width: 0, height: 0, transform: [0, 1, 0, 0, 0, 1], crs };
  if (area instanceof Polygons) {
    const [xmin, ymin, xmax, ymax] = boxOf(
      (crs && area.crs && crs !== area.crs ? area.toCrs(crs) : area).shapes.coordinates,
    );
    return { xmin, ymin, xmax, ymax };
  }
  if (!(area instanceof Raster || area instanceof Points)) return area;
  const box = area instanceof Raster ? extentOf(area) : undefined;
  const { x, y } = box
    ? { x: [box.xmin, box.xmin, box.xmax, box.xmax], y: [box.ymin, box.ymax, box.ymin, box.ymax] }
    : (area as Points);
  const { location } = onGrid({ x: Float64Array.from(x), y: Float64Array.from(y), crs: area.crs }, plane);
  const [[xmin, xmax], [ymin, ymax]] = [limitsOf(location.x), limitsOf(location.y)];
  return { xmin, ymin, xmax, ymax };
}

function gridAround(features: Points | Polygons, extent: ViewOptions["extent"]): Grid {
  const { xmin, ymin, xmax, ymax } = extentIn(extent ?? features, features.crs);
  if (!(xmin <= xmax && ymin <= ymax))
    throw new DataError(
      extent ? "view: in extent, xmin must be below xmax, and ymin below ymax." : "view: nothing here has coordinates.",
    );
  // One point, or a line of them, still needs some ground around it.
  const margin = Math.max(xmax - xmin, ymax - ymin) / (extent ? 1e9 : 50) || (isGeographic(features.crs) ? 0.001 : 100);
  const [across, down] = [xmax - xmin + 2 * margin, ymax - ymin + 2 * margin];
  return { width: 1, height: 1, transform: [xmin - margin, across, 0, ymax + margin, 0, -down], crs: features.crs };
}

/** Zones that are a raster, as bands on the grid of `map`: each cell's row among them, and then what colours them. */
function zoneBands({ features, shadings }: ZoneContent, source: Raster, map: Raster | undefined): Raster {
  const zones = !map || sameGrid(map, source) ? source : matchExtent(source, map, { method: "nearest" });
  const columns = [Float64Array.from(features.ids.keys()), ...shadings.map(({ values }) => values)];
  const bands = [{ name: "(zone)", type: "float64" as const }, ...shadings.map(({ band }) => band)];
  const join = joinTo(source.bandInfo[0], features.ids, "The zones");
  return derive(lookupOperation, { join, columns }, [zones], { bands, pixelwise: true });
}

export function contentsOf(value: Raster | Points | ViewedZones, given: ViewOptions): Contents {
  const own = value instanceof Raster ? undefined : value instanceof Points ? "points" : "polygons";
  if (own && given[own]) throw new OptionError(`view: the ${own} are given twice. Leave out the option "${own}".`);
  const forRaster = (["bands", "rgb", "donors"] as const).find(
    (name) => given[name] !== undefined && given[name] !== false,
  );
  if (own && forRaster)
    throw new OptionError(`view: ${forRaster} is for a raster, as in view(raster, { ${forRaster}, ${own} }).`);
  const { points, polygons, color, extent } = { ...given, ...(own && { [own]: value }) } as ViewOptions;
  if (color !== undefined && !points && !polygons)
    throw new OptionError(
      'view: color names a column of points or polygons. For the colours of a raster, use "colors".',
    );
  const colorsPoints = own === "points" || !polygons;
  const zones = polygons && zoneContent(polygons, colorsPoints ? undefined : color);
  const chosen = value instanceof Raster ? chooseBands(value, given, "view") : undefined;
  const options = { ...given, rgb: chosen?.rgb, color: colorsPoints ? color : undefined };
  const shared = { zones, points, options, notes: chosen?.note ? [`${chosen.note}.`] : [] };
  if (!chosen && !(zones?.source instanceof Raster))
    return { ...shared, grid: gridAround(own === "points" ? points! : (zones!.source as Polygons), extent) };

  const cropped = (raster: Raster): Raster => (extent ? cropTo(raster, extent, "view") : raster);
  const map = chosen && cropped(chosen.shown);
  const ofZones =
    zones?.source instanceof Raster ? zoneBands(zones, map ? zones.source : cropped(zones.source), map) : undefined;
  const raster = stack([map, ofZones?.select(range(ofZones.bands.length).slice(1))].flatMap((each) => each ?? []));
  const sources = map ? donorSources(map, originsOf(chosen.shown, given.donors), typeof given.donors === "object") : [];
  if (given.donors === true && !sources.length)
    throw new OptionError(
      "view: this raster does not know which knn model made it. Give donors: { model, predictors }, on the map's own grid.",
    );
  const cells = { raster, ownBands: map?.bands.length ?? 0, zoneRows: ofZones?.select(0), sources };
  return { ...shared, grid: raster.grid, cells };
}
