import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import vm from "node:vm";
import fc from "fast-check";
import { createRaster, estimateZones, knn, points, readPolygons, readTable, tally, zonal } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { designOf } from "../../../dsl/design/design";
import { weightedRatio, withVariance } from "../../../dsl/design/linearised";
import { readDesign } from "../../../dsl/design/options";
import { mean, standardDeviation, sum } from "../../../dsl/numeric/statistics";
import { toTable } from "../../../dsl/table/table";
import { assertClose, holds, scratchFolder, withWarnings } from "../../support/checks";
import { cell, column } from "../../support/frames";
import { expected, needsShared, shared } from "../../support/shared";
import { box, figure, model, plots, predictors, TERMS, zonesOf } from "./landscape";

const quietly = async (work) => (await withWarnings(work)).result;

test("Wyoming's means, errors and ratios are those of R's survey", needsShared, async () => {
  const [table, strataAreas] = await Promise.all(
    ["design", "strata"].map((name) => readTable(shared(`data/wyoming/${name}.csv`))),
  );
  const { whole, zones } = expected("wyoming-design");
  for (const design of [{ strataAreas }, { sampleWeights: "acres" }])
    for (const [by, wanted] of [
      [false, { all: whole }],
      ["zone", zones],
    ]) {
      const zone = Object.keys(wanted);
      const tables = { plots: table, zones: { zone, mapMean: zone.map(() => 1000), pixels: zone.map(() => 1) } };
      const options = { variable: "volume", by, strata: "stratum", ...design };
      const found = {
        direct: estimateZones({ plots: table }, options),
        meanError: await quietly(() => estimateZones(tables, options)),
        perForest: estimateZones(tables, { ...options, denominator: "forestShare" }),
      };
      for (const [name, estimates] of Object.entries(found)) {
        const less = name === "meanError" ? 1000 : 0;
        assertClose(
          figure(estimates, "estimate").map((value) => value - less),
          zone.map((id) => wanted[id][name].estimate),
          1e-8,
        );
        assertClose(
          figure(estimates, "stdError"),
          zone.map((id) => wanted[id][name].stdError),
          1e-8,
        );
      }
      assert.match(found.direct.summary().replace(/\s+/g, " "), /stratified sample \(35 strata/);
    }
});

test("the variance of a ratio in a subset is the textbook sum over every cluster", () => {
  const row = fc.record({
    s: fc.nat(3),
    c: fc.nat(4),
    w: fc.integer({ min: 1, max: 9 }),
    y: fc.nat(50),
    a: fc.integer({ min: 1, max: 5 }),
    inside: fc.boolean(),
  });
  holds(
    fc.property(fc.array(row, { minLength: 8, maxLength: 40 }), (rows) => {
      const columns = readDesign("test", toTable(rows, "test"), { strata: "s", sampleWeights: "w" });
      const design = designOf(columns, { clusterOf: rows.map(({ c }) => c) });
      const used = range(rows.length).filter((at) => rows[at].inside);
      fc.pre(new Set(used.map((at) => design.clusters[at])).size > 1);
      const found = withVariance(
        design,
        weightedRatio(
          design,
          used,
          (at) => rows[used[at]].y,
          (at) => rows[used[at]].a,
        ),
      );
      const total = (some, value) => sum(some.map((each) => (each.inside ? each.w * value(each) : 0)));
      const ratio = total(rows, ({ y }) => y) / total(rows, ({ a }) => a);
      const variances = range(4).map((stratum) => {
        const clusters = range(5)
          .map((cluster) => rows.filter(({ s, c }) => s === stratum && c === cluster))
          .filter(({ length }) => length);
        const z = clusters.map((members) => total(members, ({ y, a }) => y - ratio * a) / total(rows, ({ a }) => a));
        return z.length > 1 ? z.length * standardDeviation(z) ** 2 : (z[0] ?? 0) ** 2;
      });
      assertClose([found.estimate, found.variance], [ratio, sum(variances)]);
    }),
  );
});

const SMALL = { observed: [10, 20, 30, 100, 140], s: ["a", "a", "a", "b", "b"], w: [3, 3, 3, 0.5, 0.5] };

test("areas come as an object or a table, and weights as a column or a list", () => {
  for (const design of [
    { strataAreas: { a: 9, b: 1, unused: 0 } },
    { strataAreas: { name: ["b", "a"], ha: [10, 90] } },
    {
      strataAreas: [
        { S: "a", plots: 3, area: 9 },
        { S: "b", plots: 2, area: 1 },
      ],
    },
    { sampleWeights: "w" },
    { sampleWeights: SMALL.w },
  ]) {
    const estimates = estimateZones({ plots: SMALL }, { strata: "s", ...design });
    assertClose(
      [...figure(estimates, "estimate"), ...figure(estimates, "stdError")],
      [30, Math.sqrt((0.81 * 100) / 3 + (0.01 * 800) / 2)],
    );
  }
});

test("a bad design gets an error that names the fault", () => {
  for (const [design, message] of [
    [{ strata: "s", strataAreas: { a: 9 } }, /1 stratum has plots but no area: "b"/],
    [{ strata: "s", strataAreas: { a: 9, b: 0 } }, /plots but no area: "b"/],
    [{ strata: "s", strataAreas: { a: 9, b: 1, c: 2 } }, /an area but no plots: "c"/],
    [{ strata: "s", strataAreas: { a: 9, b: -1 } }, /area of stratum "b" is -1/],
    [{ strata: "s", strataAreas: { s: ["a", "b", "a"], area: [1, 2, 3] } }, /repeats "a"/],
    [{ strata: "s", strataAreas: { s: ["a", "b"], p: [1, 2], q: [1, 2] } }, /has the columns/],
    [{ strata: "s" }, /strata have no areas.*strataAreas/],
    [{ strataAreas: { a: 1 } }, /needs \{ strata \}/],
    [{ strata: ["a", null, "a", "b", "b"], sampleWeights: "w" }, /stratum of row 1 .*is missing/],
    [{ sampleWeights: [1, 1, NaN, 1, 1] }, /weight of row 2 .*is missing/],
    [{ sampleWeights: [1, 1, 1, -2, 1] }, /weight of row 3 .*is -2/],
    [{ sampleWeights: [0, 0, 0, 0, 0] }, /every weight is 0/],
    [{ sampleWeights: [1, 2] }, /2 values for 5 rows/],
    [{ sampleWeights: "weight" }, /no column "weight"/],
    [{ denominator: "w", estimator: "eblup" }, /not by "eblup"/],
    [{ estimator: "difference" }, /needs the table zones/],
  ])
    assert.throws(() => estimateZones({ plots: SMALL }, design), message);
});

const biomass = column(plots.data, "biomass");
const forest = biomass.map((value) => Math.min(1, value / 150));
const withColumns = (columns) =>
  points(
    { ...Object.fromEntries(toTable(plots, "test").columns), x: plots.x, y: plots.y, ...columns },
    { crs: plots.crs },
  );
const errorsOf = (fitted, name, observed) =>
  column(fitted.predictIndependent({ variables: name }), name).map((value, row) => observed[row] - value);

test("weights change the correction of a model's map, and not the map", async () => {
  const sampleWeights = biomass.map((value) => (value > 150 ? 1 : 2));
  const [plain, weighted] = [
    await estimateZones(model, predictors),
    await quietly(() => estimateZones(model, predictors, { sampleWeights })),
  ];
  assert.deepEqual(figure(weighted, "mapMean"), figure(plain, "mapMean"));
  const correction =
    sum(errorsOf(model, "biomass", biomass).map((error, row) => error * sampleWeights[row])) / sum(sampleWeights);
  assertClose(figure(weighted, "estimate")[0], figure(plain, "mapMean")[0] + correction);
});

test("a ratio by difference is that of the two estimates, linearised with both residuals", async () => {
  const fitted = knn(`biomass ~ ${TERMS}`, { k: 5 }).fit(withColumns({ forest }));
  const [y, a] = figure(await estimateZones(fitted, predictors, { variables: ["biomass", "forest"] }), "estimate");
  const ratio = await estimateZones(fitted, predictors, { denominator: "forest" });
  const [ey, ea] = [errorsOf(fitted, "biomass", biomass), errorsOf(fitted, "forest", forest)];
  const error = standardDeviation(ey.map((value, row) => value - (y / a) * ea[row])) / Math.sqrt(ey.length) / a;
  assertClose(
    ["estimate", "stdError"].map((name) => figure(ratio, name)[0]),
    [y / a, error],
  );
  assert.deepEqual([figure(ratio, "variable"), figure(ratio, "total")], [["biomass/forest"], [NaN]]);
});

test("a change pairs remeasured plots, and has a table, a summary and files", async () => {
  const twice = (values) => [...values, ...values];
  const growth = biomass.map((value, row) => 0.1 * value + (row % 7));
  const columns = Object.fromEntries(
    [...toTable(plots, "test").columns, ["x", plots.x], ["y", plots.y]].map(([name, cells]) => [name, twice(cells)]),
  );
  const visits = {
    ...columns,
    biomass: [...biomass, ...biomass.map((value, row) => value + growth[row])],
    year: [2015, 2022].flatMap((year) => biomass.map(() => year)),
  };
  const fitted = knn(`biomass ~ ${TERMS}`, { k: 5 }).fit(points(visits, { crs: plots.crs }));
  const [years, zones] = [
    { 2015: predictors, 2022: predictors },
    zonesOf({ whole: box(0, 0, 60, 60), tiny: box(0, 0, 1, 1) }),
  ];
  const estimates = await quietly(() => estimateZones(fitted, years, zones));
  const change = estimates.change(2015, 2022);
  assertClose(
    ["estimate", "stdError", "n"].map((name) => figure(change, name)[0]),
    [mean(growth), standardDeviation(growth) / Math.sqrt(150), 150],
  );
  assertClose(figure(change, "total")[0], mean(growth) * figure(change, "hectares")[0]);
  assert.ok(figure(change, "stdError")[0] < figure(estimates, "stdError")[0] / 2);
  assert.deepEqual(figure(change, "estimator"), ["difference", "map"]);
  assertClose(figure(estimates.change(2022, 2015), "estimate")[0], -mean(growth));
  assert.match(change.summary(), /^Change in biomass for 2 zones from 2015 to 2022, from 150 plots/);
  assert.throws(() => estimates.change(2015, 2020), /change: there are estimates for .* not for 2020/);
  assert.throws(() => estimates.change(2015), /two different years/);
  const file = path.join(scratchFolder(), "change.geojson");
  await change.write(file);
  assertClose(column((await readPolygons(file)).data, "estimate")[0], mean(growth));

  const strata = biomass.map((_, row) => (row < 50 ? "a" : "b"));
  const design = { strata: twice(strata), strataAreas: { a: 3, b: 1 } };
  const stratified = (await quietly(() => estimateZones(fitted, years, design))).change(2015, 2022);
  const [a, b] = [growth.slice(0, 50), growth.slice(50)];
  assertClose(
    ["estimate", "stdError"].map((name) => figure(stratified, name)[0]),
    [
      0.75 * mean(a) + 0.25 * mean(b),
      Math.hypot((0.75 * standardDeviation(a)) / Math.sqrt(50), (0.25 * standardDeviation(b)) / 10),
    ],
  );
});

test("a zone that runs off the raster gets its covered share and a warning, and a mask gets a note", async () => {
  const zones = zonesOf({ west: box(-90, 0, 30, 60), east: box(30, 0, 60, 60) });
  const { result, warnings } = await withWarnings(() => estimateZones(model, predictors, zones));
  const full = figure(
    await estimateZones(model, predictors, zonesOf({ west: box(0, 0, 30, 60), east: box(30, 0, 60, 60) })),
    "covered",
  );
  assertClose(figure(result, "covered"), [full[0] / 4, full[1]]);
  assertClose(column(await zonal(predictors, zones, { covered: true }), "covered"), [0.25, 1]);
  assert.match(warnings.join(), /1 zone runs off the raster: only 25% of zone "west" has data/);

  const mask = createRaster({ ...predictors.grid, bands: { keep: range(3600).map((at) => at % 2) } });
  const masked = await withWarnings(() => estimateZones(model, predictors, { mask }));
  assertClose(cell(masked.result.table, 0, "covered"), 0.5, 0.01);
  assert.deepEqual(masked.warnings, []);
  assert.match(
    masked.result.summary().replace(/\s+/g, " "),
    /cover only the cells that the mask keeps, which are about 50%/,
  );
});

test("a stratum with one plot is centred on the overall mean, and the summary says so", () => {
  const plots = { observed: [10, 30, 60], s: ["a", "a", "b"] };
  const estimates = estimateZones({ plots }, { strata: "s", strataAreas: { a: 1, b: 1 } });
  assertClose(figure(estimates, "stdError"), [Math.hypot(0.5 * 10, 0.5 * (60 - 40))]);
  assert.match(estimates.summary(), /1 stratum has only one plot/);
});

test("the recipe for a stratified inventory gives Wyoming's mean volume from its files", needsShared, async () => {
  const page = fs.readFileSync(path.join(__dirname, "../../../docs/recipes.md"), "utf8");
  const code = /## State and county[^]*?```ts\n([^]*?)\n```/.exec(page)[1];
  assert.ok(code.split("\n").length <= 10);
  const shown = [];
  const read = (file) => readTable(shared("data/wyoming", path.basename(file)));
  const given = { readTable: read, tally, estimateZones, display: (result) => shown.push(result) };
  const run = vm.runInThisContext(`async ({ ${Object.keys(given)} }) => { ${code.replace(/.*$/, "return $&")} }`);
  const { result: counties, warnings } = await withWarnings(() => run(given));
  const { estimate, stdError } = expected("wyoming-design").whole.direct;
  assertClose([...figure(shown[0], "estimate"), ...figure(shown[0], "stdError")], [estimate, stdError], 1e-8);
  assert.deepEqual([counties.table.shape[0], warnings], [23, []]);
});

test("a zone with none of the denominator has no ratio, and the summary says why", () => {
  const plots = { observed: [10, 30, 0, 0], forest: [0.5, 0.5, 0, 0], zone: ["a", "a", "b", "b"] };
  const estimates = estimateZones({ plots }, { denominator: "forest" });
  assert.deepEqual(figure(estimates, "estimate"), [40, NaN]);
  assert.match(estimates.summary(), /No ratio in 1 zone, where the estimate of forest is not above 0: "b"/);
});
