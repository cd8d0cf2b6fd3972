import type { Description } from "./description";
import { descriptionText } from "./description-text";
import { OptionError } from "./errors";
import { descriptionMarkup, latex, markdown, refuseOptions } from "./markup";

/** What `round` gives: a result's table, or the same kind of table. */
export type Rounded<Result> = Result extends { table: infer Frame } ? Frame : Result;

/** A result that prints readably, in a notebook and with `console.log`. */
export abstract class Described {
  /** @internal */
  abstract describe(): Description;

  /** The result as plain text. */
  summary(): string {
    return descriptionText(this.describe());
  }

  /**
   * The result's `table`, with its numbers rounded to so many decimals. Default 1.
   * @example model.accuracy().round(2)
   */
  round(digits?: number): Rounded<this> {
    const { table } = this as { table?: { round?(digits?: number): unknown } };
    if (table?.round) return table.round(digits) as Rounded<this>;
    throw new OptionError(
      `round is for tables, and results that have one. For a raster, write mutate({ height: "round(height, 2)" }).`,
    );
  }

  /**
   * What the result prints, as Markdown.
   * @example console.log(model.accuracy().toMarkdown())
   */
  toMarkdown(): string;
  toMarkdown(...given: unknown[]): string {
    refuseOptions(markdown, given);
    return descriptionMarkup(markdown, this.describe());
  }

  /**
   * What the result prints, as LaTeX that needs no package.
   * @example console.log(model.accuracy().toLatex())
   */
  toLatex(): string;
  toLatex(...given: unknown[]): string {
    refuseOptions(latex, given);
    return descriptionMarkup(latex, this.describe());
  }

  toString(): string {
    return this.summary();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.summary();
  }
}
