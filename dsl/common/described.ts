import type { Description } from "./description";
import { descriptionText } from "./description-text";

/** A result that prints readably, in a notebook and with `console.log`. */
export abstract class Described {
  /** @internal */
  abstract describe(): Description;

  /** The result as plain text. */
  summary(): string {
    return descriptionText(this.describe());
  }

  toString(): string {
    return this.summary();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.summary();
  }
}
