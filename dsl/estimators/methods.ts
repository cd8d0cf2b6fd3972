import { gnnSpace } from "../neighbors/spaces/gnn";
import { gowerSpace } from "../neighbors/spaces/gower";
import { learnedSpace, learnedWeights } from "../neighbors/spaces/learned";
import { euclideanSpace, rawSpace } from "../neighbors/spaces/linear";
import { mahalanobisSpace } from "../neighbors/spaces/mahalanobis";
import { msn2Space, msnSpace } from "../neighbors/spaces/msn";
import { boostedSpace, forestSpace } from "../trees/leaves/leaf-space";
import { boostingSettings } from "./boosted-estimator";
import { forestSettings, TREES_PER_RESPONSE } from "./forest-estimator";
import { type Method, methodOf, type NeighborOptions } from "./knn-options";
import type { MethodKind } from "./method-kind";
import { abundances, emptyRows, perResponse, shapingResponses, varyingResponses, varyingTargets } from "./shaping";
import { treePredictors, treeTarget } from "./training-data";

const unshaped = { space: "linear", takesCategories: false, responses: "unused" } as const;
/** These are cheap to fit, so they lose fewer rows to each fold than trees do. */
const shaped = { space: "linear", takesCategories: false, responses: "needed", refitFolds: 20 } as const;

const mahalanobis: MethodKind = { ...unshaped, distance: "Mahalanobis distance", fit: ({ x }) => mahalanobisSpace(x) };

/** A method is a space, and nothing else. */
export const methods: Readonly<Record<Method, MethodKind>> = {
  raw: {
    ...unshaped,
    distance: "Euclidean distance in the predictors' own units",
    fit: ({ x }) => ({ space: rawSpace(x.length) }),
  },
  euclidean: {
    ...unshaped,
    distance: "Euclidean distance in the standardised predictors",
    fit: ({ x }) => ({ space: euclideanSpace(x) }),
  },
  mahalanobis,
  // Independent components are a rotation of the whitened predictors, and a rotation changes no distance.
  ica: { ...mahalanobis, aliasOf: "mahalanobis" },
  msn: {
    ...shaped,
    distance: "the most similar neighbour distance",
    cites: ["Moeur and Stage 1995"],
    fit: (data, options) => msnSpace(data.x, varyingResponses(data, options), options),
  },
  msn2: {
    ...shaped,
    distance: "the most similar neighbour distance with variance weighting",
    cites: ["Moeur and Stage 1995", "Crookston and Finley 2008"],
    fit: (data, options) => msn2Space(data.x, varyingResponses(data, options), options),
  },
  gnn: {
    ...shaped,
    distance: "the gradient nearest neighbour distance",
    cites: ["Ohmann and Gregory 2002"],
    fit: (data, options) => gnnSpace(data.x, abundances(data, options), options),
    unusable: (options) =>
      options.emptyRows === "drop"
        ? { reason: "the responses sum to 0", rows: (data) => emptyRows(data, options) }
        : undefined,
  },
  learned: {
    ...shaped,
    distance:
      "Euclidean distance in standardised predictors with weights that were fitted to the responses, a form of metric learning",
    cites: ["Weinberger and Tesauro 2007"],
    refitFolds: 5,
    refitCost: 10,
    fit: (data, options) => ({
      space: learnedSpace(data.x, varyingTargets(data, options), { ...options, plots: options.plots?.() }),
    }),
    weights: learnedWeights,
  },
  gower: {
    distance: "Gower's distance",
    cites: ["Gower 1971"],
    space: "gower",
    takesCategories: true,
    responses: "unused",
    fit: (data) => ({ space: gowerSpace(data.x, treePredictors(data).levelCounts) }),
  },
  randomForest: {
    distance: "the number of terminal nodes that they share in random forests",
    cites: ["Breiman 2001", "Crookston and Finley 2008"],
    space: "leaves",
    trees: "forest",
    takesCategories: true,
    responses: "optional",
    fit(data, options) {
      const shaping = shapingResponses(data.responses, options);
      const rfMode = options.rfMode || "regression";
      const settings = { ...forestSettings(data, options), ...perResponse(data, shaping, options), rfMode };
      return { space: forestSpace(treePredictors(data), shaping.map(treeTarget), settings) };
    },
  },
  gbm: {
    distance: "the number of terminal nodes that they share in boosted trees",
    cites: ["Friedman 2001"],
    space: "leaves",
    trees: "boosted",
    takesCategories: true,
    responses: "needed",
    fit(data, options) {
      const shaping = shapingResponses(data.responses, options);
      const settings = {
        ...boostingSettings({ ntree: TREES_PER_RESPONSE, ...options }),
        ...perResponse(data, shaping, options),
      };
      return { space: boostedSpace(treePredictors(data), shaping.map(treeTarget), settings) };
    },
  },
};

/** Every name that `method` takes. */
export const METHOD_NAMES = Object.keys(methods) as Method[];

/** Each method once, without the aliases. */
export const METHODS = METHOD_NAMES.filter((name) => !methods[name].aliasOf);

export function kindOf(options: NeighborOptions): MethodKind {
  return methods[methodOf(options)];
}
