import { Random } from "../../../dsl/common/random";

/** A simulated model matrix, intercept first, with a numeric and a 0 or 1 response. */
export function regressionSample(seed, n, p) {
  const random = new Random(seed);
  const draw = (each) => Float64Array.from({ length: n }, (_, row) => each(row));
  const x = [draw(() => 1), ...Array.from({ length: p }, (_, j) => draw(() => 10 ** j * (j + random.normal())))];
  const y = draw((row) => x[1][row] + random.normal());
  return { x, y, classes: y.map((value) => Number(value + random.normal() > 0)) };
}
