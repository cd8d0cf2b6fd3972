// A map that someone else made, at simulated plots.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { accuracy, compare, createRaster, crossValidate, estimateZones, knn, lm, points, stack } from "../../../dsl";
import { Random } from "../../../dsl/common/random";
import { assertClose, holds, withWarnings } from "../../support/checks";
import { cell, column, GRID, stripOf } from "../../support/frames";

const random = new Random(3);
const heights = Array.from({ length: 80 }, () => 8 + 30 * random.next());
const mapped = heights.map((height) => 4 + 0.7 * height + 4 * (random.next() - 0.5));
const rows = heights.map((height, at) => ({
  x: 500015 + 30 * at,
  y: 6199985,
  height,
  red: height + 8 * random.next(),
  type: at % 4 ? "pine" : "oak",
}));
const plots = points(rows, { crs: GRID.crs });
const map = stripOf({ tall: mapped });
const variable = "height";
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const errors = mapped.map((value, at) => value - heights[at]);

async function warningsOf(work) {
  const { warnings } = await withWarnings(work);
  return warnings.join("\n");
}
const warningsFor = (values, options = {}) =>
  warningsOf(() => accuracy(plots, stripOf({ values }), { variable, ...options }));

test("Points, plain tables, longitudes and either order give one report, with no warning for a biased map", async () => {
  const degrees = plots.toCrs("EPSG:4326");
  const lonLat = heights.map((height, at) => ({ height, lon: degrees.x[at], lat: degrees.y[at] }));
  const said = await warningsOf(async () => {
    for (const given of [plots, rows, degrees, lonLat])
      assertClose((await accuracy(given, map, { variable })).bias, mean(errors), 1e-6);
    assertClose((await accuracy(map, plots, { variable })).mae, mean(errors.map(Math.abs)), 1e-6);
  });
  assert.equal(said, "");
});

