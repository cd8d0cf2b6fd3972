import type { Step, Tally } from "../recipe/recipe";

/** Counts as they cross threads and are kept between runs. A step is known by its position in `stepsOf`. */
export type TallyList = [step: number, key: string, count: number][];

/** The counts that the steps of a recipe have made. */
export class Tallies {
  private readonly counts = new Map<number, Map<string, number>>();

  constructor(private readonly steps: readonly (Step | undefined)[]) {}

  tallyFor(step: Step): Tally {
    return (key, count) => this.add([[this.steps.indexOf(step), key, count]]);
  }

  add(list: TallyList): void {
    for (const [step, key, count] of list) {
      if (!count) continue;
      const counts = this.counts.get(step) ?? new Map<string, number>();
      this.counts.set(step, counts.set(key, (counts.get(key) ?? 0) + count));
    }
  }

  /** Hands over the counts so far, and starts again from nothing. */
  take(): TallyList {
    const list = [...this.counts].flatMap(([step, counts]) =>
      [...counts].map((entry): TallyList[0] => [step, ...entry]),
    );
    this.counts.clear();
    return list;
  }

  report(): void {
    this.steps.forEach((step, position) => step?.report?.(this.counts.get(position) ?? new Map()));
  }
}
