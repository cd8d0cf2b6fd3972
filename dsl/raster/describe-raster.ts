import type { Block, Description } from "../common/description";
import { counted, listOf } from "../common/wording";
import { crsName } from "../crs/crs";
import { aliasOf, kindOf, type Band, type Scaling } from "./band";
import { coordinateText, extentOf, isRotated, pixelSize } from "./grids";
import { filesOf, type Recipe } from "./recipe/recipe";

const MOST_BANDS = 30;

function scalingText({ scale, offset }: Scaling): string {
  const shown = (value: number): number => Number(value.toPrecision(7));
  return `× ${shown(scale)}${offset ? ` ${offset < 0 ? "-" : "+"} ${shown(Math.abs(offset))}` : ""}`;
}

export function describeRaster(recipe: Recipe): Description {
  const { grid, bands } = recipe;
  const { xmin, xmax, ymin, ymax } = extentOf(grid);
  const files = filesOf(recipe);
  const facts: [string, string][] = [
    ["Cell size", pixelSize(grid).map(coordinateText).join(" × ") + (isRotated(grid) ? ", rotated" : "")],
    ["x", [xmin, xmax].map(coordinateText).join(" to ")],
    ["y", [ymin, ymax].map(coordinateText).join(" to ")],
    ["CRS", crsName(grid.crs)],
  ];
  if (files.length) facts.push(["Source", files.length === 1 ? files[0] : counted(files.length, "file")]);
  const shown = bands.slice(0, MOST_BANDS);
  const details: [string, (band: Band) => string][] = [
    ["type", (band) => band.type],
    ["unit", (band) => band.unit ?? ""],
    ["kind", (band) => (band.levels || kindOf(band) === "number" ? "" : kindOf(band))],
    ["scale applied", ({ scaling }) => (scaling ? scalingText(scaling) : "")],
    ["file", (band) => (files.length > 1 && aliasOf(band)) || ""],
    ["levels", (band) => listOf(band.levels?.values() ?? [], 5)],
  ];
  const columns = details.filter(([, text]) => shown.some(text));
  const table: Block = {
    kind: "table",
    corner: "band",
    columns: columns.map(([heading]) => heading),
    index: shown.map((band) => band.name),
    rows: shown.map((band) => columns.map(([, text]) => text(band))),
    footer: shown.length < bands.length ? `and ${counted(bands.length - shown.length, "more band")}` : undefined,
  };
  const title = `Raster: ${grid.width} × ${grid.height} cells, ${counted(bands.length, "band")}`;
  return { title, blocks: [{ kind: "facts", facts }, table] };
}
