import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { estimateZones } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";
import { assertClose, holds, withWarnings } from "../../support/checks";
import { column } from "../../support/frames";

/** Simulated zones with so many plots each, whose means differ from the map's. */
function tablesOf(counts, seed = 1) {
  const random = new Random(seed);
  const zones = counts.map((_, zone) => ({
    zone: `z${zone}`,
    mapMean: 90 + 20 * random.next(),
    pixels: 400,
    hectares: 36,
  }));
  const plots = zones.flatMap(({ zone, mapMean }, at) => {
    const effect = 8 * random.normal();
    return range(counts[at]).map(() => {
      const predicted = mapMean + 15 * random.normal();
      return { zone, predicted, observed: predicted + effect + 5 * random.normal() };
    });
  });
  return { plots, zones };
}

const figures = (result, ...names) => names.map((name) => column(result.table, name));
const oneZone = [{ zone: "a", mapMean: 10, pixels: 100, hectares: 9 }];

describe("estimateZones from two tables", () => {
  const plots = {
    zone: ["a", "a", "a", "a"],
    observed: [12, 9, 14, 13],
    predicted: [11, 10, 10, 9],
    tract: [1, 1, 1, 2],
  };

  it("gives the direct and difference estimates, with t intervals and totals", () => {
    const first = (options, ...names) => figures(estimateZones({ plots, zones: oneZone }, options), ...names).flat();
    assertClose(first({ estimator: "direct" }, "estimate", "stdError"), [12, Math.sqrt(14 / 12)]);
    const error = Math.sqrt(18 / 12);
    const wanted = [12, error, 12 - 3.182446305 * error, 12 + 3.182446305 * error, 108, 9 * error];
    assertClose(first({}, "estimate", "stdError", "lower", "upper", "total", "totalStdError"), wanted, 1e-8);
    assertClose(first({ per: "acre" }, "hectares", "total"), [9, 108 * 2.471053815], 1e-8);
    assertClose(first({ level: 0.5 }, "upper"), [12 + 0.764892328 * error], 1e-8);
    // The clusters' errors sum to 4 and 4, where 6 and 2 are expected.
    assertClose(first({ estimator: "difference", groups: "tract" }, "n", "stdError", "lower"), [4, 1, 0]);
  });

  it("counts the visits to one place as one plot", () => {
    const visited = { ...plots, x: [0, 0, 50, 90], y: [0, 0, 0, 0] };
    const merged = { zone: ["a", "a", "a"], observed: [10.5, 14, 13], predicted: [10.5, 10, 9] };
    const [twice, once] = [visited, merged].map((each) => estimateZones({ plots: each, zones: oneZone }).table.values);
    assert.deepEqual(twice, once);
    assert.deepEqual(figures(estimateZones({ plots: visited, zones: oneZone }, { groups: false }), "n"), [[4]]);
  });

  it("chooses by the count of plots, or of clusters", () => {
    const tables = tablesOf([10, 9, 2, 0, 12]);
    assert.deepEqual(figures(estimateZones(tables), "estimator"), [
      ["difference", "eblup", "eblup", "eblup", "difference"],
    ]);
    const groups = tables.plots.map(({ zone }, row) => `${zone} ${row >> 1}`);
    assert.deepEqual(new Set(figures(estimateZones(tables, { groups }), "estimator")[0]), new Set(["eblup"]));
  });

  it("gains nothing from copies of a plot that share its cluster", () => {
    const { plots: lone, zones } = tablesOf([4, 3, 5, 0, 2, 6]);
    const copies = lone.flatMap((plot, tract) => range(5).map(() => ({ ...plot, tract })));
    const names = ["estimate", "stdError", "lower"];
    const clustered = estimateZones({ plots: copies, zones }, { groups: "tract" });
    assertClose(figures(clustered, ...names), figures(estimateZones({ plots: lone, zones }), ...names), 1e-5);
  });

  it("is not sure of a zone merely because a few plots show no variance between zones", () => {
    const errors = [-5, 5, -5, 5, -5, 5];
    const flat = {
      zone: [1, 1, 2, 2, 3, 3],
      predicted: errors.map(() => 50),
      observed: errors.map((error) => 50 + error),
    };
    const zones = { zone: [1, 2, 3, 4], mapMean: [50, 50, 50, 60], pixels: [1e4, 1e4, 1e4, 1e4] };
    const [estimates, stdErrors] = figures(estimateZones({ plots: flat, zones }), "estimate", "stdError");
    assertClose(estimates, zones.mapMean);
    // The error of the mean of all six is 2.2.
    assert.ok(stdErrors[3] > 4, `${stdErrors[3]}`);
  });

  it("follows a change of units, and the order of the plots does not matter", () => {
    const counts = fc.array(fc.integer({ min: 0, max: 12 }), { minLength: 2, maxLength: 8 });
    const property = fc.property(counts, fc.integer(), fc.constantFrom(1e-4, 1e5), (some, seed, scale) => {
      const { plots, zones } = tablesOf([3, 4, ...some], seed);
      const scaled = {
        plots: plots
          .map((plot) => ({ ...plot, observed: scale * plot.observed, predicted: scale * plot.predicted }))
          .reverse(),
        zones: zones.map((zone) => ({ ...zone, mapMean: scale * zone.mapMean })),
      };
      const [before, after] = [{ plots, zones }, scaled].map((each) =>
        figures(estimateZones(each), "estimate", "stdError").flat(),
      );
      assertClose(
        after.map((value) => value / scale),
        before,
        1e-5,
      );
    });
    holds(property, 25);
  });

  it("keeps an amount from going below 0, unless the plots do", () => {
    const low = { zone: ["a", "a", "a"], observed: [0, 0, 1], predicted: [12, 9, 14] };
    const [[estimate], [lower], [upper]] = figures(
      estimateZones({ plots: low, zones: oneZone }),
      "estimate",
      "lower",
      "upper",
    );
    assert.ok(estimate === 0 && lower === 0 && upper > 4);
    const signed = estimateZones({ plots: { ...low, observed: [0, 0, -1] }, zones: oneZone });
    assertClose(figures(signed, "estimate"), [[-2]]);
  });

  it("gives the map's mean with no error, and says why, where plots are too few", async () => {
    for (const [counts, message] of [
      [[1, 1, 0], /at least two zones with two or more plots/],
      [[0, 0], /no plot lies in any zone/],
    ]) {
      const tables = tablesOf(counts);
      const plots = tables.plots.length ? tables.plots : { zone: [null], observed: [1], predicted: [1] };
      const { result, warnings } = await withWarnings(() => estimateZones({ ...tables, plots }));
      const [means, estimates, errors, estimators] = figures(result, "mapMean", "estimate", "stdError", "estimator");
      assert.deepEqual(estimates, means);
      assert.ok(errors.every(Number.isNaN) && estimators.every((name) => name === "map"));
      assert.equal(warnings.length, 1);
      assert.match(warnings[0], message);
      assert.match(result.summary(), /Too few plots for a standard error/);
    }
  });

  it("warns of plots that are no fair sample, or that name no zone", async () => {
    const { plots, zones } = tablesOf([30, 30]);
    assert.deepEqual((await withWarnings(() => estimateZones({ plots, zones }))).warnings, []);
    const halved = zones.map((zone) => ({ ...zone, mapMean: zone.mapMean / 2 }));
    assert.match(
      (await withWarnings(() => estimateZones({ plots, zones: halved }))).warnings[0],
      /not a representative sample/,
    );
    assert.match(
      (await withWarnings(() => estimateZones({ plots, zones: [zones[0]] }))).warnings[0],
      /30 plots in "z1"/,
    );
  });

  it("refuses bad tables", () => {
    assert.throws(() => estimateZones({ plots, zones: [...oneZone, ...oneZone] }), /zones repeats "a"/);
    assert.throws(() => estimateZones({ plots, zones: [{ zone: "a", mean: 1 }] }), /lacks "mapMean", "pixels"/);
    assert.throws(() => estimateZones({ plots, zones: [{ ...oneZone[0], pixels: -1 }] }), /"pixels" is -1/);
    assert.throws(
      () => estimateZones({ plots: { ...plots, observed: plots.zone }, zones: oneZone }),
      /must hold numbers/,
    );
    assert.throws(() => estimateZones({ zones: [] }), /a fitted model.*or \{ plots, zones \}/);
    assert.throws(() => estimateZones({ plots, zones: oneZone }, { per: "acres" }), /Did you mean "acre"/);
    assert.throws(() => estimateZones({ plots, zones: oneZone }).weights, /knn model and a raster/);
  });
});

