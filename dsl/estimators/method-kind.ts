import type { Columns } from "../common/columns";
import type { Citation } from "../common/references";
import type { WorkOptions } from "../common/work";
import type { GowerSpace, LinearSpace } from "../neighbors/space";
import type { LeafSpace } from "../trees/leaves/leaf-space";
import type { Method, NeighborOptions } from "./knn-options";
import type { TrainingData } from "./training-data";

export type Space = LinearSpace | GowerSpace | LeafSpace;

export interface SpaceFit {
  space: Space;
  /** Positions of the predictors that the others already span. */
  collinear?: number[];
}

export interface SpaceOptions extends NeighborOptions, WorkOptions {
  /** Gives a code for each row, which the visits to one plot share, if any plot has several. */
  plots?(): Float64Array | undefined;
}

/** All that the library knows of a `knn` method. */
export interface MethodKind {
  /** For a study's methods paragraph, the words that complete "nearest by". */
  distance: string;
  /** The works that describe it. */
  cites?: readonly Citation[];
  fit(data: TrainingData, options: SpaceOptions): SpaceFit;
  /** The kind of space that `fit` gives. */
  space: Space["kind"];
  /** Whether a predictor may be categorical. */
  takesCategories: boolean;
  /** Whether the responses shape the space. */
  responses: "unused" | "optional" | "needed";
  /** For a space of leaves, how its trees are grown, which decides how a row is held out of them. */
  trees?: "forest" | "boosted";
  /** For another space that the responses shape, the folds in which it is refitted to hold a row out. */
  refitFolds?: number;
  /** How many searches of the training rows take as long as one such refit, roughly. Default 1. */
  refitCost?: number;
  /** Complete rows that the options leave out of the model. */
  unusable?(
    options: NeighborOptions & { emptyRows?: "keep" | "drop" },
  ): { reason: string; rows(data: Pick<TrainingData, "ids" | "responses">): number[] } | undefined;
  /** The weight that the space gives each standardised predictor, if that is its importance. Default: shuffle each. */
  weights?(space: LinearSpace, x: Columns): Float64Array;
  /** The method that this is another name for. */
  aliasOf?: Method;
}
