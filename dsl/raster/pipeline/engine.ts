import { setImmediate as nextTurn } from "node:timers/promises";
import type { Window } from "../grid";
import { memoryOp } from "../recipe/memory";
import { Readers } from "../recipe/readers";
import { costOf, stepsOf, type Reader, type Recipe, type Step } from "../recipe/recipe";
import { makeCall, windowOutput, type Gather } from "./gathering";
import type { PassPlan, WindowResult } from "./messages";
import { Pool } from "./pool";
import { portableRecipe, portableSteps } from "./portable";
import { slicedRead } from "./sliced";
import { Tallies } from "./tallies";

/** Microseconds to compress, or gather from, one pixel of one band, roughly. */
const ENCODING_COST = 0.03;

/**
 * Computes a recipe's windows: on the main thread at first, and on worker threads once `useThreads` is called. Steps
 * that hold a user's function stay on the main thread even then, and only their inputs go to the workers.
 */
export class Engine {
  /** Microseconds a pixel, roughly. */
  readonly pixelCost: number;
  private readonly steps: Step[];
  private readonly plan: PassPlan;
  private readonly tallies: Tallies;
  private readonly readHere: Reader["read"];
  private readonly gather: Gather | undefined;
  private pool: Pool | undefined;

  constructor(
    private readonly recipe: Recipe,
    { storage, gathering }: Pick<PassPlan, "storage" | "gathering">,
    check: () => void,
  ) {
    const { grid, bands } = recipe;
    const outputCost = storage ? ENCODING_COST : gathering ? (gathering.cost ?? ENCODING_COST) : 0;
    this.pixelCost = costOf(recipe) / (grid.width * grid.height) + outputCost * bands.length;
    this.steps = stepsOf(recipe);
    const steps = portableSteps(this.steps);
    const portable = steps.every(Boolean);
    this.plan = { steps, recipe: portable ? portableRecipe(recipe, this.steps) : undefined, storage, gathering };
    this.gather = gathering && makeCall<Gather>(gathering);
    this.tallies = new Tallies(this.steps);
    const readers = new Readers(
      (step) => this.tallies.tallyFor(step),
      (step) => (this.goesToWorkers(step) ? (window, wanted) => this.readPart(step, window, wanted) : undefined),
    );
    const reader = readers.open(recipe);
    this.readHere = portable
      ? (window) => nextTurn().then(() => reader.read(window))
      : slicedRead(reader, this.pixelCost, check);
  }

  get threaded(): boolean {
    return this.pool !== undefined;
  }

  useThreads(count: number): void {
    // A main thread that has steps of its own is already the one thread of a count of 1.
    if (this.plan.recipe || count > 1) this.pool ??= new Pool(this.plan, count);
  }

  async compute(windows: readonly Window[]): Promise<WindowResult[]> {
    const { recipe, storage } = this.plan;
    if (this.pool && recipe) return this.pool.run({ windows });
    const results: WindowResult[] = [];
    for (const window of windows) {
      const output = await windowOutput(window, this.readHere, this.recipe.bands, storage, this.gather);
      results.push({ ...output, tallies: this.tallies.take() });
    }
    return results;
  }

  close(): void {
    this.pool?.close();
  }

  private goesToWorkers(step: Step): boolean {
    return this.threaded && step.operation !== memoryOp && this.plan.steps[this.steps.indexOf(step)] !== undefined;
  }

  private async readPart(step: Step, window: Window, wanted: readonly number[]): Promise<Float64Array[]> {
    const [result] = await this.pool!.run({
      windows: [window],
      part: { step: this.steps.indexOf(step), bands: wanted },
    });
    this.tallies.add(result.tallies);
    const bands: Float64Array[] = [];
    wanted.forEach((band, position) => (bands[band] = result.bands[position] as Float64Array));
    return bands;
  }
}
