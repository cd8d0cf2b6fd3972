import { Described } from "../common/described";
import type { Description } from "../common/description";
import { checkValue, is } from "../common/options";
import { resolveFormula, type ResolvedFormula } from "./resolve";
import { parseSides } from "./sides";

/** A parsed formula, such as `height + cover ~ dem + log(nir)`. Make one with `formula(text)`. */
export class Formula<Text extends string = string> extends Described {
  /** The formula as it was written. */
  readonly text: Text;

  /** @internal */
  constructor(text: Text) {
    super();
    parseSides(text);
    this.text = text;
  }

  /** The responses' labels as R prints them, for a table with these columns. */
  responses(columns: readonly string[]): string[] {
    return this.resolve("responses", columns).responses.map(({ label }) => label);
  }

  /** The terms' labels as R prints them and in R's order, for a table with these columns. */
  terms(columns: readonly string[]): string[] {
    return this.resolve("terms", columns).terms.map(({ label }) => label);
  }

  /** @internal */
  describe(): Description {
    return { title: this.text.trim().replace(/\s*[\r\n\t]\s*/g, " "), blocks: [] };
  }

  private resolve(caller: string, columns: readonly string[]): ResolvedFormula {
    const names = is.rule("text", (name) => typeof name === "string");
    checkValue(caller, "columns", columns, { ...is.listOf(names), wanted: "a list of names, such as table.columns" });
    return resolveFormula(this, columns);
  }
}

/** A formula's text, or the parsed formula. */
export type FormulaInput<Text extends string = string> = Text | Formula<Text>;

/**
 * Parses an R-like formula, such as `"height + cover ~ dem * slope + log(nir)"`. It is never run as code. Models take
 * the text too, so this is needed only to check a formula or to list its terms.
 *
 * As a response, `factor(x)` is still named `x`. Outside `lm` and `logit`, a comparison is 0 or 1, and an interaction
 * with categories is a number for each level. Levels sort by size, or by letter with case second. A raster's 9 matches
 * the class `09`, its 0 and 1 match `false` and `true`, and its float32 0.1 matches the class 0.1.
 * @example formula("height + cover ~ red + nir + log(elevation)")
 */
export function formula<Text extends string>(text: FormulaInput<Text>): Formula<Text> {
  return toFormula(text, "formula");
}

/** Text or a formula as a formula. `caller` is the public function's name. */
export function toFormula<Text extends string>(input: FormulaInput<Text>, caller: string): Formula<Text> {
  if (input instanceof Formula) return input;
  checkValue(
    caller,
    "the formula",
    input,
    is.rule(`text such as "y ~ a + b"`, (text) => typeof text === "string"),
  );
  return new Formula(input);
}
