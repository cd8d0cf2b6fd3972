import { crsToWkt } from "../../crs/crs";
import type { Cell } from "../cells";
import { numberText } from "../spelling";
import type { Location, Table } from "../table";

/** JSON has no infinity, so that is written as text. */
function cellJson(cell: Cell): string {
  if (typeof cell !== "number" || Number.isNaN(cell)) return JSON.stringify(cell);
  return Number.isFinite(cell) ? numberText(cell) : `"${numberText(cell)}"`;
}

/** The standard knows only WGS 84. Any other CRS is named in the older `crs` member, which GDAL, QGIS and sf obey. */
function crsMember(crs: string | null): string {
  if (crs === "EPSG:4326") return "";
  const name = crs?.startsWith("EPSG:") ? `urn:ogc:def:crs:EPSG::${crs.slice(5)}` : crs && crsToWkt(crs);
  return `"crs":${JSON.stringify(name && { type: "name", properties: { name } })},`;
}

/** Points as a FeatureCollection, one feature on each line. It is built as text so that the columns keep their order. */
export function geoJsonText({ columns, ids, hasOwnIds }: Table, { x, y, crs }: Location): string {
  const features = ids.map((id, row) => {
    const properties = columns.map(([name, cells]) => `${JSON.stringify(name)}:${cellJson(cells[row])}`);
    const geometry = Number.isNaN(x[row] + y[row]) ? null : { type: "Point", coordinates: [x[row], y[row]] };
    const idMember = hasOwnIds ? `"id":${JSON.stringify(id)},` : "";
    return `{"type":"Feature",${idMember}"properties":{${properties.join()}},"geometry":${JSON.stringify(geometry)}}`;
  });
  return `{"type":"FeatureCollection",${crsMember(crs)}"features":[\n${features.join(",\n")}\n]}\n`;
}
