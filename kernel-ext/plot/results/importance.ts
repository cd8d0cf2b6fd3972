import { Importance } from "../../../dsl/accuracy/importance";
import { range } from "../../../dsl/common/columns";
import { checkOptions, checkValue, is } from "../../../dsl/common/options";
import { counted } from "../../../dsl/common/wording";
import { Model } from "../../../dsl/models/model";
import { barsPanel } from "../charts/rows";
import { compose } from "../compose";
import { Figure } from "../figure";
import { figureRules, isNames, type FigureOptions } from "../options";
import { chooseNames, noteOf, type Panel } from "../picture";
import { escapeText, shortText } from "../text";

/** Options of `plot.importance`. */
export interface ImportancePlotOptions extends FigureOptions {
  /** How many predictors to show, the most important. Default 30. */
  top?: number;
  /** Responses to show, each in its own panel and units. Default: one panel, for all responses together. */
  variables?: string | readonly string[];
}

/** Draws how much a model relies on each predictor, most important first. */
export function plotImportance(value: Importance | Model, options: ImportancePlotOptions = {}): Figure {
  const caller = "plot.importance";
  const isSuited = is.rule(
    "a model, or its importance()",
    (given) => given instanceof Importance || given instanceof Model,
  );
  checkValue(caller, "the value", value, isSuited);
  checkOptions(caller, options, { ...figureRules, top: is.integer(1), variables: isNames });
  const { top = 30, variables } = options;
  const { measure, predictors, values, byResponse } = value instanceof Model ? value.importance() : value;

  const panelOf = (figures: readonly number[], unit: string, title?: string): Panel => {
    const order = range(predictors.length)
      .sort((a, b) => (figures[b] || 0) - (figures[a] || 0))
      .slice(0, top);
    const rows = { labels: order.map((place) => predictors[place]), values: order.map((place) => figures[place]) };
    return { ...barsPanel({ noun: "Predictor", measure: unit, ...rows }), title };
  };
  const responses = new Map(byResponse);
  const chosen =
    variables && chooseNames([...responses.keys()], variables, { caller, noun: "response", option: "variables" });
  const panels = chosen
    ? chosen.names.map((name) => panelOf(responses.get(name)!, "Importance", shortText(name, 40)))
    : [panelOf(values, responses.size > 1 ? "Mean share of each response's importance" : "Importance")];
  const note = noteOf(
    escapeText(measure),
    predictors.length > top && `the first ${top} of ${counted(predictors.length, "predictor")}`,
  );
  return new Figure(compose({ title: "Importance of the predictors", note, panels }, options));
}
