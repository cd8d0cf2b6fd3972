import { type Bin, binMeasures } from "./bins";
import { classMeasures, numberMeasures, pairCount } from "./measures";
import type { Pairs } from "./pairs";
import type { ScoreInterval } from "./score-interval";

/** A figure down to the first digit of its `doubt`, but to no fewer than `least` decimals. */
export function knownDigits(value: number, doubt: number, least = 0): string {
  if (!Number.isFinite(value)) return String(value);
  const decimals = Math.max(least, doubt > 0 && doubt < Infinity ? -Math.floor(Math.log10(doubt)) : 0);
  if (decimals > 8 || Math.abs(value) >= 1e15) return value.toExponential(1);
  return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
}

/** A score, or any figure that is known as well as it is: to two decimals, or up to four if its interval is narrow. */
export function scoreText(value: number, { lower, upper }: Partial<ScoreInterval> = {}): string {
  return knownDigits(value, upper! > lower! ? Math.max(1e-4, (upper! - lower!) / 2) : 0, 2);
}

export function intervalText(interval: ScoreInterval): string {
  const { lower, upper } = interval;
  if (Number.isNaN(lower)) return "unknown";
  return `${lower < -10 ? "below -10" : scoreText(lower, interval)} to ${scoreText(upper, interval)}`;
}

/** A range's figures as a report prints them. */
export function shownBin(bin: Bin): Record<string, string> {
  const { n, ...figures } = binMeasures(bin);
  const doubt = figures.rmse * Math.min(0.1, 1 / Math.sqrt(n));
  const shown = Object.entries(figures).map(([name, value]) => [name, n ? knownDigits(value, doubt) : ""]);
  return { ...Object.fromEntries(shown), n: String(n) };
}

/** A variable's figures as a report prints them. */
export function shownMeasures(pairs: Pairs, interval: ScoreInterval): Record<string, string> {
  const common = { "95% interval": intervalText(interval), n: String(pairCount(pairs)) };
  if (pairs.levels) {
    const { overall, kappa } = classMeasures(pairs);
    return { ...common, overall: scoreText(overall, interval), kappa: scoreText(kappa, interval) };
  }
  const { r2, rmse, mae, bias, slope, rmsePercent, biasPercent, n } = numberMeasures(pairs);
  // The standard error of the bias, and near enough that of the RMSE.
  const doubt = Math.min(0.1, 1 / Math.sqrt(n));
  return {
    ...common,
    r2: scoreText(r2, interval),
    rmse: knownDigits(rmse, doubt * rmse),
    mae: knownDigits(mae, doubt * rmse),
    bias: knownDigits(bias, doubt * rmse),
    slope: scoreText(slope),
    rmsePercent: knownDigits(rmsePercent, doubt * Math.abs(rmsePercent)),
    biasPercent: knownDigits(biasPercent, doubt * Math.abs(rmsePercent)),
  };
}
