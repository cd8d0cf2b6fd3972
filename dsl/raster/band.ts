export type SampleType = "uint8" | "int8" | "uint16" | "int16" | "uint32" | "int32" | "float32" | "float64";

/** One layer of a raster. Whatever its type, it is read as float64 with `NaN` for no data. */
export interface Band {
  readonly name: string;
  /** How it is stored when written. */
  readonly type: SampleType;
  /** The legend of a categorical or ID band: pixel value to label. */
  readonly levels?: ReadonlyMap<number, string>;
}
