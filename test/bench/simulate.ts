import fs from "node:fs";
import path from "node:path";
import { Random } from "../../dsl/common/random";
import type { Bench } from "./bench";

/** Hidden factors behind correlated predictors, and the noise on top of them. */
const factorCount = 6;
const noise = 0.3;

/** Writes simulated rows as float64, one column after another. Files of one width are drawn from one population. */
export function simulateTable(
  bench: Bench,
  name: "training" | "queries",
  rows: number,
  predictors: number,
  correlated = true,
): string {
  const population = new Random(predictors);
  const loadings = Array.from({ length: predictors }, () =>
    Array.from({ length: factorCount }, () => population.normal()),
  );
  const random = new Random(predictors, name === "training" ? 1 : 2);
  const values = new Float64Array(rows * predictors);
  for (let row = 0; row < rows; row++) {
    const factors = Array.from({ length: factorCount }, () => (correlated ? random.normal() : 0));
    loadings.forEach((weights, j) => {
      values[j * rows + row] = weights.reduce((sum, weight, i) => sum + weight * factors[i], noise * random.normal());
    });
  }
  const file = path.join(bench.folder, `${name}.f64`);
  fs.writeFileSync(file, values);
  return file;
}