test("plots that cannot test the map are counted by their reason", async () => {
  const given = [...rows, { ...rows[0], x: 0 }, { ...rows[0], x: 1 }, { ...rows[5], height: null }];
  const report = await accuracy(given, stripOf({ height: [NaN, ...mapped.slice(1)] }));
  assert.deepEqual(report.leftOut, { noCoordinates: 0, offMap: 2, noData: 1, noObservation: 1 });
  assert.match(report.summary(), /Left out 4 of 83 plots: 2 are off the map, 1 is on no data/);
  await assert.rejects(accuracy([{ x: 1, y: 2, height: 3 }], map, { variable }), /off the map.*crs/);
  await assert.rejects(accuracy([{ height: 3 }], map, { variable }), /no coordinates/);
  await assert.rejects(accuracy(plots, map), /which of the plots' columns.*"height"/);
  await assert.rejects(accuracy(plots, map, { variable, by: "tipe" }), /Did you mean "type"/);
  const two = stripOf({ a: heights, b: mapped });
  await assert.rejects(accuracy(plots, two, { variable }), /bands "a".*"b".*band/);
  assertClose((await accuracy(plots, two, { variable, band: "b" })).bias, mean(errors), 1e-6);
});

test("mae, slope, by, bins and residuals equal naive ones, with whole weights as repeats", () => {
  const row = fc.record({
    observed: fc.integer({ min: 0, max: 40 }),
    predicted: fc.integer({ min: 0, max: 40 }),
    g: fc.constantFrom("a", "b", null),
    w: fc.integer({ min: 1, max: 3 }),
  });
  holds(
    fc.property(fc.array(row, { minLength: 3 }), (table) => {
      const all = table.flatMap((each) => Array(each.w).fill(each));
      const biasOf = (keep) => mean(all.filter(keep).map((r) => r.predicted - r.observed));
      const centre = mean(all.map((r) => r.observed));
      const spread = mean(all.map((r) => (r.observed - centre) ** 2));
      fc.pre(spread > 0);
      const report = accuracy(table, { by: "g", bins: [10, 20, 30], sampleWeights: "w" });
      assertClose(report.mae, mean(all.map((r) => Math.abs(r.predicted - r.observed))));
      assertClose(report.slope + 100, mean(all.map((r) => (r.observed - centre) * r.predicted)) / spread + 100);
      column(report.table, "g").forEach((group, at) =>
        assertClose(column(report.table, "bias")[at] + 100, biasOf((r) => (r.g ?? "(missing)") === group) + 100),
      );
      const { bins } = report;
      assert.equal(
        column(bins, "n").reduce((a, b) => a + b),
        table.length,
      );
      const middle = biasOf((r) => r.observed >= 20 && r.observed <= 30);
      if (!Number.isNaN(middle)) assertClose(cell(bins, "20 to 30", "bias") + 100, middle + 100);
      assert.deepEqual(
        column(report.residuals, "residual"),
        table.map((r) => r.observed - r.predicted),
      );
    }),
    40,
  );
});

test("every kind of report has them, and plain numbers need one variable", async () => {
  const options = { by: "type", bins: 3 };
  const model = knn("height + type ~ red").fit(plots);
  for (const report of [
    model.accuracy(options),
    model.accuracy(plots, options),
    crossValidate(lm("height ~ red"), plots, 4, options),
    accuracy(plots, { height: mapped }, options),
    await accuracy(plots, map, { variable, ...options }),
  ]) {
    assert.equal(cell(report.table, "height.oak", "n"), 20);
    assert.equal(report.bins.index.length, 3);
    const { x, crs, data } = report.residualPoints;
    assert.deepEqual([crs, x], [GRID.crs, column(data, "id").map((id) => rows[id].x)]);
    assertClose(mean(column(data, "residual").map((value) => value ** 2)), report.rmse ** 2);
  }
  assert.throws(() => knn("height + x ~ red").fit(rows).accuracy().rmse, /report.of\("height"\).rmse/);
  assert.throws(() => accuracy(["a", "b"], ["a", "a"]).r2, /only classes.*overall/);
  const [census, listed] = [
    await accuracy(stripOf({ heights }), map, { bins: 4 }),
    accuracy(heights, mapped, { bins: 4 }),
  ];
  assertClose([census.mae, census.slope, census.bins.values], [listed.mae, listed.slope, listed.bins.values], 1e-5);
});

test("other units, fill values and class codes are warned of, and nothing else", async () => {
  const times = (ratio) => mapped.map((value) => value * ratio);
  for (const [ratio, scale] of [
    [100, 0.01],
    [10, 0.1],
    [3.281, 0.3048],
    [0.01, 100],
  ]) {
    assert.match(await warningsFor(times(ratio)), new RegExp(`other units.*scale: ${scale} `));
    assert.equal(await warningsFor(times(ratio), { scale }), "");
  }
  const whole = mapped.map(Math.round);
  for (const values of [
    whole,
    times(0.5),
    times(2),
    heights.map((h) => h + 50),
    heights.map((h) => Math.min(7, h / 2)),
  ])
    assert.equal(await warningsFor(values), "");
  for (const base of [mapped, whole])
    for (const codes of [[-9999], [255], [65535], [-1, -1], [0, 0, 0, 0, 0], [101, 101], [101, 102, 103]]) {
      const said = await warningsFor([...codes, ...base.slice(codes.length)]);
      assert.match(said, new RegExp(`^accuracy: the map has ${codes[0]}.*nodata: [^\\n]*$`));
    }
  assert.match(await warningsFor([-9999, ...mapped.slice(1)], { radius: 25 }), /has -9999 at 1 plot/);
  const filled = [{ ...rows[0], height: -9999 }, ...rows.slice(1)];
  assert.match(await warningsOf(() => accuracy(filled, map, { variable })), /column "height" has -9999/);
  const landCover = rows.map((_, at) => 10 * (1 + (at % 3)));
  assert.match(await warningsOf(() => accuracy(plots, stripOf({ landCover }), { variable })), /class codes/);
});

test("classes meet through the legend or labels, which merge before a circle's shares are compared", async () => {
  const codes = stripOf({ code: rows.map((_, at) => [20, 10, 11, 20][at % 4]) });
  const labels = { 10: "pine", 11: "pine", 20: "oak" };
  const legend = stripOf({
    kind: { values: rows.map(({ type }) => (type === "oak" ? 1 : 2)), levels: { 1: "oak", 2: "pine" } },
  });
  assert.equal((await accuracy(plots, codes, { variable: "type", labels })).overall, 0.75);
  assert.equal((await accuracy(plots, stack([map, legend]), { variable: "type" })).overall, 1);
  await assert.rejects(accuracy(plots, codes, { variable: "type" }), /none of those.*labels/);
  await assert.rejects(accuracy(plots, map, { variable: "type" }), /has measurements/);
  await assert.rejects(accuracy(plots, legend, { variable }), /holds classes/);
  assert.match(
    await warningsOf(() => accuracy(plots, codes, { variable: "type", labels: { 10: "pine", 20: "oak" } })),
    /has 11 at some plots/,
  );
  const block = createRaster({ ...GRID, width: 3, height: 3, bands: { code: [10, 10, 10, 20, 20, 20, 11, 11, 11] } });
  const plot = [{ x: 500045, y: 6199955, type: "pine", size: 44 }];
  assert.equal((await accuracy(plot, block, { variable: "type", labels, radius: "size" })).overall, 1);

  const both = await compare({ codes, legend }, plots, { variable: "type", labels: { codes: labels } });
  assert.deepEqual(column(both.table, "score"), [1, 0.75]);
  const { table } = await estimateZones(codes, plots, { variable: "type", labels });
  assertClose(
    [column(table, "mapMean"), column(table, "estimate")],
    [
      [0.5, 0.5],
      [0.25, 0.75],
    ],
  );
});

test("compare scores maps as they are and models held out, all on the same plots", async () => {
  const gappy = stripOf({ cm: heights.map((height, at) => (at < 5 ? NaN : 100 * height + 100)) });
  const ours = knn("height ~ red").fit(plots);
  const bare = points(
    rows.map(({ x, y, height }) => ({ x, y, height })),
    { crs: GRID.crs },
  );
  const result = await compare({ map, gappy, ours }, bare, { scale: { gappy: 0.01 } });
  assert.deepEqual([result.best === gappy, result.missing, column(result.table, "n")], [true, 5, [75, 75, 75]]);
  assert.match(result.summary(), /left out 5 of 80. For "gappy", 5 are on no data/);
  assertClose(cell(result.table, "map", "score"), accuracy(heights.slice(5), mapped.slice(5)).r2, 1e-6);
  const held = crossValidate(ours.specification, plots).preds.values.filter(([id]) => id >= 5);
  assertClose(result.of("ours").bias, mean(held.map(([, , observed, predicted]) => predicted - observed)));
  assert.deepEqual(column((await compare([map, map], plots, { variable })).differences, "upper"), [0]);
  await assert.rejects(compare({ map, gappy }, plots, { variable, scale: { gapy: 2 } }), /Did you mean "gappy"/);

  const [elsewhere, test] = [lm("height ~ red").fit(rows.slice(0, 40)), rows.slice(40)];
  const models = compare({ elsewhere, near: knn("height ~ red") }, test);
  assertClose(cell(models.table, "elsewhere", "score"), elsewhere.accuracy(test).r2);
});

test("estimateZones of a map equals that of the tables made by hand, for every estimator and design", async () => {
  const zones = stripOf({ zone: rows.map((_, at) => 1 + (at >> 4)) });
  const kept = rows
    .map((row, at) => ({ ...row, zone: 1 + (at >> 4), predicted: 2 * mapped[at], cluster: at >> 2 }))
    .filter((_, at) => at % 3);
  const means = [0, 1, 2, 3, 4].map((at) => ({
    zone: at + 1,
    mapMean: 2 * mean(mapped.slice(16 * at, 16 * at + 16)),
    pixels: 16,
  }));
  const designs = [
    {},
    { strata: "type", strataAreas: { oak: 3, pine: 1 } },
    { sampleWeights: "red", groups: "cluster" },
  ];
  const same = async (options) => {
    const ours = await estimateZones(map, kept, zones, { variable, scale: 2, ...options });
    const theirs = estimateZones({ plots: kept, zones: means }, { variable, ...options });
    for (const name of ["estimate", "stdError"])
      assertClose(column(ours.table, name), column(theirs.table, name), 1e-5);
  };
  await withWarnings(async () => {
    for (const design of designs) {
      for (const estimator of ["auto", "direct", "difference", "eblup"]) await same({ estimator, ...design });
      await same({ denominator: "red", ...design });
    }
  });
  const mask = stripOf({ mask: rows.map((_, at) => Number(at < 40)) });
  const masked = await estimateZones(map, plots, { variable, mask });
  assertClose(column(masked.table, "estimate"), [mean(heights.slice(0, 40))], 1e-6);
  const ratio = await estimateZones(stack([map, stripOf({ red: heights })]), plots, { variable, denominator: "red" });
  assertClose(column(ratio.table, "estimate"), [mean(heights) / mean(rows.map(({ red }) => red))], 1e-6);
});

test("estimateZones of a map warns of clusters, but not of plots that fill scattered parcels", async () => {
  const [side, draw] = [300, new Random(5)];
  const isParcel = (column, row) => column % 100 < 12 && row % 100 < 12;
  const mapOf = (isLand) => {
    const height = Float64Array.from({ length: side ** 2 }, (_, at) =>
      isLand(at % side, Math.floor(at / side)) ? 20 + (at % 5) : NaN,
    );
    const transform = [500_000, 30, 0, 5_000_000, 0, -30];
    return createRaster({ transform, crs: "EPSG:32610", width: side, height: side, bands: { height } });
  };
  const inParcels = Array.from({ length: 90 }, (_, at) => ({
    x: 500_000 + 30 * (100 * (at % 3) + 12 * draw.next()),
    y: 5_000_000 - 30 * (100 * Math.floor(at / 30) + 12 * draw.next()),
    height: 20 + 4 * draw.next(),
  }));
  const warnsOn = async (isLand) =>
    (await withWarnings(() => estimateZones(mapOf(isLand), inParcels))).warnings.some((text) =>
      /lie in clusters, but/.test(text),
    );
  assert.deepEqual([await warnsOn(() => true), await warnsOn(isParcel)], [true, false]);
});
