import { OptionError } from "../common/errors";
import { checkOptions, is, type Rules } from "../common/options";
import { type DesignOptions, designRules } from "../design/options";
import type { FoldOptions, Folds } from "../holdout/fold-plan";
import { independenceRules } from "../holdout/holdout";

/** How the plots were sampled. Weights change the scores, not the fits. */
export interface SampledOptions extends DesignOptions {
  /** The cluster in which each plot was drawn, as for `folds`: each stays in one fold, and counts as one draw. Default: none. */
  groups?: FoldOptions["groups"];
}

export const sampledRules: Rules<SampledOptions> = { ...designRules, groups: independenceRules.groups };

/** The folds with the design's `groups`, and the design with any of its options that were given among the folds'. */
export function foldsAndDesign(
  caller: string,
  given: Folds | undefined,
  { groups, ...options }: SampledOptions,
): { folds?: Folds; design: DesignOptions } {
  if (is.object.test(given) && given!.constructor?.name === "Object") {
    const all = given as FoldOptions & DesignOptions;
    const {
      strata = options.strata,
      strataAreas = options.strataAreas,
      sampleWeights = options.sampleWeights,
      ...folds
    } = all;
    const design = { strata, strataAreas, sampleWeights };
    checkOptions(caller, design, designRules);
    if (groups !== undefined && folds.groups !== undefined && folds.groups !== groups)
      throw new OptionError(`${caller}: groups is given both by itself and in folds. Give it once.`);
    return { folds: groups === undefined ? folds : { ...folds, groups }, design };
  }
  if (groups === undefined) return { folds: given, design: options };
  if (given === undefined || typeof given === "number") return { folds: { kfold: given, groups }, design: options };
  throw new OptionError(
    `${caller}: lists of rows stay as given, so groups cannot shape them. Give groups to partition, or leave the lists out.`,
  );
}
