import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Random } from "../../../dsl/common/random";
import { sum, sumOfSquares } from "../../../dsl/numeric/statistics";
import { kMeans, kMeansFrom } from "../../../dsl/sampling/k-means";
import { assertClose, holds } from "../../support/checks";

function cloudOf(count, dimensions, seed) {
  const random = new Random(seed);
  return {
    count,
    dimensions,
    values: Float64Array.from({ length: count * dimensions }, () => -Math.log(1 - random.next())),
  };
}

function plainSumOfSquares({ values, dimensions }, cluster, k) {
  const axisOf = (own, axis) =>
    values.filter((_, at) => at % dimensions === axis && cluster[Math.floor(at / dimensions)] === own);
  return sum(Array.from({ length: k * dimensions }, (_, at) => sumOfSquares(axisOf(at % k, Math.floor(at / k)))));
}

test("after Hartigan-Wong, no cluster is empty and no single move lowers the sum of squares", () => {
  holds(
    fc.property(
      fc.integer({ min: 6, max: 30 }),
      fc.integer({ min: 1, max: 3 }),
      fc.integer({ min: 1, max: 6 }),
      fc.nat(),
      (count, dimensions, k, seed) => {
        const cloud = cloudOf(count, dimensions, seed);
        const fit = kMeansFrom(cloud, cloud.values.slice(0, k * dimensions), "Hartigan-Wong");
        const least = plainSumOfSquares(cloud, fit.cluster, k);
        assertClose(sum(fit.withinSS), least);
        assert.ok(fit.converged && fit.sizes.every(Boolean));
        for (let point = 0; point < count; point++)
          for (let other = 0; other < k; other++)
            assert.ok(plainSumOfSquares(cloud, fit.cluster.with(point, other), k) > least - 1e-9);
      },
    ),
    50,
  );
});

test("both algorithms end where R's kmeans does from the same start", () => {
  const cloud = cloudOf(500, 3, 1);
  // kmeans(x, x[1:7, ], 100, algorithm = …)$withinss
  const fromR = {
    "Hartigan-Wong": [
      74.1003353124, 143.819516986, 105.99253468, 20.7248538089, 50.3278018844, 69.9471204234, 4.544907996,
    ],
    Lloyd: [74.1003353124, 145.548081218, 107.056201084, 25.6778564082, 50.5474170409, 67.9635630874, 0],
  };
  for (const algorithm of ["Hartigan-Wong", "Lloyd"] as const)
    assertClose(kMeansFrom(cloud, cloud.values.slice(0, 21), algorithm).withinSS, fromR[algorithm]);
});

test("more starts never do worse, and here do better", () => {
  const cloud = cloudOf(200, 2, 3);
  const fits = [1, 3, 25].map((nStarts) => sum(kMeans(cloud, 9, { algorithm: "Lloyd", nStarts, seed: 1 }).withinSS));
  assert.ok(fits[0] >= fits[1] && fits[1] >= fits[2] && fits[0] > fits[2]);
});
