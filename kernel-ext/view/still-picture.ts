import { filterWarnings } from "../../dsl/common/warn";
import { Polygons } from "../../dsl/table/polygons";
import { compose } from "../plot/compose";
import { Figure } from "../plot/figure";
import { plotPoints } from "../plot/maps/points";
import { plotPolygons, polygonsPanel } from "../plot/maps/polygons";
import { plotRaster } from "../plot/maps/raster";
import { stillMap } from "../plot/still/still-map";
import { escapeText } from "../plot/text";
import type { Contents } from "./contents";

/** The characters of SVG that a page has room for. */
const LONGEST = 300_000;

function figureOf({ cells, zones, points, options }: Contents): Figure {
  const { title, rgb, colors, range, categorical, legend, color } = options;
  if (cells)
    return plotRaster(cells.raster, {
      title,
      colors,
      range,
      categorical,
      legend,
      maxSide: 200,
      ...(rgb ? { rgb } : { bands: 0 }),
    });
  if (!(zones?.source instanceof Polygons) || color !== undefined) return plotPoints(points!, { title, colors, color });
  const [shading] = zones.shadings;
  if (!shading) return plotPolygons(zones.source, { title });
  const { band, values } = shading;
  const column = { name: band.name, values, levels: band.levels && [...band.levels.values()] };
  const panels = [polygonsPanel(zones.source, column, { colors, range })];
  return new Figure(compose({ title: escapeText(band.name), panels }, { title }));
}

/** The first layer as SVG, for where scripts do not run. */
export async function stillPicture(contents: Contents): Promise<string | undefined> {
  // The scene has already given any warnings.
  const svg = stillMap(
    await filterWarnings(
      () => undefined,
      () => figureOf(contents).ready(),
    ),
  );
  return svg && svg.length <= LONGEST ? svg : undefined;
}
