import type { GeoKeyTags } from "../../crs/geo-keys";
import type { Band } from "../band";
import type { Grid, Window } from "../grid";

/** Reads the windows of a raster: one array for each band, the caller's to keep, with `NaN` outside the grid. */
export interface Reader {
  readonly grid: Grid;
  readonly bands: readonly Band[];
  read(window: Window): Promise<Float64Array[]>;
  /** Reads only some of the bands, in the order given. */
  select(bands: readonly number[]): Reader;
  /** Lets go of the decoded blocks that are kept for neighbouring windows. It can still be read. */
  forget(): void;
}

/** Adds to a named count, such as of pixels with no match. */
export type Tally = (key: string, count: number) => void;

/**
 * Computes a window that lies inside the grid, as a new array for each band; those not `wanted` may be left out.
 * Calls can overlap at an `await`, so scratch arrays must not be held across one.
 */
export type Compute = (window: Window, tally: Tally, wanted: readonly number[]) => Promise<Float64Array[]>;

/** A kind of step. A worker thread finds it as the export `name` of `file`. */
export interface Operation<Params> {
  readonly file: string;
  readonly name: string;
  setUp(params: Params, inputs: Reader[]): Compute;
}

/** Defines a kind of step. Export it from `file` as `name`. `setUp` runs once on each thread of a pass. */
export function defineOperation<Params>(
  file: string,
  name: string,
  setUp: Operation<Params>["setUp"],
): Operation<Params> {
  return { file, name, setUp };
}

/** What is known of a step that reads pixels rather than computes them. */
export interface Source {
  readonly files: readonly string[];
  /** Changes when the pixels do. It stands for the step's params in a job's fingerprint. */
  readonly identity: unknown;
  /** Columns that are decoded together. */
  readonly blockWidth: number;
  /** Coarser copies of the same bands. */
  readonly overviews: readonly Step[];
  /** The file's own account of its CRS, to be written back unchanged. */
  readonly geoKeys?: GeoKeyTags;
  /** Keeps a temporary file from being removed while the step is in use. */
  readonly keepAlive?: object;
  /** Runs on the main thread before any window is read. `check` throws when the work should stop. */
  prepare?(check: () => void): Promise<void>;
}

/** An operation applied to its inputs. */
export interface Step {
  readonly operation: Operation<unknown>;
  readonly params: unknown;
  readonly inputs: readonly Recipe[];
  readonly grid: Grid;
  readonly bands: readonly Band[];
  /** Microseconds a pixel, roughly; for a source, of each band. */
  readonly cost: number;
  /** Each pixel depends only on the same pixel of the inputs, wherever it lies. */
  readonly pixelwise?: boolean;
  /** It gives a model's predictions. */
  readonly predicts?: boolean;
  readonly source?: Source;
  /** The same bands on a coarser grid, for a preview, if the step has a quicker way than computing every pixel. */
  coarser?(grid: Grid): Step | undefined;
  report?(tallies: Map<string, number>): void;
}

/** One band of one step. */
export interface Channel {
  readonly step: Step;
  readonly band: number;
}

/** How to make a raster's pixels. Choosing, renaming and stacking bands only rearrange these lists. */
export interface Recipe {
  readonly grid: Grid;
  readonly bands: readonly Band[];
  /** One for each band. */
  readonly channels: readonly Channel[];
}

/** All the bands of a step. */
export function recipeOf(step: Step): Recipe {
  return { grid: step.grid, bands: step.bands, channels: step.bands.map((_, band) => ({ step, band })) };
}

/** Some bands of a recipe, in the order given. */
export function selectBands({ grid, bands, channels }: Recipe, positions: readonly number[]): Recipe {
  return { grid, bands: positions.map((band) => bands[band]), channels: positions.map((band) => channels[band]) };
}

/** The bands that a recipe takes from each of its last steps. */
export function bandsByStep({ channels }: Recipe): Map<Step, number[]> {
  const wanted = new Map<Step, Set<number>>();
  for (const { step, band } of channels) wanted.set(step, (wanted.get(step) ?? new Set<number>()).add(band));
  return new Map([...wanted].map(([step, bands]) => [step, [...bands]]));
}

/** Every step of a recipe, each after those that it reads. */
export function stepsOf(recipe: Recipe): Step[] {
  const steps = new Set<Step>();
  const visit = ({ channels }: Recipe): void => {
    for (const { step } of channels) {
      if (steps.has(step)) continue;
      step.inputs.forEach(visit);
      steps.add(step);
    }
  };
  visit(recipe);
  return [...steps];
}

export function sourcesOf(recipe: Recipe): Source[] {
  return stepsOf(recipe).flatMap((step) => step.source ?? []);
}

export function filesOf(recipe: Recipe): string[] {
  return [...new Set(sourcesOf(recipe).flatMap((source) => source.files))];
}

/** Microseconds to compute the whole raster, roughly. */
export function costOf(recipe: Recipe): number {
  let total = 0;
  for (const [step, bands] of bandsByStep(recipe)) {
    total += step.cost * step.grid.width * step.grid.height * (step.source ? bands.length : 1);
    for (const input of step.inputs) total += costOf(input);
  }
  return total;
}
