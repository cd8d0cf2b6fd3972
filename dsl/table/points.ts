import { extremes } from "../common/columns";
import type { Description } from "../common/description";
import { formatNumber } from "../common/description-text";
import { DataError, OptionError } from "../common/errors";
import { option } from "../common/message";
import { checkOptions, checkValue, is, type Rules } from "../common/options";
import { warn } from "../common/warn";
import { counted, listOf } from "../common/wording";
import { crsName, toCrs } from "../crs/crs";
import { transformer } from "../crs/transformer";
import { rowName } from "./column";
import { isPlainLongitude } from "./coordinate-names";
import { type Coordinates, type CoordinateSearch, crsRule, findCoordinates, rowsWithout } from "./coordinates";
import type { DataFrame } from "./danfo";
import { frameBlock } from "./describe-frame";
import { frameOf } from "./frame";
import { toTable, type Table, type TableInput } from "./table";
import { Verbs } from "./verbs/verbs";
import { writePoints } from "./write/write-features";
import type { WriteFeaturesOptions } from "./write/options";

/** Where a table keeps its coordinates. */
export interface PointsOptions {
  /**
   * The column of eastings or longitudes. Default: the one named `x`, `easting`, `longitude`, `lon`, `long` or `lng`;
   * else one with a longer name of that kind, such as `LON_PUBLIC`, `POINT_X` or `UTM_E`.
   */
  x?: string;
  /** The column of northings or latitudes. Default: the one named `y`, `northing`, `latitude` or `lat`; else the partner of `x`. */
  y?: string;
  /**
   * The CRS that the coordinates are in, as an EPSG code, WKT or a PROJ string. It does not reproject them.
   * Default: the file's; else WGS 84 for columns named as longitude and latitude; else unknown.
   */
  crs?: string | number;
}

export const placeRules: Rules<PointsOptions> = { x: is.text, y: is.text, crs: crsRule };

/** Those options as `findCoordinates` takes them. */
export function searchOf({ x, y, crs }: PointsOptions, caller: string): CoordinateSearch {
  if ((x === undefined) !== (y === undefined)) throw new OptionError(`${caller} needs both x and y, or neither.`);
  return { columns: x ? { x, y: y! } : undefined, crs: crs === undefined ? undefined : toCrs(crs, caller) };
}

/** A table whose rows have coordinates. It is accepted wherever a table is. */
export class Points extends Verbs<Points> {
  /** The points' columns, with a row for each point. */
  readonly data: DataFrame;
  /** Each point's easting or longitude; `NaN` where it has no coordinates. */
  readonly x: readonly number[];
  /** Each point's northing or latitude; `NaN` where it has no coordinates. */
  readonly y: readonly number[];
  /** The coordinates' CRS, as "EPSG:n" or WKT; `null` if unknown. */
  readonly crs: string | null;

  /** @internal */
  constructor(data: DataFrame, x: ArrayLike<number>, y: ArrayLike<number>, crs: string | null) {
    super();
    this.data = data;
    this.x = Array.from(x);
    this.y = Array.from(y);
    this.crs = crs;
  }

  /** The number of points. */
  get length(): number {
    return this.x.length;
  }

  /** The points reprojected to another CRS, such as `"EPSG:4326"` or `raster.crs`. The columns of `data` stay as they are. */
  toCrs(crs: string | number | null): Points {
    checkValue("toCrs", "crs", crs, crsRule);
    const target = toCrs(crs!, "toCrs");
    if (this.crs === null)
      throw new DataError(
        "toCrs: the points' own CRS is unknown. Name it with the crs option of readPoints or points.",
      );
    const move = transformer(this.crs, target, this);
    const moved = this.x.map((x, row) => move(x, this.y[row]));
    const lost = moved.filter(([x], row) => Number.isNaN(x) && !Number.isNaN(this.x[row] + this.y[row])).length;
    if (lost) warn(`${counted(lost, "point")} cannot be placed in ${crsName(target)}, and now have no coordinates.`);
    const [x, y] = [0, 1].map((axis) => moved.map((position) => position[axis]));
    return new Points(frameOf(toTable(this, "toCrs")), x, y, target);
  }

  /**
   * Writes the points as a GeoPackage (`.gpkg`), a Shapefile (`.shp`), GeoJSON (`.geojson`, `.json`) or a table
   * (`.csv`, `.tsv`, `.xlsx`). A table keeps no CRS. It gains `x` and `y` or, if other columns have the names of
   * coordinates, `pointX` and `pointY`, which `readPoints` looks for first.
   */
  async write(path: string, options: WriteFeaturesOptions = {}): Promise<void> {
    checkValue("write", "the path", path, is.text);
    await writePoints(toTable(this, "write"), path, options);
  }

  /** @internal */
  checkedData(caller: string): DataFrame {
    const [rowCount] = this.data.shape;
    if (rowCount !== this.length)
      throw new DataError(`${caller}: the ${counted(this.length, "point")} have ${counted(rowCount, "row")} of data.`);
    return this.data;
  }

  /** @internal */
  withData(data: DataFrame, rows?: Int32Array): Points {
    const [x, y] = [this.x, this.y].map((axis) => (rows ? Array.from(rows, (row) => axis[row] ?? NaN) : axis));
    return new Points(data, x, y, this.crs);
  }

  /** @internal */
  describe(): Description {
    const span = (coordinates: readonly number[]): string => {
      const [low, high] = extremes(coordinates.filter(Number.isFinite));
      return low <= high ? `${formatNumber(low)} to ${formatNumber(high)}` : "none";
    };
    const facts = [
      ["CRS", crsName(this.crs)],
      ["x", span(this.x)],
      ["y", span(this.y)],
    ] as const;
    return { title: counted(this.length, "point"), blocks: [{ kind: "facts", facts }, frameBlock(this.data)] };
  }
}

/**
 * Makes points of a table's rows, from its columns of coordinates. Those columns stay in `data`.
 * @example points(table, { x: "easting", y: "northing", crs: "EPSG:32611" })
 */
export function points(table: TableInput, options: PointsOptions = {}): Points {
  checkOptions("points", options, placeRules);
  return pointsOf(toTable(table, "points"), options, "points", "The table");
}

/** Points at a user's coordinates, once those are checked. `what` begins a message. */
export function pointsOf(table: Table, options: PointsOptions, caller: string, what: string): Points {
  const choose = (candidates: Coordinates[]): Coordinates => {
    if (candidates.length !== 1) {
      const found = candidates.length
        ? `They could be in ${candidates.map(({ columns }) => listOf(columns!)).join(" or in ")}.`
        : `The columns are ${listOf(table.names, 20)}.`;
      throw new OptionError(`${caller} needs ${option("x", "y")} to name the columns of coordinates. ${found}`);
    }
    // Columns that the user had to name may be in the rasters' own datum, which an unknown CRS is taken to be.
    const isUnknown = options.x && options.crs === undefined && !isPlainLongitude(options.x);
    return isUnknown ? { ...candidates[0], crs: null } : candidates[0];
  };
  const { x, y, crs } = findCoordinates(table, {
    ...searchOf(options, caller),
    neededBy: caller,
    strict: true,
    choose,
  });
  const unplaced = rowsWithout({ x, y, crs });
  if (unplaced.length)
    warn(
      `${what} has ${counted(unplaced.length, "row")} without coordinates, first ${rowName(table.ids, unplaced[0])}.`,
    );
  return new Points(frameOf(table), x, y, crs);
}

/** @internal */
export const isPoints = is.rule("Points, as readPoints and points give", (value) => value instanceof Points);
