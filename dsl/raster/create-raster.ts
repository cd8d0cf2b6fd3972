import { labelText, type Label } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { checkOptions, checkValue, is } from "../common/options";
import { isUnits, type Units } from "../common/units";
import { counted, quote } from "../common/wording";
import { toCrs } from "../crs/crs";
import { SAMPLE_ARRAYS, isFloat, wholeNumberType, type Band, type SampleType } from "./band";
import type { Transform } from "./grid";
import { isTransform } from "./grids";
import { holdsCodes } from "./legend";
import { LIMITS } from "./limits";
import { Raster } from "./raster";
import { allocatePixels, memoryRecipe } from "./recipe/memory";
import { requireKindBands, withKinds } from "./with-kinds";

/** A band's cells, row by row. `NaN` and `null` are no data. */
export type PixelValues = ArrayLike<number | null>;

/** A categorical band. */
export interface CategoricalValues {
  /** Whole numbers, row by row. */
  values: PixelValues;
  /** The legend, from cell value to label. */
  levels: ReadonlyMap<number, Label> | Readonly<Record<number, Label>>;
}

export interface CreateRasterOptions {
  /** Columns of cells. */
  width: number;
  /** Rows of cells. */
  height: number;
  /** GDAL's six numbers, such as `[left, 30, 0, top, 0, -30]`. */
  transform: readonly number[];
  /** An EPSG code, WKT or a PROJ string. Default: unknown. */
  crs?: string | number | null;
  /** The cells of each band, by name. They are copied. A typed array sets the type that is written. */
  bands: Readonly<Record<string, PixelValues | CategoricalValues>>;
  /** The units of some bands, as in `{ height: "m" }`. Default: none. */
  units?: Units;
}

const rules = {
  units: isUnits,
  width: is.integer(1, LIMITS.side),
  height: is.integer(1, LIMITS.side),
  transform: is.rule("six numbers such as [left, 30, 0, top, 0, -30]", isTransform),
  crs: is.rule("an EPSG code, WKT or null", (value) => value === null || is.either(is.text, is.number).test(value)),
  bands: is.rule("an object of arrays by name", (value) => is.object.test(value) && Object.keys(value!).length > 0),
};

const isPixels = (value: unknown): value is PixelValues => Array.isArray(value) || ArrayBuffer.isView(value);

function toLegend(name: string, levels: CategoricalValues["levels"]): Map<number, string> {
  checkValue("createRaster", `the levels of ${quote(name)}`, levels, is.object);
  const entries: [unknown, Label][] = Symbol.iterator in levels ? [...levels] : Object.entries(levels);
  const legend = entries.map(([value, label]) => [Number(value), labelText(label)] as const);
  if (!legend.every(([value]) => Number.isSafeInteger(value)))
    throw new OptionError(`createRaster: the levels of ${quote(name)} must lead from whole numbers to labels.`);
  return new Map(legend.sort(([a], [b]) => a - b));
}

function toBand(name: string, given: PixelValues | CategoricalValues, count: number): [Band, ArrayLike<number>] {
  const pixels = isPixels(given) ? given : given?.values;
  checkValue("createRaster", "a band's name", name, is.text);
  checkValue("createRaster", `band ${quote(name)}`, pixels, is.rule("an array of numbers", isPixels));
  const refusal = (fault: string): DataError => new DataError(`createRaster: band ${quote(name)} ${fault}.`);
  if (pixels.length !== count)
    throw refusal(`has ${counted(pixels.length, "value")}, but the grid has ${counted(count, "cell")}`);
  const type = (Object.keys(SAMPLE_ARRAYS) as SampleType[]).find(
    (each) => SAMPLE_ARRAYS[each].name === pixels.constructor.name,
  );
  const toNumber = (value: number | null, position: number): number => {
    if (value == null || typeof value === "number") return value ?? NaN;
    throw refusal(`holds ${quote(value)} at position ${position}. Give numbers, and labels as { values, levels }`);
  };
  const values = type ? (pixels as Float64Array) : Float64Array.from(pixels, toNumber);
  if (!isPixels(given)) {
    const stray = values.find((value) => !Number.isNaN(value) && !Number.isSafeInteger(value));
    if (stray !== undefined) throw refusal(`has levels, so it must hold whole numbers, not ${stray}`);
    const band: Band = { name, ...wholeNumberType(values), levels: toLegend(name, given.levels) };
    return [holdsCodes(band) ? { ...band, hasOwnValues: true, kind: "class" } : band, values];
  }
  return [
    type && !isFloat(type) ? { name, ...wholeNumberType(values), type } : { name, type: type ?? "float64" },
    values,
  ];
}

/**
 * Makes a raster from arrays.
 * @example createRaster({ width: 2, height: 1, transform: [0, 30, 0, 30, 0, -30], bands: { height: [12, 18] } })
 */
export function createRaster(options: CreateRasterOptions): Raster {
  checkOptions("createRaster", options, rules);
  for (const name of ["width", "height", "transform", "bands"] as const)
    checkValue("createRaster", name, options[name], rules[name]);
  const { width, height } = options;
  const crs = options.crs == null ? null : toCrs(options.crs, "createRaster");
  const grid = { width, height, transform: [...options.transform] as unknown as Transform, crs };
  const bands = Object.entries(options.bands).map(([name, given]) => toBand(name, given, width * height));
  const arrays = bands.map(([band, values]) => {
    const array = allocatePixels(grid, band);
    array.set(values);
    return array;
  });
  const raster = new Raster(
    memoryRecipe(
      grid,
      bands.map(([band]) => band),
      arrays,
    ),
  );
  requireKindBands(raster, options);
  return withKinds(raster, options);
}
