import { AbortError } from "../../dsl/common/errors";
import { Slot, TIDY_UP_MS } from "./bridge";

/** How often a cell's `await`s are given up before the cell itself is. */
const MOST_ROUNDS = 5;

interface CellState {
  giveUp?: (error: Error) => void;
  interrupted?: boolean;
  /** Some of the library's work has seen the interrupt. */
  workStopped?: boolean;
  firstAnsweredAt?: number;
  rounds: number;
}

export const interruption = (): AbortError => new AbortError("The cell was interrupted.");

/**
 * The cell thread's side of an interrupt. The library's work and the cell's loops poll for it, and whatever the cell
 * awaits is given up. For code that does none of these, see force-stop.ts.
 */
export class Interrupts {
  private readonly waits = new Set<(error: Error) => void>();
  private cell: CellState = { rounds: 0 };

  constructor(private readonly slots: Int32Array) {}

  get pending(): boolean {
    return Atomics.load(this.slots, Slot.Interrupted) === 1;
  }

  /** Throws if the cell should stop. */
  check(): void {
    if (this.pending) throw interruption();
  }

  /** The value as a promise that an interrupt rejects. */
  wait(value: unknown): Promise<unknown> {
    let giveUp: (error: Error) => void;
    return new Promise((resolve, reject) => {
      this.waits.add((giveUp = reject));
      Promise.resolve(value).then(resolve, reject);
    }).finally(() => this.waits.delete(giveUp));
  }

  /** Runs a cell, which ends at an interrupt even if its own promise never settles. */
  async during<T>(body: () => Promise<T>): Promise<T> {
    const cell: CellState = (this.cell = { rounds: 0 });
    try {
      return await new Promise<T>((resolve, reject) => {
        cell.giveUp = reject;
        // Begun on a stack of its own, since a stop by force unwinds the whole stack.
        Promise.resolve().then(body).then(resolve, reject);
      });
    } finally {
      cell.interrupted = this.pending;
      Atomics.store(this.slots, Slot.InUserCode, 0);
      Atomics.store(this.slots, Slot.Working, 0);
      this.cell = { rounds: 0 };
    }
  }

  /** From now until the cell ends, it may be stopped by force. */
  enterUserCode(): void {
    this.check();
    Atomics.store(this.slots, Slot.InUserCode, 1);
  }

  /** For a piece of the library's work. Once its cell was interrupted it stays so, however late it asks. */
  watchWork(): { interrupted(): boolean; end(): void } {
    const { cell, slots } = this;
    Atomics.add(slots, Slot.Working, 1);
    return {
      interrupted: () => (cell.workStopped ||= cell.interrupted || this.pending),
      end: () => void (cell === this.cell && Atomics.sub(slots, Slot.Working, 1)),
    };
  }

  /** Called again and again from an interrupt until its cell ends. */
  answer(): void {
    Atomics.store(this.slots, Slot.Unanswered, 0);
    if (!this.pending) return;
    forgetHalfLoadedModules();
    const { cell, waits } = this;
    const tidying = cell.workStopped || Atomics.load(this.slots, Slot.Working) > 0;
    if (tidying && Date.now() - (cell.firstAnsweredAt ??= Date.now()) < TIDY_UP_MS) return;
    // Never both in one turn: the cell's `finally` blocks come first, and a stop by force drops pending callbacks.
    if (!waits.size || ++cell.rounds > MOST_ROUNDS) return cell.giveUp?.(interruption());
    for (const giveUp of waits) giveUp(interruption());
    waits.clear();
  }
}

/** A stop by force in the middle of a `require` leaves that module in the cache. */
function forgetHalfLoadedModules(): void {
  for (const [file, module] of Object.entries(require.cache)) if (!module?.loaded) delete require.cache[file];
}
