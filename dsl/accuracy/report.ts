import { labelText, type Label } from "../common/columns";
import { Described } from "../common/described";
import type { Description } from "../common/description";
import { DataError, OptionError } from "../common/errors";
import { option } from "../common/message";
import { checkValue, is } from "../common/options";
import { counted, listOf, matchName, quote, suggestion } from "../common/wording";
import { rowDesignOf, weightingNotes } from "../design/design";
import type { DesignColumns } from "../design/options";
import type { DataFrame, Series } from "../table/danfo";
import { toSeries } from "../table/frame";
import type { Points } from "../table/points";
import type { Table } from "../table/table";
import { binFigures } from "./bins";
import { type BreakdownOptions, type Group, groupColumn, groupsOf } from "./breakdown";
import { classBlocks, classFigures, classNames, confusionFrame } from "./class-tables";
import { figureBlock, figureFrame, notes, type Figures } from "./figures";
import { shownBin, shownMeasures } from "./known-digits";
import type { LeftOut } from "./map-at-plots";
import {
  classMeasures,
  confusionCounts,
  meanScore,
  type NumberMeasures,
  numberMeasures,
  scaledRmsdOf,
  scoreOf,
} from "./measures";
import { pairsOf, type Assessed, type Pairs } from "./pairs";
import { type PairedRows, residualFrame, residualPointsOf } from "./residuals";
import { scoreInterval } from "./score-interval";
import type { ValidationDistances } from "./validation-distances";

/** Each input row's fold, so that pair i is in `folds[rows[i]]`; and its row of a table, if the variables do not share `rows`. */
interface InputRows {
  folds?: ArrayLike<Label>;
  table?: () => Table;
}

export type ReportVariable = Pairs & InputRows;

export interface ReportOptions extends BreakdownOptions {
  title?: string;
  /** @internal How each row was kept out of its own prediction, and whether that was by refitting in folds. */
  scheme?: { name: string; inFolds: boolean };
  /** Sentences that qualify the figures. */
  caveats?: readonly string[];
  /** The table whose rows the variables follow, which may tell where they lie. */
  rows?: Table;
  /** The responses of the model behind the report, whose columns are no coordinates. */
  responses?: readonly { columns: readonly string[] }[];
  /** A code for each of those rows, shared by rows that are not independent of each other. */
  units?: ArrayLike<number | string>;
  distances?: ValidationDistances;
  /** For a map at plots. The caveats then say what was left out. */
  leftOut?: LeftOut;
}