describe("zones that hold one plot at most", () => {
  const counts = [...Array(40).fill(1), ...Array(20).fill(0)];

  it("get the line's prediction interval, and are told that it is a bound", async () => {
    const { plots, zones } = tablesOf(counts);
    const { result, warnings } = await withWarnings(() => estimateZones({ plots, zones }));
    const total = (term) => plots.reduce((soFar, plot) => soFar + term(plot), 0);
    const [x, y] = [total((plot) => plot.predicted) / 40, total((plot) => plot.observed) / 40];
    const xx = total(({ predicted }) => (predicted - x) ** 2);
    const slope = total(({ predicted, observed }) => (predicted - x) * (observed - y)) / xx;
    const scatter = total(({ predicted, observed }) => (observed - y - slope * (predicted - x)) ** 2) / 38;
    const [estimates, errors] = figures(result, "estimate", "stdError");
    zones.forEach(({ mapMean }, zone) => {
      assertClose(estimates[zone], y + slope * (mapMean - x));
      assertClose(errors[zone], Math.sqrt(scatter * (1 + 1 / 40 + (mapMean - x) ** 2 / xx)));
    });
    assert.deepEqual(warnings, []);
    assert.match(result.summary(), /Hardly any zone holds two plots, so the EBLUP's standard errors are upper bounds/);
  });

  it("are told nothing of the kind once two hold several", async () => {
    assert.doesNotMatch((await estimateZones(tablesOf([2, 2, ...counts]))).summary(), /upper bounds/);
  });
});
