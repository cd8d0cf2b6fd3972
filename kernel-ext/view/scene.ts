// What the viewer shows. Node makes it and the browser draws it, so this file imports nothing.

/** `NaN` is no data. */
export type Numbers = Float64Array | Float32Array;

export type Value = string | number | boolean | null;

/** Least x, least y, greatest x, greatest y. */
export type Box = [number, number, number, number];

/** How values become colours, which are written as `#rrggbb`. A scale has 256 of them. */
export type Style =
  | { kind: "scale"; low: number; high: number; colors: string[] }
  | { kind: "classes"; values: number[]; labels: string[]; colors: string[]; hasLegend: boolean }
  | { kind: "rgb"; limits: number[][] };

/** Something that has a switch, an opacity and a legend. */
export interface Layer {
  name: string;
  unit?: string;
  style: Style;
  /** It colours the cells of one band or three, or the zones, or a set of points. */
  source: { bands: number[] } | { zones: Numbers } | { points: number; values: Numbers };
}

export interface Band {
  name: string;
  unit?: string;
  values: Numbers;
  labels?: [value: number, label: string][];
  /** Its position among the scene's `donors`. */
  donors?: number;
}

export interface Cells {
  width: number;
  height: number;
  transform: readonly number[];
  /** The raster's own columns and rows, which are more if it is subsampled. */
  fullSize: [width: number, height: number];
  bands: Band[];
  /** Each cell's row among the zones, if those are a raster. */
  zoneRows?: Numbers;
}

export interface Attribute {
  name: string;
  unit?: string;
  values: Value[];
  /** Shown after each value, such as its interval. */
  remarks?: string[];
}

export interface Features {
  /** The name of the layer. */
  name: string;
  /** What stands before an ID: "Plot", or "Row" where the IDs are row numbers. */
  noun: string;
  ids: (string | number)[];
  attributes: Attribute[];
  /** What the attributes are, if that needs saying. */
  caption?: string;
}

export interface PointSet extends Features {
  x: Numbers;
  y: Numbers;
}

export interface Zones extends Features {
  /** As in `Shapes`, with a point inside each shape for its label. */
  shapes?: Record<"coordinates" | "ringStarts" | "partStarts" | "shapeStarts" | "boxes" | "labelX" | "labelY", Numbers>;
}

/** Weights are stored as whole numbers of this many parts. */
export const WEIGHT_PARTS = 10_000;

/** The neighbours of every cell. The lists have an array of cells for each rank, nearest first. */
export interface Donors {
  /** Which of the scene's point sets holds the plots. */
  points: number;
  /** What the model predicts, with a value for each of those points. */
  measurements: Attribute[];
  rows: Numbers[];
  weights: Numbers[];
  /** In a vote on classes, where they differ from `weights`. */
  votes?: Numbers[];
}

export interface Scene {
  title: string;
  notes: string[];
  box: Box;
  /** The length of a unit of the coordinates. Default: unknown. */
  metres?: number | "degrees";
  layers: Layer[];
  cells?: Cells;
  points: PointSet[];
  zones?: Zones;
  donors: Donors[];
  /** Coordinates that are selected at the start. */
  selected?: readonly [x: number, y: number];
}

/** Stands for an array in a packed scene's JSON. In 2 bytes a value is a whole number, and `NO_DATA` is `NaN`. */
export interface PackedArray {
  packedAt: number;
  length: number;
  bytes: 2 | 4 | 8;
}

export const NO_DATA = 65535;
