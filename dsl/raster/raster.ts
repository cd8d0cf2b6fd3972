import { Described } from "../common/described";
import type { Description } from "../common/description";
import { DataError, OptionError } from "../common/errors";
import { asList, checkOptions, checkValue, is } from "../common/options";
import { counted, listOf, matchName, quote, suggestion } from "../common/wording";
import { workRules, type WorkOptions } from "../common/work";
import type { DataFrame } from "../table/danfo";
import { aliasOf, kindOf, type Band, type Precision } from "./band";
import { describeRaster } from "./describe-raster";
import type { Grid, Transform, Window } from "./grid";
import type { OverviewOptions } from "./jobs/job-options";
import { writeRecipe } from "./jobs/write-recipe";
import { LIMITS } from "./limits";
import type * as Mutate from "./mutate";
import { collect } from "./pipeline/collect";
import { argumentOrder } from "./recipe/calc-arguments";
import { calcRecipe, type PixelFunction } from "./recipe/calc";
import { withPrecision } from "./recipe/precision";
import { Readers } from "./recipe/readers";
import { filesOf, selectBands, sourcesOf, type Reader, type Recipe } from "./recipe/recipe";
import type * as ToTable from "./to-table";

export interface CalcOptions {
  /** The name of the new band. Default "value". */
  name?: string;
}

export interface WriteRasterOptions extends WorkOptions, OverviewOptions {
  /**
   * How floating-point bands are stored. `"float32"` keeps seven digits, in about half the bytes. Bands with a legend
   * or an integer type stay exact, and a number too large for float32 is an error. Default: as they were read, and
   * `"float64"` for computed bands.
   */
  precision?: Precision;
}

/** A band's name, or its position from 0. */
export const isBand = is.rule("a band's name or position", (value) => is.text.test(value) || is.integer(0).test(value));

export const isRaster = is.rule("a Raster, as readRaster gives", (value) => value instanceof Raster);

export function requireDistinctNames(names: readonly string[], caller: string, advice: string): void {
  const seen = new Set<string>();
  const repeated = new Set(names.filter((name) => seen.has(name) || !seen.add(name)));
  if (repeated.size) throw new DataError(`${caller}: more than one band would be named ${listOf(repeated)}. ${advice}`);
}

/** Named bands on one grid. It is lazy: cells are read and computed window by window, when they are needed. */
export class Raster extends Described implements Grid {
  /** Columns of cells. */
  readonly width: number;
  /** Rows of cells. */
  readonly height: number;
  /** The names of the bands. */
  readonly bands: readonly string[];
  /** GDAL's six numbers: x = t[0] + column · t[1] + row · t[2], and y = t[3] + column · t[4] + row · t[5]. */
  readonly transform: Transform;
  /** `"EPSG:32613"`, or WKT for a system with no code, or `null` when unknown. */
  readonly crs: string | null;
  /** @internal */
  readonly recipe: Recipe;
  private reader?: Reader;

  /** @internal */
  constructor(recipe: Recipe) {
    super();
    this.recipe = recipe;
    this.width = recipe.grid.width;
    this.height = recipe.grid.height;
    this.bands = Object.freeze(recipe.bands.map((band) => band.name));
    this.transform = Object.freeze(recipe.grid.transform);
    this.crs = recipe.grid.crs;
  }

  /** @internal */
  get grid(): Grid {
    return this.recipe.grid;
  }

  /** @internal */
  get bandInfo(): readonly Band[] {
    return this.recipe.bands;
  }

  /** @internal */
  get files(): string[] {
    return filesOf(this.recipe);
  }

  /** Some of the bands, by name or by position from 0, in the order given. The others are never read. */
  select(names: string | number | readonly (string | number)[]): Raster {
    checkValue("select", "names", names, is.oneOrList(isBand));
    const positions = asList(names).map((name) => this.bandIndex(name, "select"));
    if (!positions.length) throw new OptionError("select: name at least one band.");
    const { grid, bands, channels } = this.recipe;
    const pick = <T>(list: readonly T[]): T[] => positions.map((position) => list[position]);
    requireDistinctNames(pick(this.bands), "select", "Name each band once.");
    return new Raster({ grid, bands: pick(bands), channels: pick(channels) });
  }

  /** The same bands under new names: a list with one for each band, or `{ old: "new" }` for some. */
  rename(names: string | readonly string[] | Readonly<Record<string, string>>): Raster {
    const isChanges = (value: unknown): value is Record<string, string> =>
      is.object.test(value) && !(value instanceof Map) && Object.values(value as object).every(is.text.test);
    checkValue("rename", "names", names, is.either(is.oneOrList(is.text), is.rule('{ old: "new" }', isChanges)));
    const renamed = isChanges(names) ? [...this.bands] : asList(names as string | readonly string[]);
    if (isChanges(names))
      for (const [old, name] of Object.entries(names)) renamed[this.bandIndex(old, "rename")] = name;
    if (renamed.length !== this.bands.length)
      throw new OptionError(
        `rename: the raster has ${counted(this.bands.length, "band")}, but ${counted(renamed.length, "name")} came. ` +
          'Give one for each, or { old: "new" } for some.',
      );
    requireDistinctNames(renamed, "rename", "Give each its own name.");
    // A band that was known as an angle by its old name stays one.
    const bands = this.bandInfo.map((band, i): Band => ({
      ...band,
      name: renamed[i],
      ...(renamed[i] !== band.name && kindOf(band) === "angle" && { kind: "angle" }),
    }));
    return new Raster({ ...this.recipe, bands });
  }

