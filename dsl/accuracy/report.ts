import { compareLabels, labelText, type Label } from "../common/columns";
import { Described } from "../common/described";
import type { Description } from "../common/description";
import { DataError, OptionError } from "../common/errors";
import { rowsByKey } from "../common/group-by";
import { checkValue, is } from "../common/options";
import { counted, listOf, matchName, quote, suggestion } from "../common/wording";
import { rowDesignOf, weightingNotes } from "../design/design";
import type { DesignColumns } from "../design/options";
import type { DataFrame, Series } from "../table/danfo";
import { toSeries } from "../table/frame";
import type { Table } from "../table/table";
import { classBlocks, classFigures, classNames, confusionFrame } from "./class-tables";
import { figureBlock, figureFrame, notes, type Figures } from "./figures";
import { shownMeasures } from "./known-digits";
import { classMeasures, confusionCounts, meanScore, numberMeasures, scaledRmsdOf, scoreOf } from "./measures";
import { pairsOf, somePairs, type Assessed, type Pairs } from "./pairs";
import { scoreInterval } from "./score-interval";
import type { ValidationDistances } from "./validation-distances";

/** A variable of a report. `folds` has the fold of each input row, so pair i is in `folds[rows[i]]`. */
export type ReportVariable = Pairs & { folds?: ArrayLike<Label> };

export interface ReportOptions {
  title?: string;
  /** @internal How each row was kept out of its own prediction, and whether that was by refitting in folds. */
  scheme?: { name: string; inFolds: boolean };
  by?: "variable" | "fold";
  /** Sentences that qualify the figures. */
  caveats?: readonly string[];
  /** The table whose rows the variables follow, which may tell where they lie. */
  rows?: Table;
  /** The responses of the model behind the report, whose columns are no coordinates. */
  responses?: readonly { columns: readonly string[] }[];
  /** A code for each of those rows, shared by rows that are not independent of each other. */
  units?: ArrayLike<number | string>;
  distances?: ValidationDistances;
}

const numberColumns = ["r2", "rmse", "bias", "rmsePercent", "biasPercent", "n"];
const classColumns = ["overall", "kappa", "n"];

/** How well predictions match observations, for numbers, classes or both. */
export class AccuracyReport extends Described {
  /** @internal */
  readonly variables: readonly ReportVariable[];
  /** @internal */
  readonly options: ReportOptions;

  /** @internal */
  constructor(variables: readonly ReportVariable[], options: ReportOptions) {
    super();
    this.variables = variables;
    this.options = options;
  }

  /**
   * A row for each variable: `r2`, `rmse`, `bias`, `rmsePercent`, `biasPercent` and `n` for a number, and `overall`,
   * `kappa` and `n` for classes. By fold, a row such as `height.2` for each fold, with `variable` and `fold` added. It
   * keeps the digits that printing drops. A figure that is undefined, such as a per cent of a mean of 0, is `NaN`.
   */
  get table(): DataFrame {
    const columns = new Set(this.variables.some(({ levels }) => !levels) ? numberColumns : []);
    if (this.variables.some(({ levels }) => levels)) classColumns.forEach((name) => columns.add(name));
    if (this.options.by === "fold") columns.add("variable").add("fold");
    return figureFrame(this.figures(this.variables, [...columns], measuresOf));
  }

  /**
   * The rows of `table`, each with its `score` (R², or the share correct) and the `lower` and `upper` ends of a 95%
   * interval. The rows of one plot, group or block count as one draw.
   */
  get intervals(): DataFrame {
    const { units } = this.options;
    return figureFrame(
      this.figures(this.variables, ["score", "lower", "upper"], (pairs) => scoreInterval(pairs, units)),
    );
  }

  /** With `like`: how far the raster's cells lie from the plots, beside how far the tested plots lay. `plot` draws it. */
  get distances(): ValidationDistances {
    if (this.options.distances) return this.options.distances;
    throw new DataError("distances is for a report made with { like: raster }, and this one was not.");
  }

  /**
   * The mean over variables of R², or of the share correct, with all folds pooled. A number that never varies has no
   * R², and does not count.
   */
  get score(): number {
    return meanScore(this.variables);
  }

  /** How many pairs, over all variables, were left out for lack of an observation or a prediction. */
  get missing(): number {
    return this.variables.reduce((total, { missing }) => total + missing, 0);
  }

  /**
   * For each numeric variable, the root mean square difference over the standard deviation of the observed values, so
   * that variables in different units compare. About 1 is no better than predicting the mean.
   */
  get scaledRmsd(): Series {
    const numbers = this.variables.filter(({ levels }) => !levels);
    if (!numbers.length) throw new DataError("scaledRmsd is for numbers, and the report has only classes.");
    const names = numbers.map(({ name }) => name);
    return toSeries("scaledRmsd", numbers.map(scaledRmsdOf), names);
  }

  /** Counts, with a row for each predicted class and a column for each observed class. */
  get confusion(): DataFrame {
    const pairs = this.classVariable("confusion");
    return confusionFrame(classNames(pairs), confusionCounts(pairs));
  }

  /** The share of rows whose class is right. */
  get overall(): number {
    return classMeasures(this.classVariable("overall")).overall;
  }

