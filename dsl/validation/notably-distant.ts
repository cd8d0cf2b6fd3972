import { figureBlock, figureFrame, notes, type Figures } from "../accuracy/figures";
import { extremes, range, type RowId } from "../common/columns";
import { Described } from "../common/described";
import type { Description } from "../common/description";
import { formatNumber } from "../common/description-text";
import { DataError } from "../common/errors";
import { checkOptions, checkValue, is, type Rules } from "../common/options";
import { withoutWarnings } from "../common/withheld-warnings";
import { counted } from "../common/wording";
import { areRowNumbers, rowNumbersNote } from "../common/row-numbers";
import { farOutFence, farOutMeter } from "../estimators/far-out";
import { PredictorSpace } from "../estimators/predictor-space";
import { resolveHoldout, independenceRules, type IndependenceOptions } from "../holdout/holdout";
import { isKnnModel, type KnnModel, type NeighborList } from "../models/kinds/knn-model";
import { tableOrOptions } from "../models/table-or-options";
import { predictorsOf } from "../models/targets";
import { betaQuantile, normalQuantile } from "../numeric/distributions";
import { mean, quantile, standardDeviation, variance } from "../numeric/statistics";
import type { DataFrame } from "../table/danfo";
import { type Table, toTable, type TableInput } from "../table/table";

export interface DistantOptions extends IndependenceOptions {
  /** The upper tail that counts as notable. Default 0.01. */
  p?: number;
  /**
   * `"distribution"` takes the threshold from a lognormal (for trees, a beta) fitted to the training rows' independent
   * distances, and `"quantile"` from those distances themselves. Default `"distribution"`.
   */
  method?: "distribution" | "quantile";
  /** Also lists a table's rows whose predictors lie far outside the training rows', which a space can miss. Default true. */
  farOut?: boolean;
}

const rules: Rules<DistantOptions> = {
  ...independenceRules,
  p: is.fraction,
  method: is.oneOf(["distribution", "quantile"]),
  farOut: is.boolean,
};

const mostShown = 20;

/** The rows that lie unusually far from their nearest training row. */
export class DistantRows extends Described {
  /** The distance beyond which a row is notable. */
  readonly threshold: number;
  /** The IDs of the notable rows, furthest first. */
  readonly ids: readonly RowId[];
  /** @internal Of every row examined that has one. */
  readonly distances: Float64Array;
  /** @internal The training rows' independent distances. */
  readonly reference: Float64Array;
  private readonly figures: Figures;
  private readonly remarks: readonly (string | false)[];

  /** @internal */
  constructor(
    ids: readonly RowId[],
    nearest: NeighborList,
    reference: Float64Array,
    threshold: number,
    basis: string,
    farOut: ReadonlySet<number>,
  ) {
    super();
    const all = ids.map((id, row) => ({ id, distance: nearest.distances[row][0], neighbor: nearest.ids[row][0] }));
    const rows = all
      .filter(({ distance }, row) => distance > threshold || farOut.has(row))
      .sort((a, b) => b.distance - a.distance);
    const within = rows.filter(({ distance }) => distance <= threshold).length;
    this.threshold = threshold;
    this.ids = rows.map(({ id }) => id);
    this.distances = nearestDistances(nearest);
    this.reference = reference;
    this.figures = { corner: "id", index: this.ids, columns: ["distance", "neighbor"], rows };
    const unmeasured = ids.length - this.distances.length;
    this.remarks = [
      `The threshold, ${formatNumber(threshold)}, marks ${basis} the training rows' independent distances.`,
      within > 0 &&
        `Also listed: ${counted(within, "row")} within it, but with predictors far outside the training rows'.`,
      unmeasured > 0 && `${counted(unmeasured, "row")} had no distance, as for lack of a predictor.`,
      rows.length > 0 && areRowNumbers(ids) && rowNumbersNote(),
    ];
  }

  /** A row for each notable row, furthest first: its `distance`, and the ID of its nearest `neighbor`. */
  get table(): DataFrame {
    return figureFrame(this.figures);
  }

  /** @internal */
  describe(): Description {
    return {
      title: `Notably distant: ${this.ids.length} of ${counted(this.distances.length, "row")}`,
      blocks: [
        ...(this.ids.length ? [figureBlock(this.figures, undefined, mostShown)] : []),
        ...notes(...this.remarks),
      ],
    };
  }
}

function nearestDistances({ distances }: NeighborList): Float64Array {
  return Float64Array.from(distances, ([nearest]) => nearest).filter(Number.isFinite);
}

/**
 * The rows of a table that no training row resembles. Without a table: the training rows unlike all the others.
 * @example notablyDistant(model)
 */
export function notablyDistant(model: KnnModel, table?: TableInput, options?: DistantOptions): DistantRows;
/** The training rows that are unlike all the others. */
export function notablyDistant(model: KnnModel, options: DistantOptions): DistantRows;
export function notablyDistant(
  model: KnnModel,
  first?: TableInput | DistantOptions,
  second?: DistantOptions,
): DistantRows {
  checkValue("notablyDistant", "the model", model, isKnnModel);
  const [input, options] = tableOrOptions(first, second, rules);
  checkOptions("notablyDistant", options, rules);
  const { p = 0.01, method = "distribution", farOut = true, ...independence } = options;
  const table = input === undefined ? undefined : toTable(input, "notablyDistant");
  const independent = model.neighbors(undefined, { ...independence, k: 1 });
  const reference = nearestDistances(independent);
  const shape = model.estimator.space.kind === "leaves" ? "beta" : "lognormal";
  const threshold = method === "quantile" ? quantile(reference, 1 - p) : fittedQuantile(reference, shape, 1 - p);
  const basis = `the upper ${formatNumber(100 * p)}% of${method === "quantile" ? "" : ` a ${shape} fitted to`}`;
  const { signal, onProgress, threads } = options;
  const nearest = table ? model.neighbors(table, { k: 1, signal, onProgress, threads }) : independent;
  const outliers = new Set(table && farOut ? farOutRows(model, table, independence) : []);
  return new DistantRows((table ?? model.training.table).ids, nearest, reference, threshold, basis, outliers);
}

/** Whatever there is to say of the table and the options was said when their neighbours were found. */
function farOutRows({ training }: KnnModel, table: Table, options: IndependenceOptions): number[] {
  return withoutWarnings(() => {
    const timesTooFar = farOutMeter(training.data, farOutFence(training.data, resolveHoldout(options, training)));
    const x = predictorsOf(training, table);
    // Any row will do for a first guess, unless it may be no donor.
    const near = training.data.donors
      ? new PredictorSpace(training.data).nearest(x).rows
      : new Int32Array(table.rowCount);
    const times = timesTooFar(x, near);
    return range(table.rowCount).filter((row) => times[row]);
  });
}

/** A beta by its moments; a lognormal by those of the logarithms, without the twins, whose distance has none. */
function fittedQuantile(distances: Float64Array, shape: "beta" | "lognormal", probability: number): number {
  const values = shape === "beta" ? distances : distances.filter((distance) => distance > 0).map(Math.log);
  const [center, [low, high]] = [mean(values), extremes(values)];
  const concentration = (center * (1 - center)) / variance(values) - 1;
  if (!(low < high) || (shape === "beta" && !(concentration > 0)))
    throw new DataError(`notablyDistant: no ${shape} fits the training rows' distances. Use method: "quantile".`);
  return shape === "beta"
    ? betaQuantile(probability, center * concentration, (1 - center) * concentration)
    : Math.exp(center + normalQuantile(probability) * standardDeviation(values));
}
