import type { Block, Description } from "../common/description";
import { counted, listOf } from "../common/wording";
import { crsName } from "../crs/crs";
import { coordinateText, extentOf, isRotated, pixelSize } from "./grids";
import { filesOf, type Recipe } from "./recipe/recipe";

const MOST_BANDS = 30;

export function describeRaster(recipe: Recipe): Description {
  const { grid, bands } = recipe;
  const { xmin, xmax, ymin, ymax } = extentOf(grid);
  const files = filesOf(recipe);
  const facts: [string, string][] = [
    ["Pixel size", pixelSize(grid).map(coordinateText).join(" × ") + (isRotated(grid) ? ", rotated" : "")],
    ["x", [xmin, xmax].map(coordinateText).join(" to ")],
    ["y", [ymin, ymax].map(coordinateText).join(" to ")],
    ["CRS", crsName(grid.crs)],
  ];
  if (files.length) facts.push(["Source", files.length === 1 ? files[0] : counted(files.length, "file")]);
  const shown = bands.slice(0, MOST_BANDS);
  const anyLegend = shown.some((band) => band.levels);
  const table: Block = {
    kind: "table",
    corner: "band",
    columns: anyLegend ? ["type", "levels"] : ["type"],
    index: shown.map((band) => band.name),
    rows: shown.map(({ type, levels }) => (anyLegend ? [type, listOf(levels?.values() ?? [], 5)] : [type])),
    footer: shown.length < bands.length ? `and ${counted(bands.length - shown.length, "more band")}` : undefined,
  };
  const title = `Raster: ${grid.width} × ${grid.height} pixels, ${counted(bands.length, "band")}`;
  return { title, blocks: [{ kind: "facts", facts }, table] };
}
