import type { Block } from "../common/description";
import { formatNumber } from "../common/description-text";
import { listOf } from "../common/wording";
import { normalTwoSided, tTwoSided } from "../numeric/distributions";
import type { RegressionFit } from "../numeric/regression";
import { figureBlock, notes, type Figures } from "./figures";

export type Coefficient = { estimate: number; stdError: number; statistic: number; pValue: number };

/** Wald tests: t for a linear fit, z for a logistic one. */
export function coefficientTests(fit: RegressionFit): Coefficient[] {
  return Array.from(fit.coefficients, (estimate, term) => {
    const stdError = Math.sqrt(fit.covariance[term * (fit.coefficients.length + 1)]);
    const statistic = estimate / stdError;
    const pValue = fit.kind === "linear" ? tTwoSided(statistic, fit.residualDf) : normalTwoSided(statistic);
    return { estimate, stdError, statistic, pValue };
  });
}

export function coefficientFigures(names: readonly string[], rows: readonly Coefficient[]): Figures {
  return { corner: "term", index: names, columns: ["estimate", "stdError", "statistic", "pValue"], rows };
}

/** A fit's summary: its coefficients, how well it fits, and any reason to doubt it. */
export function coefficientBlocks(names: readonly string[], fit: RegressionFit): Block[] {
  const table = figureBlock(coefficientFigures(names, coefficientTests(fit)), "Coefficients");
  const on = (value: number, df: number | string): string => `${formatNumber(value)} on ${df} degrees of freedom`;
  const facts: [string, string | number][] =
    fit.kind === "linear"
      ? [
          ["Residual standard error", on(fit.sigma, fit.residualDf)],
          ["R²", fit.rSquared],
          ["Adjusted R²", fit.adjustedRSquared],
          ["F", on(fit.fStatistic, `${fit.modelDf} and ${fit.residualDf}`)],
          ["p-value", fit.pValue],
        ]
      : [
          ["Null deviance", on(fit.nullDeviance, fit.nullDf)],
          ["Residual deviance", on(fit.deviance, fit.residualDf)],
        ];
  return [table, { kind: "facts", facts: [...facts, ["AIC", fit.aic]] }, ...notes(...fitDoubts(names, fit))];
}

/** Sentences on aliased terms, separation and failure to converge; none for a sound fit. */
export function fitDoubts(names: readonly string[], fit: RegressionFit): string[] {
  const aliased = names.filter((_, term) => Number.isNaN(fit.coefficients[term]));
  const doubts = aliased.length ? [`No estimate for ${listOf(aliased)}: collinear with earlier terms.`] : [];
  if (fit.kind === "logistic" && fit.separated)
    doubts.push("The classes are perfectly separated in some rows, so coefficients and p-values are unreliable.");
  else if (fit.kind === "logistic" && !fit.converged) doubts.push("The fit did not converge in 25 steps.");
  return doubts;
}
