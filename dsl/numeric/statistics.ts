// None of these skips NaN: callers choose their rows first.

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** A second pass removes the first one's rounding, so the mean of equal values is that value. */
export function mean(values: ArrayLike<number>): number {
  const rough = sum(values) / values.length;
  if (!Number.isFinite(rough)) return rough;
  let excess = 0;
  for (let i = 0; i < values.length; i++) excess += values[i] - rough;
  return rough + excess / values.length;
}

/** The sum of squared deviations from the mean. */
export function sumOfSquares(values: ArrayLike<number>): number {
  const center = mean(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += (values[i] - center) ** 2;
  return total;
}

/** Over n − 1; `NaN` for fewer than two values. */
export function variance(values: ArrayLike<number>): number {
  return values.length < 2 ? NaN : sumOfSquares(values) / (values.length - 1);
}

export function standardDeviation(values: ArrayLike<number>): number {
  return Math.sqrt(variance(values));
}

/** R's default quantiles (type 7), from one sort. */
export function quantiles(values: ArrayLike<number>, probabilities: readonly number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  if (!sorted.length || Number.isNaN(sorted[sorted.length - 1])) return probabilities.map(() => NaN);
  return probabilities.map((probability) => {
    const position = (sorted.length - 1) * probability;
    const [low, high] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
    const share = position - Math.floor(position);
    return low === high ? low : (1 - share) * low + share * high;
  });
}

export function quantile(values: ArrayLike<number>, probability: number): number {
  return quantiles(values, [probability])[0];
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}
