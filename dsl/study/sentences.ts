// A study's figures in plain words, with no more digits than are known.
import type { AccuracyReport, ReportVariable } from "../accuracy/report";
import { intervalText, scoreText, shownMeasures } from "../accuracy/known-digits";
import { classMeasures } from "../accuracy/measures";
import { scoreInterval } from "../accuracy/score-interval";
import { withSeparators } from "../common/description-text";
import { unitAfter } from "../common/units";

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

export const areaText = (area: number): string =>
  Number.isNaN(area) ? "unknown" : area.toLocaleString("en", { maximumFractionDigits: area < 10 ? 1 : 0 });

/** With `isBrief`, it leaves R² and the intervals to a table. */
export function accuracySentence(pairs: ReportVariable, { options }: AccuracyReport, isBrief = false): string {
  const interval = scoreInterval(pairs, options.units);
  const { score, lower, upper } = interval;
  const { name } = pairs;
  const details = (text: string): string => (isBrief ? "" : ` (${text})`);
  if (pairs.levels) {
    const range = Number.isNaN(lower) ? "unknown" : `${percent(lower)} to ${percent(upper)}`;
    return (
      `${name}: the map is right ${pairs.design ? "on" : "at"} ${percent(score)} of the ${pairs.design ? "area" : "plots"}${details(`95% interval ${range}`)}. ` +
      `Always guessing the commonest class gets ${percent(commonestShare(pairs))}.`
    );
  }
  if (Number.isNaN(score)) return `${name} is the same at every plot, so it has no R².`;
  const verdict = score < 0.005 ? "does no better than the plots' mean" : `explains ${percent(score)} of the variation`;
  const doubt = score >= 0.005 && lower <= 0 ? ", which may be due to chance" : "";
  return (
    `${name}: the map ${verdict}${doubt}${details(`R² ${scoreText(score, interval)}, 95% interval ${intervalText(interval)}`)}. ` +
    `A typical error is ${withSeparators(shownMeasures(pairs, interval).rmse)}${unitAfter(pairs.unit)} (RMSE).`
  );
}

/** The share correct of a map that has the commonest class everywhere. */
export const commonestShare = (pairs: ReportVariable): number =>
  Math.max(...classMeasures(pairs).observed) / pairs.observed.length;
