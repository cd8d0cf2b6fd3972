import { is, type Rule, type Rules } from "../../dsl/common/options";
import { warn } from "../../dsl/common/warn";

/** Options of every plot. */
export interface FigureOptions {
  /** The title, as plain text; `""` for none. Default: what the figure shows. */
  title?: string;
  /** The title of the horizontal axis. Default: what it measures. */
  xLabel?: string;
  /** The title of the vertical axis. Default: what it measures. */
  yLabel?: string;
  /** Width in pixels. Default: to suit the figure, up to 960. */
  width?: number;
  /** Height in pixels. Default: to suit the figure. */
  height?: number;
  /** Panels in each row. Default: up to 4. */
  columns?: number;
  /** The size of the labels, in points. Titles follow in proportion. Default 9. */
  fontSize?: number;
}

/** Options of a plot that has a panel for each variable. */
export interface VariablesOptions extends FigureOptions {
  /** The variables to show. Default: the first 12. */
  variables?: string | readonly string[];
}

const anyText = is.rule("text", (value) => typeof value === "string");

const pixels = (least: number): Rule => ({
  ...is.between(least, 5000),
  wanted: `a number from ${least} to 5000, in pixels (a size such as "85mm" is an option of the figure's save)`,
});

export const figureRules: Rules<FigureOptions> = {
  title: anyText,
  xLabel: anyText,
  yLabel: anyText,
  width: pixels(200),
  height: pixels(150),
  columns: is.integer(1),
  fontSize: is.between(4, 40),
};

export const isNames = is.rule(
  "a name, or a list of names",
  (value) => is.oneOrList(is.text).test(value) && (value as string[]).length > 0,
);

export const variablesRules: Rules<VariablesOptions> = { ...figureRules, variables: isNames };

/** Warns of each of these options that was given. `reason` completes "… has no effect, as …". */
export function warnIfGiven<Options extends object>(
  caller: string,
  options: Options,
  names: readonly (keyof Options & string)[],
  reason: string,
): void {
  for (const name of names)
    if (options[name] !== undefined && options[name] !== false)
      warn({ code: "no-effect", about: name, verb: caller, text: `the option ${name} has no effect, as ${reason}.` });
}
