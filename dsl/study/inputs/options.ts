import type { KindOptions } from "../../common/kinds";
import { is, type Rules } from "../../common/options";
import { type WorkOptions, workRules } from "../../common/work";
import { type DesignOptions, designRules } from "../../design/options";
import { Formula, type FormulaInput } from "../../formula/formula";
import { maskRules, type MaskOptions } from "../../raster/prepare/mask";
import { isRaster, type Raster } from "../../raster/raster";
import { readTileRules, type ReadTileOptions } from "../../raster/read-tile";
import { isRadius } from "../../sampling/plot-shapes";
import { crsRule } from "../../table/coordinates";
import { placeRules, type PointsOptions } from "../../table/points";
import { isPolygons, type Polygons } from "../../table/polygons";
import { readTableRules, type ReadTableOptions } from "../../table/read/options";
import type { TableInput } from "../../table/table";

/** Options that may also be blank, as a notebook's parameters are until they are set. `""` and `[]` count as left out. */
export type OrBlank<Options> = { [Name in keyof Options]?: Options[Name] | "" };

export interface GivenInputs
  extends WorkOptions, PointsOptions, ReadTableOptions, Pick<ReadTileOptions, "layers" | "nodata"> {
  /** The plots: a file or URL in any format of tables or points, or a table. */
  plots?: string | TableInput;
  /** The predictors: a file, a folder, a URL, several of those in a list or parted by commas, or a `Raster`. */
  rasters?: string | readonly string[] | Raster;
  /**
   * What is predicted, and from which bands. `~ .` means every band. It leaves out the responses and the mask. A
   * response that the table lacks is read from its band.
   */
  formula?: FormulaInput;
  /** Columns or bands that hold classes, though they are numbers. Default: none. */
  factors?: KindOptions["factors"];
  /** Columns or bands that hold directions in degrees. Default: those named `aspect`. */
  angles?: KindOptions["angles"];
  /** The units of columns or bands, as in `"height:m,ba:ft2/acre"`. Amounts per area get totals. Default: the bands' own. */
  units?: KindOptions["units"];
  /** Takes the plots, rasters and zones from `simulateLandscape()`. Default false. */
  simulate?: boolean;
  /**
   * The column that names the plots. Rows that share a name are held out together. Default: one such as `plot_id`. A
   * first column such as `FCID` is also accepted.
   */
  id?: string;
  /** The column of clusters, whose plots are held out together. `false` parts even one plot's rows. Default: none. */
  groups?: string | false;
  /** The column of each plot's stratum, if the sample is stratified. Default: none. */
  strata?: string;
  /** Each stratum's area: a file or a table with a column of strata and one of areas, or an object. Default: none. */
  strataAreas?: string | DesignOptions["strataAreas"];
  /** The column of the area that each plot stands for. Default: each stratum's area over its number of plots. */
  sampleWeights?: string;
  /** Whether plots are tested as far from the rest as the map's cells lie from them. Default: if they are clustered. */
  like?: boolean;
  /**
   * Takes every predictor from the rasters, even one that the table has. Otherwise it warns if a column and its band
   * differ by more than rounding at over 5% of the plots, or grossly at one. Default false.
   */
  extract?: boolean;
  /**
   * The plots' radius in metres, or the column that holds each plot's. The rasters are then averaged over each circle,
   * as by `extractPoints`. Default: the cell in which each plot lies.
   */
  radius?: number | string;
  /** The layer whose grid the others are brought to. Default: the coarsest of those used. */
  align?: string;
  /** What to map: polygons, or one band on any grid that hides the cells where it is 0 or has no data. Default: all. */
  mask?: string | Raster | Polygons;
  /** The values or classes of the mask's band that hide a cell. Default 0. */
  maskValue?: MaskOptions["maskValue"];
  /** The mask's layer in a file of layers, or its band in a raster. Default: the only one. */
  maskLayer?: string;
  /** The CRS of the mask's polygons. Default: the file's. */
  maskCrs?: string | number;
  /** Stands or districts to estimate: polygons, or one band of IDs on any grid. Default: none. */
  zones?: string | Raster | Polygons;
  /** The column that names the zones. Default: an ID or a name that is each polygon's own. */
  zoneId?: string;
  /** The zones' layer in a file of layers, or their band in a raster. Default: the only one. */
  zoneLayer?: string;
  /** The CRS of the zones' polygons. Default: the file's. */
  zoneCrs?: string | number;
  /** The encoding of the zones' text. Default: as for `encoding`. */
  zoneEncoding?: string;
}

/**
 * Options of `readInputs`. Those of `readPoints` apply to the plots, and `layers` and `nodata` to the rasters. Of the
 * usual columns of coordinates, it takes those that put most plots on the rasters.
 */
export type InputOptions = OrBlank<GivenInputs>;

const isAreas = is.either(is.rule("a path", is.text.test), isRaster, isPolygons);

export const inputRules: Rules<GivenInputs> = {
  ...workRules,
  ...placeRules,
  ...readTableRules,
  plots: is.present,
  rasters: is.either(is.oneOrList(is.rule("a path", is.text.test)), isRaster),
  formula: is.rule('text such as "height ~ red + nir"', (value) => is.text.test(value) || value instanceof Formula),
  simulate: is.boolean,
  groups: is.rule("a column's name, or false", (value) => value === false || is.text.test(value)),
  strata: is.rule("a column's name", is.text.test),
  strataAreas: is.either(is.rule("a path", is.text.test), designRules.strataAreas),
  sampleWeights: is.rule("a column's name", is.text.test),
  like: is.boolean,
  extract: is.boolean,
  radius: isRadius,
  layers: readTileRules.layers,
  nodata: readTileRules.nodata,
  align: is.rule("a layer's name", is.text.test),
  mask: isAreas,
  maskValue: maskRules.maskValue,
  maskLayer: is.text,
  maskCrs: crsRule,
  zones: isAreas,
  zoneId: is.text,
  zoneLayer: is.text,
  zoneCrs: crsRule,
  zoneEncoding: readTableRules.encoding,
};

export function withoutBlanks<Options extends object>(options: OrBlank<Options>): Options {
  if (!is.object.test(options)) return options as Options;
  const isBlank = (value: unknown): boolean => value === "" || (Array.isArray(value) && !value.length);
  const entries = Object.entries(options).map(([name, value]) => [name, isBlank(value) ? undefined : value]);
  return Object.fromEntries(entries) as Options;
}
