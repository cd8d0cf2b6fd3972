import type { Columns } from "../common/columns";
import { FormulaError } from "../common/errors";
import { adviceFor } from "../common/message";
import { quote } from "../common/wording";
import type { NeighborIndex } from "../neighbors/neighbor-index";
import { gowerIndex } from "../neighbors/search/gower-index";
import { linearIndex } from "../neighbors/search/linear-index";
import { leafIndex } from "../trees/leaves/leaf-index";
import { methodOf } from "./knn-options";
import type { MethodKind, Space, SpaceFit, SpaceOptions } from "./method-kind";
import { kindOf, METHODS, methods } from "./methods";
import type { TrainingData } from "./training-data";

export type { Space };

/** Fits the method's space, to a formula that suits it. */
export function fitSpace(data: TrainingData, options: SpaceOptions): SpaceFit {
  const kind = kindOf(options);
  const category = data.predictors.find(({ levels }) => levels);
  if (category && !kind.takesCategories)
    throw new FormulaError(
      `${quote(category.name)} is categorical, and the "${methodOf(options)}" method measures only numbers. ` +
        `${adviceFor("use-gower", `Use the method ${methodsThat((other) => other.takesCategories)}, or`)} take it out of the formula.`,
    );
  if (kind.responses === "needed" && !data.responses.length)
    throw new FormulaError(
      `The "${methodOf(options)}" method uses the responses to fit its distance, and there are none. ` +
        `Put some left of the ~, or use ${methodsThat((other) => other.responses !== "needed")}.`,
    );
  return kind.fit(data, options);
}

export function indexOf(space: Space, training: Columns): NeighborIndex {
  if (space.kind === "linear") return linearIndex(space, training);
  return space.kind === "gower" ? gowerIndex(space, training) : leafIndex(space, training);
}

/** Such as `"gower", "randomForest" or "gbm"`. */
export function methodsThat(test: (kind: MethodKind) => boolean): string {
  const names = METHODS.filter((name) => test(methods[name])).map(quote);
  return `${names.slice(0, -1).join(", ")} or ${names.at(-1)}`;
}
