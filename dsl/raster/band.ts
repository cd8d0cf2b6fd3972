import { namesAngle, type Kind, type KindHints } from "../common/kinds";

export type SampleType = "uint8" | "int8" | "uint16" | "int16" | "uint32" | "int32" | "float32" | "float64";

/** How numbers with fractions are stored. Classes, IDs and whole numbers are always exact. */
export type Precision = "float32" | "float64";

/** A pixel is the stored value × `scale` + `offset`. */
export interface Scaling {
  readonly scale: number;
  readonly offset: number;
}

/** One layer of a raster. Whatever its type, it is read as float64 with `NaN` for no data. */
export interface Band {
  readonly name: string;
  /** What its values fit in. Writing refuses a value that does not fit an integer type. */
  readonly type: SampleType;
  /** The legend of a categorical or ID band: pixel value to label. */
  readonly levels?: ReadonlyMap<number, string>;
  /** The user or another program gave the legend, so the values are not codes of ours, even if they count from 1. */
  readonly hasOwnValues?: true;
  /** What the user, or the verb that made it, said that it holds. Ask `kindOf`, which also knows the defaults. */
  readonly kind?: Kind;
  /** The unit of its values, after any scaling. */
  readonly unit?: string;
  /** Its colour table: from a value to a colour such as `#29a028`. A value that is not listed is black. */
  readonly colors?: ReadonlyMap<number, string>;
  /** What its file declared, and has been applied. */
  readonly scaling?: Scaling;
  /** The least and greatest value of an integer band, where known. It lets a file use a smaller type. */
  readonly range?: readonly [number, number];
  /** A value of an integer band that no pixel holds, and so can mark no data in a file. */
  readonly nodata?: number;
  /** The only band of a file also answers to the file's stem, for as long as it keeps the name that it had there. */
  readonly origin?: { readonly name: string; readonly stem: string };
}

export function aliasOf({ name, origin }: Band): string | undefined {
  return origin?.name === name ? origin.stem : undefined;
}

/** A band's name, and that of its file if it answers to that. */
export const namesOfBand = (band: Band): string[] => [band.name, aliasOf(band) ?? []].flat();

/** Every verb that would average a band asks this first. */
export function kindOf(band: Band): Kind {
  return band.kind ?? (band.levels ? "class" : namesOfBand(band).some(namesAngle) ? "angle" : "number");
}

/** What a column that is read from a band inherits. */
export const hintsOf = (band: Band): KindHints => ({
  kind: band.kind ?? (kindOf(band) === "angle" ? "angle" : undefined),
  hasColors: Boolean(band.colors),
  unit: band.unit,
});

export const SAMPLE_ARRAYS = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

export type SampleArray = InstanceType<(typeof SAMPLE_ARRAYS)[SampleType]>;

/** The whole numbers that each type holds exactly. */
export const EXACT_RANGES: Record<SampleType, readonly [number, number]> = {
  uint8: [0, 255],
  int8: [-128, 127],
  uint16: [0, 65535],
  int16: [-32768, 32767],
  uint32: [0, 2 ** 32 - 1],
  int32: [-(2 ** 31), 2 ** 31 - 1],
  float32: [-(2 ** 24), 2 ** 24],
  float64: [-(2 ** 53), 2 ** 53],
};

/** Smallest first. GDAL before 3.7 reads int8 as unsigned, so it is never chosen. */
export const INTEGER_TYPES: readonly SampleType[] = ["uint8", "uint16", "int16", "uint32", "int32"];

export const isFloat = (type: SampleType): boolean => type === "float32" || type === "float64";

/** Whether a type holds every whole number of a range. */
export function holdsRange(type: SampleType, [low, high]: readonly [number, number]): boolean {
  return low >= EXACT_RANGES[type][0] && high <= EXACT_RANGES[type][1];
}

/** Whether float32 loses nothing of a band. */
export function fitsFloat32({ type, range }: Band): boolean {
  return isFloat(type) ? type === "float32" : holdsRange("float32", range ?? EXACT_RANGES[type]);
}

/** The smallest type for some whole numbers, with their range. `NaN` is skipped. */
export function wholeNumberType(values: ArrayLike<number>): Pick<Band, "type" | "range"> {
  let [low, high] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return { type: INTEGER_TYPES.find((type) => holdsRange(type, [low, high])) ?? "float64", range: [low, high] };
}
