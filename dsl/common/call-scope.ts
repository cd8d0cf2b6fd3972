import { promiseHooks } from "node:v8";

interface Frame<Value> {
  value: Value;
  outer: Frame<Value> | undefined;
  isOver?: true;
}

/**
 * A value that belongs to one call, even while other calls run at the same time. It follows the call through `await`,
 * but not into event listeners. AsyncLocalStorage would make Node abort when the kernel stops a cell by force.
 */
export class CallScope<Value> {
  private frame?: Frame<Value>;
  private readonly frames = new WeakMap<Promise<unknown>, Frame<Value>>();
  private asyncCalls = 0;
  private removeHooks?: () => void;

  /** The value of the innermost call that is still running. */
  get current(): Value | undefined {
    let { frame } = this;
    while (frame?.isOver) frame = frame.outer;
    return frame?.value;
  }

  run<T>(value: Value, work: () => T): T {
    const frame: Frame<Value> = (this.frame = { value, outer: this.frame });
    try {
      return work();
    } finally {
      [frame.isOver, this.frame] = [true, frame.outer];
    }
  }

  async runAsync<T>(value: Value, work: () => Promise<T>): Promise<T> {
    // The hooks slow every promise, so they are on only while a call needs them.
    if (!this.asyncCalls++)
      this.removeHooks = promiseHooks.createHook({
        init: (promise) => void (this.frame && this.frames.set(promise, this.frame)),
        before: (promise) => void (this.frame = this.frames.get(promise)),
        after: () => this.reset(),
      }) as () => void;
    const frame: Frame<Value> = (this.frame = { value, outer: this.frame });
    const result = (async (): Promise<T> => await work())();
    this.frame = frame.outer;
    try {
      return await result;
    } finally {
      frame.isOver = true;
      if (!--this.asyncCalls) this.removeHooks!();
    }
  }

  /** Leaves any call, such as one that was stopped by force and so skipped its `finally` block. */
  reset(): void {
    this.frame = undefined;
  }
}
