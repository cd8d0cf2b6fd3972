import { figureBlock, notes } from "../../accuracy/figures";
import { labelText, range } from "../../common/columns";
import { Described } from "../../common/described";
import type { Description } from "../../common/description";
import { DataError } from "../../common/errors";
import { checkOptions } from "../../common/options";
import { counted } from "../../common/wording";
import { type WorkOptions, workRules } from "../../common/work";
import type { Method } from "../../estimators/knn-options";
import { methods } from "../../estimators/methods";
import { axesOf } from "../../estimators/space-axes";
import type { TrainingData } from "../../estimators/training-data";
import { dot, sum, sumOfSquares } from "../../numeric/statistics";
import type { DataFrame } from "../../table/danfo";
import { toFrame } from "../../table/frame";
import type { KnnModel } from "../kinds/knn-model";
import type { Training } from "../training";

/** @internal */
export interface Axis {
  name: string;
  share: number;
  scores: Float64Array;
  loadings: number[];
}

const AXES_SHOWN = 4;

/** The plots in a model's space, along its main axes. */
export class Ordination extends Described {
  /** Each axis's share of the plots' spread in the space. */
  readonly shares: readonly number[];
  /** @internal */
  readonly method: Method;
  /** @internal */
  readonly training: Training;
  /** @internal What the loadings are of. */
  readonly predictors: readonly string[];
  /** @internal */
  readonly axes: readonly Axis[];

  /** @internal */
  constructor({ method, training }: KnnModel, predictors: string[], axes: Axis[]) {
    super();
    this.shares = axes.map(({ share }) => share);
    this.method = method;
    this.training = training;
    this.predictors = predictors;
    this.axes = axes;
  }

  /** A row for each training row, and the columns `axis1`, `axis2` and so on. */
  get scores(): DataFrame {
    return toFrame(
      this.axes.map(({ name, scores }) => [name, scores]),
      this.training.table.ids,
    );
  }

  /** The correlation of each predictor, or each level of a category, with each axis. */
  get loadings(): DataFrame {
    return toFrame(
      this.axes.map(({ name, loadings }) => [name, loadings]),
      this.predictors,
    );
  }

  /** @internal Positions among `predictors`, of those that follow some axes most closely first. */
  strongest(axes: readonly Axis[]): number[] {
    const strength = (j: number): number => Math.hypot(...axes.map(({ loadings }) => loadings[j]));
    return range(this.predictors.length).sort((a, b) => strength(b) - strength(a));
  }

  /** @internal */
  describe(): Description {
    const shown = this.axes.slice(0, AXES_SHOWN);
    const columns = shown.map(({ name }) => name);
    const rowOf = (figure: (axis: Axis, position: number) => number): Record<string, number> =>
      Object.fromEntries(shown.map((axis, position) => [axis.name, Number(figure(axis, position).toFixed(3))]));
    const shares = [rowOf(({ share }) => share), rowOf((_, position) => sum(this.shares.slice(0, position + 1)))];
    const order = this.strongest(shown.slice(0, 2));
    const loadings = order.map((j) => rowOf((axis) => axis.loadings[j]));
    const index = order.map((j) => this.predictors[j]);
    return {
      title: `Ordination of ${counted(this.training.table.rowCount, "row")} in the ${this.method} space`,
      blocks: [
        figureBlock({ index: ["share", "cumulative"], columns, rows: shares }, "Share of the variance"),
        figureBlock({ corner: "predictor", index, columns, rows: loadings }, "Loadings (correlations)", 12),
        ...notes(
          this.axes.length > shown.length && `scores, loadings and shares have ${this.axes.length} axes.`,
          methods[this.method].space !== "linear" &&
            "This space has no axes of its own. These are principal coordinates of its distances.",
        ),
      ],
    };
  }
}

export function ordination(model: KnnModel, options: WorkOptions): Ordination {
  checkOptions("ordination", options, workRules);
  const { space, data } = model.estimator;
  const isCanonical =
    methods[model.method].responses === "needed" && space.kind === "linear" && Boolean(space.rotation);
  const { scores, shares } = axesOf(space, data.x, isCanonical, options);
  if (!scores.length)
    throw new DataError(
      "ordination: the training rows all lie at one point of the space. Use more rows, or another method.",
    );
  const columns = numericPredictors(data);
  const axes = scores.map((values, position): Axis => {
    const loadings = columns.map(
      ([, column]) => dot(column, values) / Math.sqrt(sumOfSquares(column) * sumOfSquares(values)),
    );
    // An axis could point either way, so let it rise with its main predictor.
    const sign = Math.sign(loadings.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a))) || 1;
    return {
      name: `axis${position + 1}`,
      share: shares[position],
      scores: values.map((value) => sign * value),
      loadings: loadings.map((loading) => sign * loading),
    };
  });
  return new Ordination(
    model,
    columns.map(([name]) => name),
    axes,
  );
}

/** A category is a column of 0 and 1 for each level that occurs. */
function numericPredictors({ x, predictors }: TrainingData): [name: string, values: Float64Array][] {
  return predictors.flatMap(({ name, levels }, j): [string, Float64Array][] =>
    levels
      ? range(levels.length)
          .filter((code) => x[j].includes(code))
          .map((code) => [`${name} = ${labelText(levels[code])}`, x[j].map((value) => Number(value === code))])
      : [[name, x[j]]],
  );
}
