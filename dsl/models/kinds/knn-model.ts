import { inspect, type InspectOptions } from "node:util";
import { areRowNumbers, rowNumbersNote } from "../../common/row-numbers";
import { type DistanceAccuracy, distanceAccuracyOf } from "../../accuracy/distance-accuracy";
import { type DistanceLink, distanceLinks } from "../../accuracy/distance-curve";
import { range, type RowId } from "../../common/columns";
import type { Description } from "../../common/description";
import { checkOptions, checkValue, is } from "../../common/options";
import { counted } from "../../common/wording";
import type { WorkOptions } from "../../common/work";
import { TREES_PER_RESPONSE } from "../../estimators/forest-estimator";
import type { KnnEstimator } from "../../estimators/knn-estimator";
import { type Method, methodOf, type NeighborOptions } from "../../estimators/knn-options";
import { type DistanceSpace, distanceSpaces, pairDistances } from "../../estimators/pair-distances";
import type { TrainingData } from "../../estimators/training-data";
import { distancesAtRank } from "../../neighbors/aggregate";
import type { Neighbors } from "../../neighbors/neighbor-index";
import { Raster } from "../../raster/raster";
import { type TableInput, toTable } from "../../table/table";
import { describeModel, type Fact } from "../describe-model";
import { type ExplainedRow, type ExplainOptions, explainRow } from "../explain/explain";
import { type ExplainedPlace, explainPlace } from "../explain/explain-place";
import type { Explanation } from "../explain/explanation";
import { type IndependenceOptions, independenceRules } from "../../holdout/holdout";
import type { KnnSpecification } from "./knn";
import { Model } from "../model";
import { withDefaultRefit, holdoutOf, refuseIndependence } from "../predictions/independent";
import { type Ordination, ordination } from "../explain/ordination";
import { tableOrOptions } from "../table-or-options";
import { predictorsOf, targetsOf } from "../targets";

export interface NeighborsOptions extends IndependenceOptions {
  /** How many neighbours to give. Default: the model's k. */
  k?: number;
}

/** A row of k for each row, nearest first. A row with a missing predictor has `null` IDs and `NaN` distances. */
export interface NeighborList {
  /** The IDs of the training rows. */
  ids: (RowId | null)[][];
  /** Their distances in the model's space. */
  distances: number[][];
}

export interface DistanceAccuracyOptions extends IndependenceOptions {
  /** The shape of the fit; `"logit"` is for classes. Default `"linear"`. */
  link?: DistanceLink;
  /** Where the distance to the nearest neighbour is measured. Default `"model"`; `"raw"` is in the predictors' own units. */
  space?: DistanceSpace;
}

const neighborsRules = { ...independenceRules, k: is.integer(1) };

/** A fitted nearest-neighbour model. */
export class KnnModel<Text extends string = string> extends Model<Text> {
  /** The formula and options that it was fitted with, ready to be changed, tuned or fitted to other rows. */
  declare readonly specification: KnnSpecification;
  /** @internal */
  declare readonly estimator: KnnEstimator;

  /** How many neighbours make each prediction. */
  get k(): number {
    return this.estimator.aggregation.k;
  }

  /** The space in which neighbours are sought. */
  get method(): Method {
    return methodOf(this.fitted.options as NeighborOptions);
  }

  /** The nearest training rows of each row of a table. Without a table: of each training row, among the others. */
  neighbors(table?: TableInput, options?: NeighborsOptions): NeighborList;
  neighbors(options: NeighborsOptions): NeighborList;
  neighbors(first?: TableInput | NeighborsOptions, second?: NeighborsOptions): NeighborList {
    const [input, options] = tableOrOptions(first, second, neighborsRules);
    checkOptions("neighbors", options, neighborsRules);
    const { k = this.k } = options;
    if (input === undefined)
      return this.listed(this.estimator.independentNeighbors(k, holdoutOf(this, withDefaultRefit(this, options))));
    refuseIndependence(options, "neighbors");
    const x = predictorsOf(this.training, toTable(input, "neighbors"));
    return this.listed(this.estimator.neighborsOfTable(x, k, options));
  }

