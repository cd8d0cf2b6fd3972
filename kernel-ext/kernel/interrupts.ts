import { AbortError } from "../../dsl/common/errors";
import { Slot } from "./bridge";

/** How long the library's own work gets to stop itself and remove its partial output. */
const TIDY_UP_MS = 4000;

const interruption = (): AbortError => new AbortError("The cell was interrupted.");

/**
 * The cell thread's side of an interrupt. The library's work and the cell's loops poll for it, and whatever the cell
 * awaits is given up. For code that does none of these, see force-stop.ts.
 */
export class Interrupts {
  private readonly waits = new Set<(error: Error) => void>();
  private cell = { interrupted: false, workStopped: false };
  private timer: NodeJS.Timeout | undefined;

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
    clearTimeout(this.timer);
    this.cell = { interrupted: false, workStopped: false };
    try {
      return await this.wait(Promise.resolve().then(body));
    } finally {
      clearTimeout(this.timer);
      this.cell.interrupted ||= Atomics.load(this.slots, Slot.Interrupted) === 1;
      Atomics.store(this.slots, Slot.InUserCode, 0);
      Atomics.store(this.slots, Slot.Working, 0);
      this.cell = { interrupted: false, workStopped: false };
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

  /** Called on this thread's first turn after an interrupt. */
  answer(): void {
    Atomics.store(this.slots, Slot.Unanswered, 0);
    if (!Atomics.load(this.slots, Slot.Interrupted)) return;
    forgetHalfLoadedModules();
    const tidying = this.cell.workStopped || Atomics.load(this.slots, Slot.Working) > 0;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.giveUpWaits(), tidying ? TIDY_UP_MS : 0);
  }

  private giveUpWaits(): void {
    // The newest first, so that the cell's own `finally` blocks run before the cell is declared over.
    for (const giveUp of [...this.waits].reverse()) giveUp(interruption());
  }
}

/** A stop by force in the middle of a `require` leaves that module in the cache. */
function forgetHalfLoadedModules(): void {
  for (const [file, module] of Object.entries(require.cache)) if (!module?.loaded) delete require.cache[file];
}
