import { AbortError } from "../../dsl/common/errors";
import { Slot } from "./bridge";

/** How long the library's own work gets to stop itself and remove its partial output. */
const TIDY_UP_MS = 4000;

interface CellState {
  interrupted?: boolean;
  /** Some of the library's work has seen the interrupt. */
  workStopped?: boolean;
  firstAnsweredAt?: number;
}

const interruption = (): AbortError => new AbortError("The cell was interrupted.");

/**
 * The cell thread's side of an interrupt. The library's work and the cell's loops poll for it, and whatever the cell
 * awaits is given up. For code that does none of these, see force-stop.ts.
 */
export class Interrupts {
  private readonly waits = new Set<(error: Error) => void>();
  private cell: CellState = {};

  constructor(private readonly slots: Int32Array) {}

  /** Throws if the cell should stop. */
  check(): void {
    if (Atomics.load(this.slots, Slot.Interrupted)) throw interruption();
  }

  /** The value as a promise that an interrupt rejects. */
  wait<T>(value: T): Promise<Awaited<T>> {
    let giveUp: (error: Error) => void;
    return new Promise<Awaited<T>>((resolve, reject) => {
      this.waits.add((giveUp = reject));
      Promise.resolve(value).then(resolve, reject);
    }).finally(() => this.waits.delete(giveUp));
  }

  /** Runs a cell, which ends at an interrupt even if its own promise never settles. */
  async during<T>(body: () => Promise<T>): Promise<T> {
    this.cell = {};
    try {
      return await this.wait(Promise.resolve().then(body));
    } finally {
      this.cell.interrupted ||= Atomics.load(this.slots, Slot.Interrupted) === 1;
      Atomics.store(this.slots, Slot.InUserCode, 0);
      Atomics.store(this.slots, Slot.Working, 0);
      this.cell = {};
    }
  }

  /** From now until the cell ends, it may be stopped by force. */
  enterUserCode(): void {
    Atomics.store(this.slots, Slot.InUserCode, 1);
  }

  /** For a piece of the library's work. Once its cell was interrupted it stays so, however late it asks. */
  watchWork(): { interrupted(): boolean; end(): void } {
    const { cell, slots } = this;
    Atomics.add(slots, Slot.Working, 1);
    return {
      interrupted: () => (cell.workStopped ||= cell.interrupted || Atomics.load(slots, Slot.Interrupted) === 1),
      end: () => void (cell === this.cell && Atomics.sub(slots, Slot.Working, 1)),
    };
  }

  /** Called now and then from an interrupt until its cell ends. */
  answer(): void {
    Atomics.store(this.slots, Slot.Unanswered, 0);
    if (!Atomics.load(this.slots, Slot.Interrupted)) return;
    forgetHalfLoadedModules();
    const tidying = this.cell.workStopped || Atomics.load(this.slots, Slot.Working) > 0;
    this.cell.firstAnsweredAt ??= Date.now();
    if (tidying && Date.now() - this.cell.firstAnsweredAt < TIDY_UP_MS) return;
    // The newest first, so that the cell's own `finally` blocks run before the cell is declared over.
    for (const giveUp of [...this.waits].reverse()) giveUp(interruption());
  }
}

/** A stop by force in the middle of a `require` leaves that module in the cache. */
function forgetHalfLoadedModules(): void {
  for (const [file, module] of Object.entries(require.cache)) if (!module?.loaded) delete require.cache[file];
}
