import assert from "node:assert/strict";
import path from "node:path";
import { before, describe, it } from "node:test";
import { estimateZones, mask, matchResolution, readPolygons } from "../../../dsl";
import { mean, sum } from "../../../dsl/numeric/statistics";
import { plot } from "../../../kernel-ext/plot";
import { assertClose, scratchFolder, withWarnings } from "../../support/checks";
import { column } from "../../support/frames";
import { simulatedHarvest, YEARS } from "./harvest";

const rowsOf = ({ columns, values }) =>
  values.map((row) => Object.fromEntries(columns.map((name, at) => [name, row[at]])));
const inYear = (rows, year) => rows.filter((row) => row.year === year);

describe("estimates by year", () => {
  let world, model, estimates, warnings;
  before(async () => {
    world = await simulatedHarvest(80);
    model = await world.fitted(450, (plot) => [YEARS[plot % 3]]);
    ({ result: estimates, warnings } = await withWarnings(() => estimateZones(model, world.rasters, world.stands)));
  });

  it("shows a simulated harvest in its year, within intervals that hold", () => {
    const rows = rowsOf(estimates.table);
    assert.deepEqual(warnings, []);
    const cut = YEARS.map((year) =>
      mean(inYear(rows, year).flatMap((row) => (world.isCut(row.zone) ? row.estimate : []))),
    );
    assert.ok(Math.abs(cut[1] / cut[0] - 1) < 0.15 && cut[2] < 0.1 * cut[1], `${cut}`);
    const held = YEARS.flatMap((year) =>
      inYear(rows, year).map(({ lower, upper }, zone) =>
        Number(lower <= world.means[year][zone] && world.means[year][zone] <= upper),
      ),
    );
    assert.ok(mean(held) > 0.88, `${mean(held)}`);
    assert.match(estimates.summary(), /in 2006 to 2008, from 450 plots[^]*only by that year's measurements/);
    assert.doesNotMatch(estimates.inYear(2007).summary(), /Not counted/);
  });

  it("corrects each year's map by that year's visits alone, counting a plot once", async () => {
    const revisited = await world.fitted(90, (plot) => (plot % 3 ? [2006, 2006] : [2006, 2008]));
    const { result, warnings } = await withWarnings(() => estimateZones(revisited, world.rasters));
    const [visits, predicted] = [rowsOf(revisited.data), column(revisited.predictIndependent(), "biomass")];
    const rows = rowsOf(result.table);
    assert.deepEqual(column(result.table, "n"), [90, 0, 30]);
    const errors = visits.flatMap(({ year, biomass }, row) => (year === 2008 ? biomass - predicted[row] : []));
    assertClose(rows[2].estimate, rows[2].mapMean + mean(errors));
    assert.deepEqual([rows[1].estimator, rows[1].estimate, rows[1].stdError], ["map", rows[1].mapMean, NaN]);
    assert.match(warnings.join("\n"), /^[^\n]*no plot in the zones was measured in 2007[^\n]*$/);
    assert.deepEqual(
      column((await estimateZones(revisited, { 2007: world.rasters[2007] }, { yearsApart: 1 })).table, "n"),
      [90],
    );
  });

  it("equals the estimate of one raster when all plots are of its year", async () => {
    const one = await estimateZones(model, { 2007: world.rasters[2007] }, world.stands, { year: 2007 });
    assert.deepEqual(
      one.inYear(2007).table.values,
      (await estimateZones(model, world.rasters[2007], world.stands)).table.values,
    );
  });

  it("with poolYears, gives errors to a year with no plots, and learns nothing from a repeated visit", async () => {
    const pooled = async (years) => {
      const fitted = await world.fitted(200, () => years);
      // The second visits are copies, so two neighbours among them predict as one does without them.
      const same = { 2005: world.rasters[2006], 2006: world.rasters[2006], 2008: world.rasters[2008] };
      const year = column(fitted.data, "year").map((_, row) => (row % years.length ? 2005 : 2006));
      const dated = fitted.specification.k(years.length).fit(fitted.data.addColumn("dated", year), { check: false });
      const options = { year: "dated", poolYears: true, coordinates: ["x", "y"] };
      return (await estimateZones(dated, same, world.stands, options)).inYear(2008).table;
    };
    const [once, twice] = [await pooled([2006]), await pooled([2006, 2006])];
    assert.ok(rowsOf(once).every(({ n, estimator, stdError }) => n === 0 && estimator === "eblup" && stdError > 0));
    assertClose(column(twice, "stdError"), column(once, "stdError"), 1e-6);
  });

  it("has weights, tree lists and files by year", async () => {
    const [table, zone] = [rowsOf(estimates.table), 8];
    const trees = rowsOf(model.data).map(({ plot, biomass, year }) => ({ plot, biomass, year, count: 1 }));
    const list = rowsOf(estimates.treeList(trees, { key: "plot", expansion: "count", zones: zone }));
    const weights = rowsOf(estimates.weights).filter((row) => row.zone === zone);
    assert.deepEqual(Object.keys(list[0]), ["zone", "year", "plot", "biomass", "year.1", "count"]);
    for (const { year, mapMean, hectares } of table.filter((row) => row.zone === zone)) {
      assertClose(sum(inYear(list, year).map(({ biomass, count }) => biomass * count)), mapMean, 1e-8);
      assertClose(sum(inYear(weights, year).map(({ weight }) => weight)), hectares, 1e-8);
    }
    const file = path.join(scratchFolder(), "stands.shp");
    await estimates.write(file);
    const written = rowsOf((await readPolygons(file)).data);
    for (const year of YEARS)
      assertClose(...[written, table].map((rows) => inYear(rows, year).map(({ estimate }) => estimate)), 1e-6);
  });

  it("takes years on other grids, and warns of gaps that would pass for change", async () => {
    const { rasters, stands } = world;
    const clouded = mask(
      rasters[2007],
      rasters[2007].select("wetness").calc((wetness) => (wetness * 100) % 3 > 0.5),
    );
    const years = { 2006: matchResolution(rasters[2006], 60), 2007: clouded };
    const { result, warnings } = await withWarnings(() => estimateZones(model, years, stands));
    assertClose(column(result.inYear(2006).table, "hectares"), column(estimates.inYear(2006).table, "hectares"), 1e-6);
    assert.match(warnings.join(), /area with data differs between years/);
    assert.match(result.summary(), /Not counted/);
  });

  it("says what is wrong with the years", async () => {
    const { rasters, stands } = world;
    await assert.rejects(
      estimateZones(model, { 2010: rasters[2006] }),
      /rasters are of 2010, but the plots are of 2006 to 2008/,
    );
    await assert.rejects(estimateZones(model, { ...rasters, 2009: rasters[2006].select("red") }), /In 2009: .*needs/);
    await assert.rejects(estimateZones(model, rasters[2006], stands, { year: "year" }), /raster for each year/);
    assert.throws(() => estimates.inYear(2009), /2006 to 2008, but not for 2009/);
  });

  it("draws the years on one scale, and first the zones that changed", async () => {
    const scalesOf = ({ data }) => data.flatMap(({ zmax, marker }) => zmax ?? marker?.cmax ?? []);
    const map = await model.map(world.rasters, { layers: ["response", "sd"] });
    const scales = scalesOf(await plot(map));
    assert.deepEqual([scales.length, new Set(scales.slice(0, 3)).size, new Set(scales).size], [6, 1, 2]);
    const zones = scalesOf(plot(estimates, { color: "estimate" }));
    assert.deepEqual([zones.length, new Set(zones).size], [3, 1]);
    const [, before, after] = plot(estimates).data[0].y;
    assert.ok(after < 0.1 * before);
  });
});
