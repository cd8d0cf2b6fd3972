import { is, type Rules } from "../../dsl/common/options";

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
}

/** Options of a plot that has a panel for each variable. */
export interface VariablesOptions extends FigureOptions {
  /** The variables to show. Default: the first 12. */
  variables?: string | readonly string[];
}

const anyText = is.rule("text", (value) => typeof value === "string");

export const figureRules: Rules<FigureOptions> = {
  title: anyText,
  xLabel: anyText,
  yLabel: anyText,
  width: is.between(200, 5000),
  height: is.between(150, 5000),
  columns: is.integer(1),
};

export const isNames = is.rule(
  "a name, or a list of names",
  (value) => is.oneOrList(is.text).test(value) && (value as string[]).length > 0,
);

export const variablesRules: Rules<VariablesOptions> = { ...figureRules, variables: isNames };
