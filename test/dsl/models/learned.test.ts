import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { AbortError, knn } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";
import { SoftError } from "../../../dsl/neighbors/learned/soft-error";
import { mean } from "../../../dsl/numeric/statistics";
import { assertClose, holds } from "../../support/checks";

const names = range(8).map((j) => `p${j}`);
const learned = (left, options = {}) => knn(`${left} ~ ${names.join(" + ")}`, { method: "learned", k: 5, ...options });
const weightsOf = (model) => {
  const { predictors, values } = model.importance();
  return names.map((name) => values[predictors.indexOf(name)]);
};
const EQUAL = names.map(() => 1);

/** Simulated plots: `h` depends on p0 and p1, `kind` on p2, and `noise` on nothing. */
function simulated(count, seed = 1) {
  const random = new Random(seed);
  return range(count).map((plot) => {
    const p = names.map(() => random.normal());
    const [h, kind] = [
      p[0] + Math.abs(2 * p[1]) + random.normal() / 3,
      p[2] < -0.5 ? "fir" : p[2] < 0.5 ? "oak" : "ash",
    ];
    return { ...Object.fromEntries(names.map((name, j) => [name, p[j]])), plot, h, kind, noise: random.normal() };
  });
}
const plots = simulated(150);

describe("the error of a softmax-weighted mean", () => {
  it("equals its definition, and its gradient equals finite differences", () =>
    holds(
      fc.property(fc.nat(), (seed) => {
        const random = new Random(seed);
        const draw = (count) => Float64Array.from(range(count), () => random.normal());
        const [z, logs, numbers] = [range(3).map(() => draw(12)), draw(3), draw(12)];
        const codes = Float64Array.from(random.shuffle(range(12)), (row) => Math.min(2, row >> 1));
        const error = new SoftError(z, [{ values: numbers }, { values: codes, levels: ["a", "b", "c"] }], 11);
        const others = Int32Array.from(range(1 + random.below(11)), (i) => i + 1);
        const at = (values, gradient = new Float64Array(3)) => error.softmax(0, others, values.map(Math.exp), gradient);

        const weights = [...others].map((row) =>
          Math.exp(-z.reduce((sum, column, j) => sum + Math.exp(logs[j]) * (column[0] - column[row]) ** 2, 0)),
        );
        const missed = (y) => (y[0] - mean(weights.map((weight, i) => weight * y[others[i]])) / mean(weights)) ** 2;
        const spread = (y) => mean(y.map((value) => (value - mean(y)) ** 2));
        const flags = range(3).map((level) => codes.map((code) => Number(code === level)));
        const wanted =
          (missed(numbers) / ((spread(numbers) * 12) / 11) + mean(flags.map(missed)) / mean(flags.map(spread))) / 2;
        const gradient = new Float64Array(3);
        assertClose(at(logs, gradient), wanted, 1e-9);
        gradient.forEach((slope, j) => {
          const [up, down] = [1e-5, -1e-5].map((step) => at(logs.map((log, i) => (i === j ? log + step : log))));
          assert.ok(Math.abs(slope - (up - down) / 2e-5) < 1e-6, `${slope}, ${(up - down) / 2e-5}`);
        });
      }),
    ));
});

describe("a learned space", () => {
  const model = learned("h").fit(plots);

  it("weighs the predictors that matter, to numbers, classes or both", () => {
    for (const [left, wanted] of [
      ["h", [0, 1]],
      ["kind", [2]],
      ["h + kind + noise", [0, 1, 2]],
    ]) {
      const weights = weightsOf(learned(left).fit(plots));
      assert.deepEqual(
        range(8).filter((j) => weights[j] > 0.7),
        wanted,
        `${left}: ${weights}`,
      );
      assertClose(mean(weights.map((weight) => weight ** 2)), 1);
    }
    assert.ok(model.accuracy().score > learned("h", { method: "euclidean" }).fit(plots).accuracy().score + 0.2);
  });

  it("measures distance by its importance", () => {
    const { ids, distances } = model.neighbors();
    const gaps = weightsOf(model).map(
      (weight, j) => (weight * (plots[0][names[j]] - plots[ids[0][0]][names[j]])) / model.data[names[j]].std(),
    );
    assertClose(distances[0][0], Math.hypot(...gaps), 1e-9);
  });

  it("depends on its seed, and not on k or threads", () => {
    assert.deepEqual(learned("h", { k: 1, threads: 3 }).fit(plots).fitted.space, model.fitted.space);
    assert.notDeepEqual(learned("h", { seed: 2 }).fit(plots).fitted.space, model.fitted.space);
  });

  it("is euclidean, and says so, on noise, on few plots and on one predictor", () => {
    for (const seed of range(5)) assert.deepEqual(weightsOf(learned("noise").fit(simulated(100, seed))), EQUAL);
    const few = plots.slice(0, 8);
    assert.deepEqual(learned("h").fit(few).fitted.space, learned("h", { method: "euclidean" }).fit(few).fitted.space);
    assert.match(learned("h").fit(few).summary(), /equal, as held-out plots showed no gain/);
    assert.deepEqual(knn("h ~ p0").method("learned").fit(plots).importance().values, [1]);
  });

  // Between visits p0 to p2 stay as they were, so that weighing them alone would find each plot's other visit.
  const random = new Random(9);
  const revisited = (change, extra) =>
    plots.flatMap((plot) =>
      range(3).map(() => ({
        ...plot,
        ...Object.fromEntries(names.slice(3).map((name) => [name, plot[name] + change * random.normal()])),
        plot: undefined,
        ...extra(plot),
      })),
    );
  for (const [name, table] of [
    ["copies", revisited(0, () => ({}))],
    ["near copies", revisited(0.05, () => ({}))],
    ["visits to one place", revisited(2, ({ plot }) => ({ x: 100 * plot, y: 0 }))],
    ["visits with one name", revisited(0.7, ({ plot }) => ({ plot }))],
  ])
    it(`is not fooled by ${name}`, () => {
      assert.deepEqual(weightsOf(learned("noise").fit(table, { check: false })), EQUAL);
      const weights = weightsOf(learned("h").fit(table, { check: false }));
      assert.ok(weights[2] < 0.7 && weights[0] > 1, String(weights));
    });

  it("reports progress, and stops when told", () => {
    const controller = new AbortController();
    const onProgress = ({ task, fraction }) => task === "Learning weights" && fraction > 0.1 && controller.abort();
    assert.throws(() => learned("h").fit(plots, { signal: controller.signal, onProgress }), AbortError);
  });

  it("needs a response that varies", () =>
    assert.throws(() => learned("h").fit(plots.map((plot) => ({ ...plot, h: 1 }))), /all are constant/));
});
