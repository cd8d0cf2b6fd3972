import type { Window } from "../grid";
import { copyOverlap, overlap, wholeWindow } from "../windows";
import {
  bandsByStep,
  selectBands,
  stepsOf,
  type Compute,
  type Reader,
  type Recipe,
  type Step,
  type Tally,
} from "./recipe";

type ReadStep = (window: Window, wanted: readonly number[]) => Promise<Float64Array[]>;

/** The steps of a pass, as one thread runs them. Each is set up once, when it is first read. */
export class Readers {
  private readonly computes = new Map<Step, Compute>();

  /** `elsewhere` may give a way to have a step computed by another thread. */
  constructor(
    private readonly tallyFor: (step: Step) => Tally = () => () => {},
    private readonly elsewhere: (step: Step) => ReadStep | undefined = () => undefined,
  ) {}

  open(recipe: Recipe): Reader {
    const { grid, bands, channels } = recipe;
    const wanted = [...bandsByStep(recipe)];
    const readInside = async (window: Window): Promise<Float64Array[]> => {
      const results = new Map(
        await Promise.all(
          wanted.map(async ([step, bands]) => [step, await this.readStep(step, window, bands)] as const),
        ),
      );
      // The caller may change its arrays, so no two bands may be the same one.
      const given = new Set<Float64Array>();
      return channels.map(({ step, band }) => {
        const values = results.get(step)![band];
        if (values?.length !== window.width * window.height)
          throw new Error(`${step.operation.name} gave a wrong number of cells for band ${band}.`);
        if (given.has(values)) return values.slice();
        given.add(values);
        return values;
      });
    };
    const read = async (window: Window): Promise<Float64Array[]> => {
      const inside = overlap(window, wholeWindow(grid));
      const count = inside.width * inside.height;
      if (count && count === window.width * window.height) return readInside(window);
      const padded = bands.map(() => new Float64Array(window.width * window.height).fill(NaN));
      if (count)
        (await readInside(inside)).forEach((values, band) => copyOverlap(values, inside, padded[band], window));
      return padded;
    };
    const forget = (): void => {
      for (const step of stepsOf(recipe)) if (step.source) this.computes.delete(step);
    };
    return { grid, bands, read, forget, select: (positions) => this.open(selectBands(recipe, positions)) };
  }

  private readStep(step: Step, window: Window, wanted: readonly number[]): Promise<Float64Array[]> {
    const remote = this.elsewhere(step);
    if (remote) return remote(window, wanted);
    let compute = this.computes.get(step);
    if (!compute) {
      compute = step.operation.setUp(
        step.params,
        step.inputs.map((input) => this.open(input)),
      );
      this.computes.set(step, compute);
    }
    return compute(window, this.tallyFor(step), wanted);
  }
}
