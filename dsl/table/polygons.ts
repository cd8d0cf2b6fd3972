import type { RowId } from "../common/columns";
import type { Description } from "../common/description";
import { formatNumber } from "../common/description-text";
import { DataError } from "../common/errors";
import { checkValue, is } from "../common/options";
import { counted } from "../common/wording";
import { crsName, toCrs } from "../crs/crs";
import { boxOf, partsOf, shapeCount, shapesOf, type Shapes } from "../geometry/shapes";
import { crsRule } from "./coordinates";
import type { DataFrame } from "./danfo";
import { frameBlock } from "./describe-frame";
import { frameOf } from "./frame";
import { reprojectShapes } from "./reproject-shapes";
import { toTable, type Table } from "./table";
import { Verbs } from "./verbs/verbs";
import { writePolygons } from "./write/write-features";
import type { WriteFeaturesOptions } from "./write/options";

/** A table whose rows are areas on the ground, such as stands. Each may have holes and several parts. */
export class Polygons extends Verbs<Polygons> {
  /** The polygons' columns, with a row for each polygon. Its index holds their IDs. */
  readonly data: DataFrame;
  /** The coordinates' CRS, as "EPSG:n" or WKT; `null` if unknown. */
  readonly crs: string | null;
  /** @internal */
  readonly shapes: Shapes;
  private readonly ids: readonly RowId[];

  /** @internal */
  constructor(data: DataFrame, shapes: Shapes, crs: string | null) {
    super();
    this.data = data;
    this.shapes = shapes;
    this.crs = crs;
    this.ids = [...data.index];
  }

  /** The number of polygons. */
  get length(): number {
    return shapeCount(this.shapes);
  }

  /** The polygons reprojected to another CRS, such as `raster.crs`. Long edges gain corners, to stay within 1 cm of their course. */
  toCrs(crs: string | number | null): Polygons {
    checkValue("toCrs", "crs", crs, crsRule);
    const target = toCrs(crs!, "toCrs");
    if (this.crs === null)
      throw new DataError("toCrs: the polygons' own CRS is unknown. Name it with the crs option of readPolygons.");
    const table = this.table("toCrs");
    return new Polygons(frameOf(table), reprojectShapes(this.shapes, table.ids, this.crs, target), target);
  }

  /** Writes the polygons as a GeoPackage (`.gpkg`), a Shapefile (`.shp`) or GeoJSON (`.geojson`, `.json`). */
  async write(path: string, options: WriteFeaturesOptions = {}): Promise<void> {
    checkValue("write", "the path", path, is.text);
    await writePolygons(this.table("write"), this.shapes, this.crs, path, options);
  }

  /** @internal `data`, which the user may have changed. */
  table(caller: string): Table {
    const table = toTable(this.data, caller);
    if (table.rowCount !== this.length)
      throw new DataError(
        `${caller}: the ${counted(this.length, "polygon")} have ${counted(table.rowCount, "row")} of data.`,
      );
    if (table.ids.some((id, row) => id !== this.ids[row]) && new Set([...this.ids, ...table.ids]).size === this.length)
      throw new DataError(
        `${caller}: the rows of the polygons' data were reordered, so they no longer match the shapes. ` +
          "Read the polygons again, and sort a copy of their data.",
      );
    return table;
  }

  /** @internal */
  checkedData(caller: string): DataFrame {
    this.table(caller);
    return this.data;
  }

  /** @internal */
  withData(data: DataFrame, rows?: Int32Array): Polygons {
    const parts = rows && Array.from(rows, (row) => (row < 0 ? [] : partsOf(this.shapes, row)));
    return new Polygons(data, parts ? shapesOf(parts) : this.shapes, this.crs);
  }

  /** @internal */
  describe(): Description {
    const [left, low, right, high] = boxOf(this.shapes.coordinates);
    const span = (from: number, to: number): string =>
      from <= to ? `${formatNumber(from)} to ${formatNumber(to)}` : "none";
    const facts = [
      ["CRS", crsName(this.crs)],
      ["x", span(left, right)],
      ["y", span(low, high)],
    ] as const;
    return { title: counted(this.length, "polygon"), blocks: [{ kind: "facts", facts }, frameBlock(this.data)] };
  }
}

/** @internal */
export const isPolygons = is.rule("Polygons, as readPolygons gives", (value) => value instanceof Polygons);
