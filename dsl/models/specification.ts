import { type CheckOptions, checkRules, type Use, warnOfFaults } from "../checks/faults";
import { Described } from "../common/described";
import type { Description } from "../common/description";
import { checkOptions, type Rules } from "../common/options";
import { isUnits, type Units } from "../common/units";
import { type WorkOptions, workRules } from "../common/work";
import type { Fitted } from "../estimators/fitted";
import { type Formula, type FormulaInput, toFormula } from "../formula/formula";
import type { FitsFormula } from "../formula/types";
import { Table, type TableInput, toTable } from "../table/table";
import { checkedFormula, type DonorOptions } from "./kinds/donors";
import type { Model } from "./model";
import { prepareTraining, type Training, type TrainingRules } from "./training";

/** The name of a kind of model, and of the function that specifies it. */
export type ModelType = "knn" | "randomForest" | "gbm" | "lm" | "logit";

/** Options of `fit`. */
export interface FitOptions extends WorkOptions, CheckOptions {
  /** The units of some columns, as in `{ height: "m", ba: "ft2/acre" }`. Default: those that the table was read with. */
  units?: Units;
}

/** One kind of model: its options, how it learns, and the class of what it gives. */
export interface ModelKind<Options, Result> {
  type: ModelType;
  rules: Rules<Options>;
  trainingRules(options: Options): TrainingRules;
  /** Whether each prediction is one training row's own value, never an average. Default: no. */
  copies?(options: Options): boolean;
  learn(training: Training, options: Options, work: WorkOptions): { fitted: Fitted; training: Training };
  model(specification: Specification, training: Training, fitted: Fitted): Result;
}

/** A model that is yet to be fitted: a formula and options. It never changes; each method gives a new one. */
export class Specification<
  Text extends string = string,
  Options extends object = object,
  Result = Model,
> extends Described {
  /** What is predicted, and from what. */
  readonly formula: Formula<Text>;
  /** The options that were set. */
  readonly options: Readonly<Options & WorkOptions>;
  /** @internal */
  readonly kind: ModelKind<Options, Result>;
  /** @internal Says that a search chose it by its score, and what that does to its accuracy. */
  choice?: string;

  /** @internal */
  constructor(kind: ModelKind<Options, Result>, fx: FormulaInput<Text>, options: Options & WorkOptions) {
    super();
    this.kind = kind;
    this.formula = toFormula(fx, kind.type);
    checkOptions(kind.type, options, { ...kind.rules, ...workRules });
    this.options = Object.freeze(copyOf(options));
  }

  /** The kind of model. */
  get type(): ModelType {
    return this.kind.type;
  }

  /** The same specification with some options changed. */
  with(options: Options & WorkOptions): this {
    checkOptions(this.type, options, { ...this.kind.rules, ...workRules });
    return this.rebuilt(this.formula, { ...this.options, ...options });
  }

  /**
   * Fits the model. A row with a missing predictor or response is left out, with a warning. It also warns of what
   * `checkPlots` finds serious. An infinite value, or one beyond ±1e100, is an error.
   */
  fit<Rows extends TableInput>(table: Rows & FitsFormula<Text, Rows>, options: FitOptions = {}): Result {
    checkOptions("fit", options, { ...workRules, ...checkRules, units: isUnits });
    // Only the library holds a Table, and what it refits in folds has been checked whole.
    const { check = !(table instanceof Table) } = options;
    return this.fitTable(toTable(table, "fit").withUnits(options.units), options, check && {});
  }

  /** @internal `use` is what the checks should know besides; `false` skips them. */
  fitTable(table: Table, options: WorkOptions, use: Use | false): Result {
    const { signal, onProgress, threads, ...rest } = this.options;
    const settings = rest as Options;
    const prepared = prepareTraining(this.formula, table, this.kind.trainingRules(settings));
    if (use)
      warnOfFaults(table, [this.checkedFormula], {
        averages: this.averages,
        dropped: prepared.dropped.rows.map(({ row }) => row),
        ...use,
      });
    const { fitted, training } = this.kind.learn(prepared, settings, {
      signal: options.signal ?? signal,
      onProgress: options.onProgress ?? onProgress,
      threads: options.threads ?? threads,
    });
    return this.modelOf(training, fitted);
  }

  /** @internal */
  get checkedFormula(): Formula {
    return checkedFormula(this.formula, this.options as DonorOptions);
  }

  /** @internal */
  get averages(): boolean {
    return !this.kind.copies?.(this.options);
  }

  /** @internal */
  modelOf(training: Training, fitted: Fitted): Result {
    return this.kind.model(this as unknown as Specification, training, fitted);
  }

  /** @internal The same options with another formula. */
  withFormula(fx: FormulaInput): Specification<string, Options, Result> {
    return this.rebuilt(fx, this.options) as unknown as Specification<string, Options, Result>;
  }

  /** @internal */
  chosen(choice: string | undefined): this {
    return Object.assign(this.rebuilt(this.formula, this.options), { choice });
  }

  /** @internal Such as "knn method=msn k=5". */
  get label(): string {
    return [this.type, ...this.settings().map(([name, value]) => `${name}=${value}`)].join(" ");
  }

  /** @internal */
  describe(): Description {
    const facts = [["Formula", this.formula.summary()] as const, ...this.settings()];
    return { title: `${this.type} specification, not yet fitted`, blocks: [{ kind: "facts", facts }] };
  }

  private settings(): [name: string, value: string][] {
    const spelt = (value: unknown): string =>
      typeof value === "function" ? "function" : typeof value === "object" ? JSON.stringify(value) : String(value);
    return Object.entries(this.options)
      .filter(([name]) => !Object.hasOwn(workRules, name))
      .map(([name, value]) => [name, spelt(value)]);
  }

  private rebuilt(fx: FormulaInput, options: Options & WorkOptions): this {
    const Type = this.constructor as new (kind: ModelKind<Options, Result>, fx: FormulaInput, options: Options) => this;
    return Object.assign(new Type(this.kind, fx, options), { choice: this.choice });
  }
}

/** Lists and records are copied too, so that changing them later changes no model. */
function copyOf<Options extends object>(options: Options): Options {
  const copied = (name: string, value: unknown): unknown => {
    if (typeof value !== "object" || name === "signal") return value;
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : structuredClone(value);
  };
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([name, value]) => [name, copied(name, value)])) as Options;
}
