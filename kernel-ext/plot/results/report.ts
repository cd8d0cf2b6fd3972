import { accuracy } from "../../../dsl/accuracy/accuracy";
import { binsOf } from "../../../dsl/accuracy/bins";
import type { Group } from "../../../dsl/accuracy/breakdown";
import { scoreText, shownMeasures } from "../../../dsl/accuracy/known-digits";
import { pairCount } from "../../../dsl/accuracy/measures";
import type { Pairs } from "../../../dsl/accuracy/pairs";
import { AccuracyReport } from "../../../dsl/accuracy/report";
import { scoreInterval } from "../../../dsl/accuracy/score-interval";
import { DataError } from "../../../dsl/common/errors";
import { checkOptions } from "../../../dsl/common/options";
import { unitAfter } from "../../../dsl/common/units";
import { listOf } from "../../../dsl/common/wording";
import { Model } from "../../../dsl/models/model";
import { TrainedNN } from "../../../dsl/validation/train-nn";
import type { Table, TableInput } from "../../../dsl/table/table";
import { compose } from "../compose";
import { Figure } from "../figure";
import { variablesRules, type VariablesOptions } from "../options";
import { chooseNames, noteOf, type Panel } from "../picture";
import { escapeText, shortText } from "../text";
import { binsPanel } from "./bins";
import { confusionPanel } from "./confusion";
import { observedPredictedPanel } from "./observed-predicted";

const MOST_GROUPS = 10;
const MOST_BARE_PANELS = 6;
const SHADING = "Counts are shaded by their share of the observed class";

/** Whatever has an accuracy: a report, a model (judged independently), or the result of `trainNN`. */
export type Assessable = AccuracyReport | Model | TrainedNN;

export function isAssessable(value: unknown): value is Assessable {
  return value instanceof AccuracyReport || value instanceof Model || value instanceof TrainedNN;
}

export const isPredictionTable = ({ names }: Table): boolean =>
  names.includes("observed") && names.includes("predicted");

function reportOf(value: Assessable | TableInput): AccuracyReport {
  if (!isAssessable(value)) return accuracy(value);
  if (value instanceof AccuracyReport) return value;
  if (value instanceof Model) return value.accuracy();
  // A table cannot say which of its numbers stand for classes, but the model can.
  const factors = value.model.training.data.responses.flatMap(({ name, levels }) => (levels ? [name] : []));
  return value.preds ? accuracy(value.preds, { factors }) : value.model.accuracy();
}

/** Folds are not coloured, nor are more groups than the eye can tell apart. */
function coloredGroups(pairs: Pairs, report: AccuracyReport): Group[] | undefined {
  const groups = report.options.by === "fold" ? undefined : report.groupsOf(pairs);
  return groups && groups.length <= MOST_GROUPS ? groups : undefined;
}

function panelOf(pairs: Pairs, report: AccuracyReport): Panel {
  const interval = scoreInterval(pairs, report.options.units);
  const { r2, rmse, bias, kappa, "95% interval": ends } = shownMeasures(pairs, interval);
  const percent = (share: number): number => Number((100 * Number(scoreText(share, interval))).toFixed(2));
  const unit = escapeText(unitAfter(pairs.unit));
  const [score, within, ...rest] = pairs.levels
    ? [
        `${percent(interval.score)}% correct`,
        `${percent(interval.lower)} to ${percent(interval.upper)}`,
        `kappa ${kappa}`,
      ]
    : [`R² ${r2}`, ends, `RMSE ${rmse}${unit}`, `bias ${bias}${unit}`];
  const n = pairCount(pairs);
  const figures = [pairs.census || Number.isNaN(interval.lower) ? score : `${score} (${within})`, ...rest].join(", ");
  const statistics = `${figures.replace(/(?<!e)-/g, "−")}, n ${n.toLocaleString("en")}`;
  if (pairs.levels) return confusionPanel(pairs, statistics);
  const drawn = n > pairs.rows.length && `${pairs.rows.length.toLocaleString("en")} cells drawn, at random`;
  return observedPredictedPanel(pairs, noteOf(statistics, drawn), coloredGroups(pairs, report));
}

/** The first variables of a report, without the statistics, for a page that has those in a table. */
export function plotBareReport(report: AccuracyReport): Figure {
  const { variables } = report;
  const panels = variables.slice(0, MOST_BARE_PANELS).map((pairs) => ({
    ...(pairs.levels ? confusionPanel(pairs, "") : observedPredictedPanel(pairs, "")),
    title: shortText(pairs.name, 40),
  }));
  const note = noteOf(
    variables.length > panels.length && `The first ${panels.length} of ${variables.length} responses`,
    panels.some(({ traces }) => traces[0].z) && SHADING,
  );
  return new Figure(compose({ title: "Predicted against observed values at the plots", note, panels }, {}));
}

/** A panel for each variable: predicted against observed for a number, and the confusion matrix for classes. */
export function plotReport(
  value: Assessable | TableInput,
  options: VariablesOptions = {},
  only?: "scatter" | "confusion",
): Figure {
  const caller = only ? `plot.${only}` : "plot";
  checkOptions(caller, options, variablesRules);
  const report = reportOf(value);
  const suited = report.variables.filter(({ levels }) => !only || Boolean(levels) === (only === "confusion"));
  if (!suited.length) {
    const given = listOf(report.variables.map(({ name }) => name));
    const [wanted, other] = only === "scatter" ? ["numbers", "confusion"] : ["classes", "scatter"];
    throw new DataError(`${caller} is for ${wanted}, and there are none among ${given}. Use plot.${other}.`);
  }
  const all = suited.map(({ name }) => name);
  const { names, note } = chooseNames(all, options.variables, { caller, noun: "variable", option: "variables" });
  const panels = names.flatMap((name) => {
    const pairs = suited[all.indexOf(name)];
    const main = { ...panelOf(pairs, report), title: shortText(name, 40) };
    const { bins } = report.options;
    return bins && !only && !pairs.levels && pairs.rows.length
      ? [main, binsPanel(name, binsOf(pairs, bins), pairs.unit)]
      : [main];
  });
  const shading = panels.some(({ traces }) => traces[0].z) && SHADING;
  const title = escapeText(report.options.title ?? "Accuracy");
  // The panels share one legend.
  const listed = new Set<unknown>();
  for (const trace of panels.flatMap(({ traces }) => traces).filter(({ showlegend }) => showlegend)) {
    trace.showlegend = !listed.has(trace.name);
    listed.add(trace.name);
  }
  return new Figure(compose({ title, note: noteOf(note, shading), panels }, options));
}