const numberColumns = ["r2", "rmse", "bias", "rmsePercent", "biasPercent", "n"];
const shownColumns = ["r2", "rmse", "mae", "bias", "slope", "rmsePercent", "biasPercent", "n"];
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
    this.variables = variables.map((pairs) => {
      const unit = !pairs.levels && (pairs.unit ?? options.rows?.unitOf(pairs.name));
      return { ...pairs, ...(unit && { unit }), ...((options.scheme || pairs.folds) && { isHeldOut: true }) };
    });
    this.options = options;
    // Options that cannot be met are refused at once, not when the report is shown.
    if (this.isSplit) this.pairedRows(variables[0]);
  }

  /**
   * A row for each variable: `r2`, `rmse`, `bias`, `rmsePercent`, `biasPercent`, `n`, `mae` and `slope` for a number,
   * and `overall`, `kappa` and `n` for classes. With `by`, a row such as `height.pine` for each group, with `variable`
   * and that column added. It keeps the digits that printing drops. A figure that is undefined, such as a per cent of a
   * mean of 0, is `NaN`. If a variable has a unit, the last column is `unit`.
   */
  get table(): DataFrame {
    const hasNumbers = this.variables.some(({ levels }) => !levels);
    const columns = new Set(hasNumbers ? numberColumns : []);
    if (this.variables.some(({ levels }) => levels)) classColumns.forEach((name) => columns.add(name));
    if (this.isSplit) columns.add("variable").add(this.groupName);
    if (hasNumbers) columns.add("mae").add("slope");
    return figureFrame(this.figures(this.variables, [...columns, ...unitColumn(this.variables)], measuresOf));
  }

  /** R² of the report's number, over all its plots. With several numbers, choose one: `report.of("height").r2`. */
  get r2(): number {
    return this.measure("r2");
  }

  /** The root mean square error, in the variable's units. With several numbers, choose one with `of`. */
  get rmse(): number {
    return this.measure("rmse");
  }

  /** The mean absolute error, in the variable's units. With several numbers, choose one with `of`. */
  get mae(): number {
    return this.measure("mae");
  }

  /** The mean of predicted minus observed: above 0, predictions are too high. With several numbers, choose one with `of`. */
  get bias(): number {
    return this.measure("bias");
  }

  /** The least-squares slope of predicted on observed. Below 1, high values are predicted too low and low ones too high. */
  get slope(): number {
    return this.measure("slope");
  }

  /**
   * The error by range of the observed value: a row for each range, with `from`, `to`, `n`, the mean `observed` and
   * `predicted`, `bias`, `rmse` and `mae`. A range holds its lower edge, and the last also its upper. The option `bins`
   * sets the ranges, which otherwise have round edges.
   */
  get bins(): DataFrame {
    const [numbers, { bins }] = [this.numberVariables("bins"), this.options];
    if (numbers[0].census && !bins)
      throw new DataError(`bins: for two rasters, ask for the ranges in the call, with ${option({ bins: true })}.`);
    return figureFrame(binFigures(numbers, bins || true));
  }

  /**
   * A row for each plot and number: `id`, `variable`, `observed`, `predicted` and `residual`, which is observed minus
   * predicted, as in R. A report on classes alone has `correct` in its place.
   */
  get residuals(): DataFrame {
    return residualFrame(this.withResiduals().map((pairs) => this.pairedRows(pairs)));
  }

  /** The `residuals` of one variable as points, to `plot` with `{ color: "residual" }`, to `view` or to `write`. */
  get residualPoints(): Points {
    return residualPointsOf(this.pairedRows(onlyOne("residualPoints", this.withResiduals())), this.options.responses);
  }

  /** For a map at plots: how many plots were left out as `offMap`, on `noData`, with `noCoordinates` or with `noObservation`. */
  get leftOut(): LeftOut {
    if (this.options.leftOut) return { ...this.options.leftOut };
    throw new DataError("leftOut is for the report of accuracy(plots, map). For this one, see missing.");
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
    const numbers = this.numberVariables("scaledRmsd");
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
    const { bins, leftOut } = this.options;
    const tables = [numbers, classes].flatMap((kind) => {
      const [score, ...rest] = kind === numbers ? shownColumns : classColumns;
      if (!kind.length) return [];
      const columns = [...unitColumn(kind), score, ...(kind[0].census ? [] : ["95% interval"]), ...rest];
      const split = this.figures(kind, columns, shown);
      if (!this.isSplit || this.groupName === "fold") return [figureBlock(split)];
      return [figureBlock(this.figures(kind, columns, shown, false)), figureBlock(split, `By ${this.groupName}`)];
    });
    if (bins && numbers.length) {
      const columns = ["n", "observed", "predicted", "bias", "rmse", "mae"];
      tables.push(figureBlock({ ...binFigures(numbers, bins, shownBin), columns }, "By range of the observed value"));
    }
    const gaps = leftOut ? [] : this.variables.filter(({ missing }) => missing);
    const flat = numbers.filter((pairs) => pairs.rows.length && Number.isNaN(scoreOf(pairs))).map(({ name }) => name);
    return {
      title: this.options.title ?? "Accuracy",
      blocks: [
        ...tables.map((table) => ({ ...table, rounded: true })),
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
    isSplit = this.isSplit,
  ): Figures {
    const parts = variables.flatMap((pairs): { pairs: Pairs; group?: Label }[] =>
      isSplit ? this.groupsOf(pairs)! : [{ pairs }],
    );
    const name = isSplit ? this.groupName : "group";
    return {
      corner: isSplit ? `variable.${name}` : "variable",
      index: parts.map(({ pairs, group }) => (group === undefined ? pairs.name : `${pairs.name}.${labelText(group)}`)),
      columns,
      rows: parts.map(({ pairs, group }) => ({
        ...measure(pairs),
        variable: pairs.name,
        unit: pairs.unit ?? "",
        [name]: group ?? null,
      })),
    };
  }

  /** @internal The pairs of each value of the column that `by` names. */
  groupsOf(pairs: ReportVariable): Group[] | undefined {
    return this.isSplit ? groupsOf(pairs, this.pairedRows(pairs).groups![1]) : undefined;
  }

  private get isSplit(): boolean {
    return (this.options.by ?? "variable") !== "variable";
  }

  /** The table's column of groups, which must not hide a figure. */
  private get groupName(): string {
    const [name] = this.pairedRows(this.variables[0]).groups!;
    return [...shownColumns, ...classColumns, "variable", "unit", "score", "lower", "upper"].includes(name)
      ? "group"
      : name;
  }

  private pairedRows(pairs: ReportVariable): PairedRows {
    const [table, by] = [pairs.table?.() ?? this.options.rows, this.options.by!];
    if (!this.isSplit) return { pairs, table };
    if (by === "fold" && pairs.folds) return { pairs, table, groups: [by, pairs.folds] };
    const name = groupColumn(by, table);
    return { pairs, table, groups: [name, table!.cells(name)] };
  }

  private withResiduals(): readonly ReportVariable[] {
    const numbers = this.variables.filter(({ levels }) => !levels);
    return numbers.length ? numbers : this.variables;
  }

  private numberVariables(wanted: string): ReportVariable[] {
    const numbers = this.variables.filter(({ levels }) => !levels);
    if (numbers.length) return numbers;
    throw new DataError(
      `${wanted} is for numbers, and the report has only classes. See its overall, kappa and confusion.`,
    );
  }

  private measure(name: keyof NumberMeasures): number {
    return numberMeasures(onlyOne(name, this.numberVariables(name)))[name];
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

const unitColumn = (variables: readonly Pairs[]): string[] => (variables.some(({ unit }) => unit) ? ["unit"] : []);

function measuresOf(pairs: Pairs): Record<string, number> {
  if (!pairs.levels) return numberMeasures(pairs);
  const { overall, kappa, n } = classMeasures(pairs);
  return { overall, kappa, n };
}

function onlyOne(wanted: string, variables: readonly ReportVariable[]): ReportVariable {
  if (variables.length === 1) return variables[0];
  const names = variables.map(({ name }) => name);
  throw new DataError(
    `${wanted}: the report has ${listOf(names)}. Choose one, as in report.of(${quote(names[0])}).${wanted}, or see its table.`,
  );
}

/** `folds` gives each row's fold, for all the variables or for one. A `design` is of the rows of all. */
export function accuracyReport(
  variables: readonly (Assessed & InputRows)[],
  { folds, design, ...options }: ReportOptions & { folds?: ArrayLike<Label>; design?: DesignColumns } = {},
): AccuracyReport {
  const common = rowDesignOf(design);
  const paired = variables.map((variable) => ({
    ...pairsOf({ design: common, ...variable }),
    folds: variable.folds ?? folds,
    table: variable.table,
  }));
  if (!paired.some(({ rows }) => rows.length))
    throw new DataError("Accuracy cannot be measured: no row has both an observed and a predicted value.");
  if (design) options.caveats = [...weightingNotes(design, options.units), ...(options.caveats ?? [])];
  return new AccuracyReport(paired, options);
}
