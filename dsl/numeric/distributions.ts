const special = (): typeof import("#special") => require("#special");

/** The chance that a standard normal lies further from 0 than `z`, on either side. */
export function normalTwoSided(z: number): number {
  return special().erfc(Math.abs(z) / Math.SQRT2);
}

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * special().erfcinv(2 * probability);
}

/** The chance that Student's t lies further from 0 than `t`, on either side. */
export function tTwoSided(t: number, df: number): number {
  return fUpperTail(t * t, 1, df);
}

export function tQuantile(probability: number, df: number): number {
  if (!(df > 0)) return NaN;
  const x = betaQuantile(2 * Math.min(probability, 1 - probability), df / 2, 0.5);
  return Math.sign(probability - 0.5) * Math.sqrt((df * (1 - x)) / x);
}

/** The chance that F on (`df1`, `df2`) exceeds `f`. */
export function fUpperTail(f: number, df1: number, df2: number): number {
  if (Number.isNaN(f) || !(df1 > 0 && df2 > 0)) return NaN;
  return f <= 0 ? 1 : special().betainc(df2 / (df2 + df1 * f), df2 / 2, df1 / 2, true, false);
}

export function betaQuantile(probability: number, a: number, b: number): number {
  return special().betaincinv(probability, a, b, false);
}