  /** Cohen's kappa: how far `overall` lies from chance (0) towards perfect (1). */
  get kappa(): number {
    return classMeasures(this.classVariable("kappa")).kappa;
  }

  /** For each class, the share of the rows predicted as it that truly are it. */
  get usersAccuracy(): Series {
    return this.classSeries("usersAccuracy");
  }

  /** For each class, the share of the rows observed as it that were predicted as it. */
  get producersAccuracy(): Series {
    return this.classSeries("producersAccuracy");
  }

  /** The report on one variable. With several class variables, choose one before asking for `confusion`. */
  of(variable: string): AccuracyReport {
    checkValue("of", "the variable", variable, is.text);
    const names = this.variables.map(({ name }) => name);
    const chosen = this.variables.filter(({ name }) => name === matchName(variable, names));
    if (!chosen.length)
      throw new OptionError(`The report has no variable ${quote(variable)}. ${suggestion(variable, names)}`);
    return new AccuracyReport(chosen, this.options);
  }

  /** @internal */
  describe(): Description {
    const classes = this.variables.filter(({ levels }) => levels);
    const numbers = this.variables.filter(({ levels }) => !levels);
    const shown = (pairs: Pairs): Figures["rows"][number] =>
      shownMeasures(pairs, scoreInterval(pairs, this.options.units));
    const tables = [numbers, classes].flatMap((kind) => {
      const [score, ...rest] = kind === numbers ? numberColumns : classColumns;
      if (!kind.length) return [];
      return [this.figures(kind, kind[0].census ? [score, ...rest] : [score, "95% interval", ...rest], shown)];
    });
    const gaps = this.variables.filter(({ missing }) => missing);
    const flat = numbers.filter((pairs) => pairs.rows.length && Number.isNaN(scoreOf(pairs))).map(({ name }) => name);
    return {
      title: this.options.title ?? "Accuracy",
      blocks: [
        ...tables.map((table) => ({ ...figureBlock(table), rounded: true })),
        ...classes.flatMap(classBlocks),
        ...notes(
          gaps.length > 0 &&
            `${counted(this.missing, "pair")} left out, for lack of an observation or a prediction of ` +
              `${listOf(gaps.map(({ name }) => name))}.`,
          flat.length > 0 && `No R² for ${listOf(flat)}: the observed values do not vary.`,
          ...(this.options.caveats ?? []),
          this.options.distances?.shortfall,
        ),
      ],
    };
  }

  private figures(
    variables: readonly ReportVariable[],
    columns: string[],
    measure: (pairs: Pairs) => Figures["rows"][number],
  ): Figures {
    const byFold = this.options.by === "fold";
    const parts = variables.flatMap((pairs) => (byFold ? foldsOf(pairs) : [{ pairs, fold: null }]));
    return {
      corner: byFold ? "variable.fold" : "variable",
      index: parts.map(({ pairs, fold }) => (fold === null ? pairs.name : `${pairs.name}.${labelText(fold)}`)),
      columns,
      rows: parts.map(({ pairs, fold }) => ({ ...measure(pairs), variable: pairs.name, fold })),
    };
  }

  private classSeries(name: "usersAccuracy" | "producersAccuracy"): Series {
    const { index, rows } = classFigures(this.classVariable(name));
    const shares = rows.map((row) => row[name]);
    return toSeries(name, shares, [...index]);
  }

  private classVariable(wanted: string): Pairs {
    const classes = this.variables.filter(({ levels }) => levels);
    if (classes.length === 1) return classes[0];
    const names = (classes.length ? classes : this.variables).map(({ name }) => name);
    throw new DataError(
      classes.length
        ? `${wanted}: the report has the classes of ${listOf(names)}. Choose one, as in report.of(${quote(names[0])}).`
        : `${wanted} is for classes, and the report has only numbers (${listOf(names)}). See its table; or, if the ` +
            "numbers stand for classes, use factor() in the formula or the factors option of accuracy.",
    );
  }
}

function measuresOf(pairs: Pairs): Record<string, number> {
  if (!pairs.levels) return numberMeasures(pairs);
  const { overall, kappa, n } = classMeasures(pairs);
  return { overall, kappa, n };
}

function foldsOf(pairs: ReportVariable): { pairs: Pairs; fold: Label | null }[] {
  return [...rowsByKey(pairs.rows.map((row) => pairs.folds?.[row] ?? 1))]
    .sort(([a], [b]) => compareLabels(a, b))
    .map(([fold, chosen]) => ({ pairs: somePairs(pairs, chosen), fold }));
}

/** `folds` gives each row's fold, for all the variables or for one. A `design` is of the rows of all. */
export function accuracyReport(
  variables: readonly (Assessed & { folds?: ArrayLike<Label> })[],
  { folds, design, ...options }: ReportOptions & { folds?: ArrayLike<Label>; design?: DesignColumns } = {},
): AccuracyReport {
  const common = rowDesignOf(design);
  const paired = variables.map((variable) => ({
    ...pairsOf({ design: common, ...variable }),
    folds: variable.folds ?? folds,
  }));
  if (!paired.some(({ rows }) => rows.length))
    throw new DataError("Accuracy cannot be measured: no row has both an observed and a predicted value.");
  if (design) options.caveats = [...weightingNotes(design, options.units), ...(options.caveats ?? [])];
  return new AccuracyReport(paired, options);
}
