// A study's figures in plain words, with no more digits than are known.
import type { AccuracyReport, ReportVariable } from "../accuracy/report";
import { intervalText, scoreText, shownMeasures } from "../accuracy/known-digits";
import { classMeasures } from "../accuracy/measures";
import { scoreInterval } from "../accuracy/score-interval";

/** `a, b and c`, or `a, b and 5 more`. */
export function inWords(names: readonly string[], most = Infinity): string {
  const shown = names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

/** A share never rounds to all or to none. */
export function percent(share: number): string {
  if (share > 0 && share < 0.005) return "under 1%";
  return share < 1 && share >= 0.995 ? "over 99%" : `${Math.round(100 * share)}%`;
}

export function accuracySentence(pairs: ReportVariable, { options }: AccuracyReport): string {
  const interval = scoreInterval(pairs, options.units);
  const { score, lower, upper } = interval;
  const { name, observed } = pairs;
  if (pairs.levels) {
    const commonest = Math.max(...classMeasures(pairs).observed);
    const range = Number.isNaN(lower) ? "unknown" : `${percent(lower)} to ${percent(upper)}`;
    return (
      `${name}: the map is right ${pairs.design ? "on" : "at"} ${percent(score)} of the ${pairs.design ? "area" : "plots"} (95% interval ${range}). ` +
      `Always naming the commonest class gets ${percent(commonest / observed.length)}.`
    );
  }
  if (Number.isNaN(score)) return `${name} is the same at every plot, so it has no R².`;
  const verdict = score < 0.005 ? "does no better than the plots' mean" : `explains ${percent(score)} of the variation`;
  const doubt = score >= 0.005 && lower <= 0 ? ", which may be chance" : "";
  return (
    `${name}: the map ${verdict}${doubt} (R² ${scoreText(score, interval)}, 95% interval ${intervalText(interval)}). ` +
    `A typical error is ${shownMeasures(pairs, interval).rmse} (RMSE).`
  );
}
