import { range } from "../common/columns";
import { Described } from "../common/described";
import type { Description } from "../common/description";
import { mean, sum } from "../numeric/statistics";
import type { DataFrame } from "../table/danfo";
import { figureBlock, figureFrame, notes, type Figures } from "./figures";

/** How much a model relies on each predictor. */
export class Importance extends Described {
  /** What the figures measure. */
  readonly measure: string;
  /** The predictors, most important first. */
  readonly predictors: readonly string[];
  /**
   * The importance of each of `predictors`. With several responses, whose units differ, it is the mean of the
   * predictor's share of each response's total.
   */
  readonly values: readonly number[];
  /** @internal Each response's own figures, in the order of `predictors`. */
  readonly byResponse: readonly (readonly [name: string, values: readonly number[]])[];

  /** @internal */
  constructor(
    measure: string,
    predictors: readonly string[],
    byResponse: readonly (readonly [string, Float64Array])[],
  ) {
    super();
    const figures = byResponse.map(([, values]) => (byResponse.length > 1 ? shares(values) : values));
    const overall = predictors.map((_, predictor) => mean(figures.map((values) => values[predictor])));
    const rank = (predictor: number): number => (Number.isNaN(overall[predictor]) ? -Infinity : overall[predictor]);
    const order = range(predictors.length).sort((a, b) => rank(b) - rank(a) || a - b);
    this.measure = measure;
    this.predictors = order.map((predictor) => predictors[predictor]);
    this.values = order.map((predictor) => overall[predictor]);
    this.byResponse = byResponse.map(([name, values]) => [name, order.map((predictor) => values[predictor])]);
  }

  /** A row for each predictor, most important first: `importance` and, if there are several, a column for each response. */
  get table(): DataFrame {
    return figureFrame(this.figures());
  }

  /** @internal */
  describe(): Description {
    const several = this.byResponse.length > 1;
    return {
      title: `Importance: ${this.measure}`,
      blocks: [
        figureBlock(this.figures()),
        ...notes(several && "The first column is the mean of the predictor's share of each response's total."),
      ],
    };
  }

  private figures(): Figures {
    const responses = this.byResponse.length > 1 ? this.byResponse : [];
    const columns = [
      ["importance", this.values] as const,
      ...responses.map(([name, values]) => [name === "importance" ? "importance.1" : name, values] as const),
    ];
    return {
      corner: "predictor",
      index: this.predictors,
      columns: columns.map(([name]) => name),
      rows: this.predictors.map((_, row) => Object.fromEntries(columns.map(([name, values]) => [name, values[row]]))),
    };
  }
}

function shares(values: Float64Array): Float64Array {
  const total = sum(values.filter((value) => !Number.isNaN(value)).map(Math.abs));
  return values.map((value) => (total && !Number.isNaN(value) ? value / total : 0));
}