  /**
   * The neighbours behind a prediction, with their weights and how they differ from it. A training row, named by its
   * ID, is explained as `predictIndependent` predicts it. A location is explained as `map` predicts the raster's cell.
   *
   * @example await model.explain([512300, 4871200], tile)
   */
  explain(row: ExplainedRow, options?: ExplainOptions): Explanation;
  explain(place: ExplainedPlace, raster: Raster, options?: ExplainOptions): Promise<Explanation>;
  explain(
    subject: ExplainedRow | ExplainedPlace,
    second: Raster | ExplainOptions = {},
    third: ExplainOptions = {},
  ): Explanation | Promise<Explanation> {
    return second instanceof Raster
      ? explainPlace(this, subject as ExplainedPlace, second, third)
      : explainRow(this, subject as ExplainedRow, second);
  }

  /** The training rows along the main axes of the space, and how each predictor follows those axes. */
  ordination(options: WorkOptions = {}): Ordination {
    return ordination(this, options);
  }

  /**
   * Fits how the accuracy of a variable's independent predictions changes with the distance to the nearest neighbour.
   * `variable` is a response or any column of the training table. Default: the first response.
   */
  distanceAccuracy(variable?: string, options: DistanceAccuracyOptions = {}): DistanceAccuracy {
    if (variable !== undefined) checkValue("distanceAccuracy", "the variable", variable, is.text);
    checkOptions("distanceAccuracy", options, {
      ...independenceRules,
      link: is.oneOf(distanceLinks),
      space: is.oneOf(distanceSpaces),
    });
    const { table, data } = this.training;
    const [target] = targetsOf(this, variable, "distanceAccuracy");
    const { estimates, neighbors } = this.estimator.independent([target], holdoutOf(this, options));
    const { rows, k } = neighbors!;
    const nearest = Int32Array.from(table.ids, (_, row) => rows[row * k]);
    return distanceAccuracyOf(
      {
        variable: target.name,
        unit: table.unitOf(target.name),
        ids: table.ids,
        distances:
          options.space === "raw"
            ? pairDistances(this.estimator, "raw")(data.x, nearest)
            : distancesAtRank(neighbors!, 0),
        observed: target,
        predicted: estimates[0],
      },
      { link: options.link },
    );
  }

  /** @internal */
  describe(): Description {
    const { space, aggregation } = this.estimator;
    const { aggregate, aggregateFactors, weights } = aggregation;
    const { ntree = TREES_PER_RESPONSE } = this.fitted.options as NeighborOptions;
    const size =
      space.kind === "linear"
        ? counted(space.dimensions, "axis", "axes")
        : space.kind === "leaves" && `${ntree} trees a response`;
    const how = aggregate === aggregateFactors ? aggregate : `${aggregate} (classes: ${aggregateFactors})`;
    const facts: Fact[] = [
      ["Space", size ? `${this.method}, ${size}` : this.method],
      [
        "Neighbours",
        `k = ${this.k}, ${how}${weights ? `, ${typeof weights === "string" ? weights : "custom"} weights` : ""}`,
      ],
    ];
    const { predictorWeights, data } = this.estimator;
    if (predictorWeights && predictorWeights.length > 1)
      facts.push(["Predictor weights", heaviest(predictorWeights, data)]);
    return describeModel(this, "Nearest-neighbour model", facts);
  }

  private listed({ rows, distances, k }: Neighbors): NeighborList {
    const { ids } = this.training.table;
    const starts = range(rows.length / k).map((row) => row * k);
    const list = {
      ids: starts.map((start) => Array.from(rows.subarray(start, start + k), (row) => ids[row] ?? null)),
      distances: starts.map((start) => Array.from(distances.subarray(start, start + k))),
    };
    if (!areRowNumbers(ids)) return list;
    const show = (_: number, options: InspectOptions): string =>
      `${inspect({ ...list }, options)}\n${rowNumbersNote()}`;
    return Object.defineProperty(list, inspect.custom, { value: show });
  }
}

function heaviest(weights: Float64Array, { predictors }: TrainingData): string {
  if (weights.every((weight) => weight === 1)) return "equal, as held-out plots showed no gain from any others";
  const order = range(weights.length).sort((a, b) => weights[b] - weights[a]);
  const shown = order.slice(0, 4).map((j) => `${predictors[j].name} ${weights[j].toFixed(2)}`);
  return shown.join(", ") + (order.length > 4 ? "; importance() has all" : "");
}

export const isKnnModel = is.rule("a fitted knn model", (value) => value instanceof KnnModel);