  /**
   * Computes one new band with a function of each cell's values. It has no data where any band has none. It is
   * float64. `fn` runs on the main thread, and may use any variable in scope. Its arguments take the bands of their
   * names if all are named after bands, and otherwise the bands in order.
   */
  calc(fn: PixelFunction, options: CalcOptions = {}): Raster {
    checkValue("calc", "fn", fn, is.function);
    checkOptions("calc", options, { name: is.text });
    if (fn.length > this.bands.length)
      throw new OptionError(
        `calc: the function takes ${counted(fn.length, "number")}, but the raster's only bands are ${listOf(this.bands)}. ` +
          "Join rasters with stack first.",
      );
    return new Raster(calcRecipe(selectBands(this.recipe, argumentOrder(fn, this)), fn, options.name ?? "value"));
  }

  /**
   * Adds or replaces bands, each of which can use those before it. `null` removes one. Labels give a band with a legend,
   * and a condition gives 1 and 0. Your own values go in the last argument, by name.
   * @example
   * image.mutate({ ndvi: "(nir - red) / (nir + red)", cover: "ifelse(ndvi > least, 'forest', 'open')" }, { least: 0.5 });
   */
  mutate(
    bands: string | Readonly<Record<string, string | number | null>>,
    ...more: (string | Readonly<Record<string, unknown>>)[]
  ): Raster {
    return (require("./mutate") as typeof Mutate).mutateRaster(this, [bands, ...more]);
  }

  /**
   * A table with a row for each cell that has data in any band: its centre's `x` and `y`, and each band's value or label.
   * @example
   * const cells = await image.toTable();
   */
  toTable(options: ToTable.RasterTableOptions = {}): Promise<DataFrame> {
    return (require("./to-table") as typeof ToTable).allCells(this, options);
  }

  /**
   * A table of `n` cells, drawn at random without replacement from those that have data in every band.
   * @example
   * const cells = await image.sample(1000, { seed: 2 });
   */
  sample(n: number, options: ToTable.RasterSampleOptions = {}): Promise<DataFrame> {
    return (require("./to-table") as typeof ToTable).sampleCells(this, n, options);
  }

  /** A band's legend, from cell value to label. It is empty for a band with none. Default: the first band. */
  levels(band: string | number = 0): Map<number, string> {
    return new Map(this.bandInfo[this.bandIndex(band, "levels")].levels);
  }

  /** A band's cell values, row by row, with `NaN` where there is no data. Default: the first band. */
  async values(band: string | number = 0, options: WorkOptions = {}): Promise<Float64Array> {
    const { recipe } = this.select(this.bandIndex(band, "values"));
    checkOptions("values", options, workRules);
    const count = this.width * this.height;
    if (count > LIMITS.values)
      throw new DataError(
        `values: the raster has ${counted(count, "cell")}, and the limit is ${LIMITS.values.toLocaleString("en")}. ` +
          "Use crop to take a part, or calc, frequency and write, which work at any size.",
      );
    const values = new Float64Array(count);
    await collect(recipe, [values], { ...options, task: "Reading" });
    return values;
  }

  /** Writes a tiled, compressed GeoTIFF, and gives the raster that reads it. */
  async write(path: string, options: WriteRasterOptions = {}): Promise<Raster> {
    checkValue("write", "path", path, is.text);
    checkOptions("write", options, {
      ...workRules,
      precision: is.oneOf(["float32", "float64"]),
      overviews: is.boolean,
    });
    const { precision, ...work } = options;
    const recipe = precision ? withPrecision(this.recipe, precision) : this.recipe;
    return new Raster(await writeRecipe(recipe, path, { ...work, task: "Writing" }));
  }

  /** @internal The position of the band with a name or, failing that, of the one read from a file with that stem. */
  findBand(name: string): number | undefined {
    for (const spellings of [this.bands, this.bandInfo.map((band) => aliasOf(band) ?? "")]) {
      const composed = spellings.map((spelling) => spelling.normalize());
      const match = matchName(name.normalize(), composed);
      if (match && composed.indexOf(match) === composed.lastIndexOf(match)) return composed.indexOf(match);
    }
    return undefined;
  }

  /** @internal */
  bandIndex(band: string | number, caller: string): number {
    checkValue(caller, "the band", band, isBand);
    if (typeof band === "number") {
      if (band < this.bands.length) return band;
      throw new OptionError(`${caller}: no band ${band}. The raster has ${this.bands.length}, and they count from 0.`);
    }
    const position = this.findBand(band);
    if (position !== undefined) return position;
    throw new DataError(`${caller}: no band ${quote(band)} in the raster. ${suggestion(band, this.bands)}`);
  }

  /** @internal One window, on this thread, with `NaN` outside the grid. */
  async read(window: Window): Promise<Float64Array[]> {
    for (const source of sourcesOf(this.recipe)) await source.prepare?.(() => {});
    return (this.reader ??= new Readers().open(this.recipe)).read(window);
  }

  /** @internal */
  describe(): Description {
    return describeRaster(this.recipe);
  }
}
