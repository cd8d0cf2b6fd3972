import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { createRaster, extractPoints, points, temporalMetrics } from "../../../dsl";
import { withWarnings } from "../../support/checks";
import { column, GRID, pixels, stripOf } from "../../support/frames";

const years = { 2006: stripOf({ red: [1, 2], nir: [10, 20] }), 2008: stripOf({ NIR: [30, 40], red: [3, NaN] }) };

/** Visits to the first cell, or to the cells given. */
const visits = (year, cells = year.map(() => 0)) =>
  points({ year, x: cells.map((cell) => 500015 + 30 * cell), y: cells.map(() => 6199985) }, { crs: GRID.crs });

async function extracted(rasters, plots, options, band = "nir") {
  const { result, warnings } = await withWarnings(() => extractPoints(rasters, plots, options));
  return [column(result.data, band), warnings.join("\n")];
}

describe("extractPoints by year", () => {
  it("gives each visit its own year's bands, by name, under one progress", async () => {
    const steps = [];
    const onProgress = ({ fraction }) => steps.push(fraction);
    assert.deepEqual(await extracted(years, visits([2008, 2006, 2006], [0, 0, 1]), { onProgress }), [[30, 10, 20], ""]);
    assert.deepEqual(steps, [0.5, 1]);
  });

  it("reads years from numbers, text and dates, and refuses what tells none", async () => {
    const texts = [
      "2008",
      " 2008 ",
      "2008-07-14",
      "14/7/2008",
      "July 14, 2008",
      "20080714",
      "2008-07-14 10:30:00 +0100",
    ];
    for (const spelt of [texts, [2008, 2008.6, 20080714], [new Date(Date.UTC(2008, 6, 14, 9))]])
      assert.deepEqual(await extracted(years, visits(spelt)), [spelt.map(() => 30), ""]);
    for (const odd of [8, 39643, -9999, "14/7/08", "2006/2008", true])
      await assert.rejects(extractPoints(years, visits([odd])), /"year" has .* in row.*does not identify one year/);
  });

  it("leaves a visit with no raster or no year missing, or takes the nearest year if told to", async () => {
    const plots = visits([2007, 2009, null, 2011, 2006]);
    const [values, warning] = await extracted(years, plots);
    assert.deepEqual(values, [NaN, NaN, NaN, NaN, 10]);
    assert.match(warning, /^[^\n]*3 are of 2007, 2009, 2011.*1 has no year.*yearsApart: 1[^\n]*$/);
    assert.deepEqual((await extracted(years, plots, { yearsApart: 1 }))[0], [10, 30, NaN, NaN, 10]);
  });

  it("takes each year on its own grid and by its own legend", async () => {
    const coarse = { ...GRID, transform: [499940, 60, 0, 6200000, 0, -60], width: 2, height: 1 };
    const classes = {
      2006: stripOf({ type: { values: [1, 2], levels: { 1: "fir", 2: "oak" } } }),
      2008: createRaster({ ...coarse, bands: { type: { values: [2, 1], levels: { 1: "cut", 2: "fir" } } } }),
    };
    const [values, warning] = await extracted(classes, visits([2006, 2008, 2008], [0, 0, 9]), {}, "type");
    assert.deepEqual(values, ["fir", "cut", null]);
    assert.match(warning, /of 3 points, 1 is outside/);
    await assert.rejects(extractPoints({ ...classes, 2008: stripOf({ type: [1] }) }, visits([2006])), /legend in 2006/);
  });

  it("says what is wrong with the years", async () => {
    const plots = visits([2006]);
    const undated = points({ MEASYEAR: [2006], x: [500015], y: [6199985] }, { crs: GRID.crs });
    await assert.rejects(extractPoints(years, undated), /\{ year: "MEASYEAR" \}/);
    await assert.rejects(
      extractPoints({ ...years, 2009: stripOf({ red: [1] }) }, plots),
      /2006 has "nir" and 2009 has not/,
    );
    await assert.rejects(extractPoints({ before: years[2006] }, plots), /"before" is not a year/);
    await assert.rejects(extractPoints({ 2006: Promise.resolve() }, plots), /raster of 2006.*add await/);
    await assert.rejects(extractPoints(years[2006], plots, { year: "year" }), /need a raster for each year/);
  });
});

it("temporalMetrics takes the years for its times", async () => {
  const series = { 2010: stripOf({ nbr: [9] }), 2006: stripOf({ nbr: [1] }) };
  assert.deepEqual(await pixels(temporalMetrics(series, { metrics: "slope" })), [2]);
});
