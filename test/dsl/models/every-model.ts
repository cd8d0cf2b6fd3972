import { gbm, knn, lm, logit, randomForest } from "../../../dsl";

const numeric = "y + z + kind ~ a + log(b) + c";
const mixed = "y + kind ~ a + b + soil";

/** A specification of each kind and method, for the columns of simulatedPlots. */
export const everyModel = (ntree = 15) => ({
  ...Object.fromEntries(
    ["raw", "euclidean", "mahalanobis", "msn", "msn2", "gnn"].map((method) => [method, knn(numeric, { method, k: 3 })]),
  ),
  gower: knn(mixed, { method: "gower", k: 3, weights: "gaussian" }),
  forestNeighbors: knn(mixed, {
    method: "randomForest",
    k: 3,
    ntree,
    rfMode: "buildClasses",
    forestWeights: { y: 2, kind: 1 },
  }),
  boostedNeighbors: knn(mixed, { method: "gbm", ntree }),
  randomForest: randomForest(mixed, { ntree }),
  mlRandomForest: randomForest("y + kind ~ a + b", { ntree: 3, engine: "ml-random-forest" }),
  gbm: gbm(mixed, { ntree }),
  lm: lm("y + z ~ a * soil + I(b^2)"),
  logit: logit("I(y + 9 * noise > 45) ~ a + soil"),
});
