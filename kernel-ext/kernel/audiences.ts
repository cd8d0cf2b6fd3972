import type { Outputs } from "./outputs";

/**
 * Decides whose outputs take what is printed. The latest counted cell takes all, even after it has ended, except what
 * comes from a background request: one that is not counted, such as a front end makes for itself.
 *
 * The stack trace identifies background requests. AsyncLocalStorage would make Node abort when a cell is stopped by force.
 */
export class Audiences {
  /** Those of the request that is running. */
  running: Outputs | undefined;
  private cell: Outputs | undefined;
  private readonly asides = new Map<string, Outputs>();

  /** `script` is the name that stack traces give the request's code. */
  begin(outputs: Outputs, script: string, isAside: boolean): void {
    this.running = outputs;
    if (isAside) this.asides.set(script, outputs);
    else this.cell = outputs;
  }

  end(): void {
    this.running = undefined;
  }

  /** For what the caller prints or, given an error, the code that threw it. */
  find(thrown?: unknown): Outputs | undefined {
    if (!this.asides.size || (this.running && this.running === this.cell)) return this.cell;
    const { stack } = thrown instanceof Error ? thrown : new Error();
    const outermost = stack?.match(/<cell-\d+>/g)?.at(-1);
    return (outermost ? this.asides.get(outermost) : this.running) ?? this.cell;
  }
}
