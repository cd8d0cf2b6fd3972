import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { transformer } from "../../../dsl/crs/transformer";
import { createRaster } from "../../../dsl/raster/create-raster";
import { summaryOfStat, WeightedValues } from "../../../dsl/raster/prepare/area-stats";
import { matchExtent, matchResolution } from "../../../dsl/raster/prepare/match";
import { cellToMap, mapToCell } from "../../../dsl/raster/prepare/placement";
import { extractPoints } from "../../../dsl/sampling/extract-points";
import { readInputs } from "../../../dsl/study/inputs/read-inputs";
import { toFrame } from "../../../dsl/table/frame";
import { points } from "../../../dsl/table/points";
import { assertClose, holds, withWarnings } from "../../support/checks";

const at = (x, y, more = {}, crs = undefined) =>
  points(toFrame(Object.entries({ x, y, ...more })), { x: "x", y: "y", crs });
const square = (side, bands, size = 1) =>
  createRaster({ width: side, height: side, transform: [0, size, 0, side * size, 0, -size], bands });
const cells = (count, value) => Float64Array.from({ length: count }, (_, cell) => value(cell));

/** Each cell's share of a circle, from points on a sunflower spiral, which are of equal area. */
function integrated(cellOf, radius, side) {
  const [count, shares] = [12_000, new Float64Array(side * side)];
  for (let i = 0; i < count; i++) {
    const [reach, turn] = [radius * Math.sqrt((i + 0.5) / count), i * Math.PI * (3 - Math.sqrt(5))];
    const [column, row] = cellOf(reach * Math.cos(turn), reach * Math.sin(turn)).map(Math.floor);
    shares[row * side + column] += 1 / count;
  }
  return shares;
}

for (const [name, crs, longitude, latitude, [a, b, c, d]] of [
  ["UTM", "EPSG:32610", -122, 52, [10, 0, 0, -10]],
  ["a turned grid", "EPSG:32610", -122, 52, [9, 4, 3, -11]],
  ["US feet", "EPSG:2227", -121, 37.5, [33, 0, 0, -33]],
  ["Web Mercator", "EPSG:3857", 15, 62, [20, 0, 0, -20]],
  ["degrees", "EPSG:4326", 15, 62, [0.0002, 0, 0, -0.0001]],
  ["a sinusoidal map", "+proj=sinu +datum=WGS84", 70, 45, [16, 0, 0, -12]],
])
  test(`a circle's weights are those of a numerical integration on the ground, in ${name}`, async () => {
    const [x, y] = transformer("EPSG:4326", crs)(longitude, latitude);
    const transform = [x - 2.3 * a - 2.6 * b, a, b, y - 2.3 * c - 2.6 * d, c, d];
    const bands = Object.fromEntries(
      [...Array(25).keys()].map((one) => [`b${one}`, cells(25, (cell) => +(cell === one))]),
    );
    const raster = createRaster({ width: 5, height: 5, transform, crs, bands });
    const fromGround = transformer(`+proj=tmerc +lat_0=${latitude} +lon_0=${longitude} +datum=WGS84`, crs);
    const wanted = integrated((east, north) => mapToCell(transform)(...fromGround(east, north)), 15, 5);
    const [px, py] = cellToMap(transform)(2.3, 2.6);
    const found = await extractPoints(raster, at([px], [py], {}, crs), { radius: 15 });
    wanted.forEach((share, cell) => assert.ok(Math.abs(found.pull(`b${cell}`)[0] - share) < 1e-3, `cell ${cell}`));
  });

test("radii may differ, a class takes the largest share, and angles their mean direction", async () => {
  const raster = square(
    3,
    {
      height: cells(9, (cell) => (cell === 4 ? 10 : 0)),
      type: { values: cells(9, (cell) => (cell === 4 ? 1 : 2)), levels: { 1: "pine", 2: "fir" } },
      aspect: cells(9, (cell) => (cell === 4 ? 0 : cell < 4 ? 350 : 10)),
    },
    10,
  );
  const found = await extractPoints(raster, at([15, 15, 15, 15], [15, 15, 15, 15], { r: [0, 0.001, 5, 14] }), {
    radius: "r",
  });
  assertClose(found.pull("height"), [10, 10, 10, 1000 / (Math.PI * 196)], 1e-9);
  assert.deepEqual(found.pull("type"), ["pine", "pine", "pine", "fir"]);
  assert.deepEqual(found.pull("aspect"), [0, 0, 0, 0]);
});

test("a gap at the centre does not lose a plot, and a circle that lacks much data is named", async () => {
  const raster = square(40, { h: cells(1600, (cell) => (cell === 410 || cell % 40 >= 30 ? NaN : 7)) });
  const { result, warnings } = await withWarnings(() =>
    extractPoints(raster, at([10.5, 29, 32], [29.5, 20, 20]), { radius: 5, stats: "max" }),
  );
  assert.deepEqual(result.pull("h_max").map(Number.isFinite), [true, true, false]);
  assert.match(warnings.join("\n"), /1 is on no data[^]*1 circle has data in less than 90%.*\(1\)/);
});

test("percentiles are those of the values repeated by their weights", async () => {
  const pairs = fc.array(fc.tuple(fc.integer({ min: -5, max: 20 }), fc.integer({ min: 1, max: 4 })), {
    minLength: 1,
    maxLength: 90,
    size: "max",
  });
  await holds(
    fc.property(pairs, fc.integer({ min: 0, max: 100 }), (given, percent) => {
      const found = new WeightedValues();
      given.forEach(([value, weight]) => found.add(value, weight / 7));
      const all = given.flatMap(([value, weight]) => Array(weight).fill(value)).sort((a, b) => a - b);
      const place = (all.length * percent) / 100;
      const [low, high] = [Math.max(0, Math.ceil(place) - 1), Math.min(all.length - 1, Math.floor(place))];
      assert.equal(summaryOfStat(`p${percent}`)(found), (all[low] + all[high]) / 2);
    }),
  );
});

test("plots and cells have the same statistics, under the same names", async () => {
  const chm = square(6, { chm: cells(36, (cell) => (cell === 0 ? NaN : (cell * 7) % 11)) });
  const stats = ["mean", "sd", "min", "max", "median", "p95", "above2.5"];
  const coarse = matchResolution(chm, 3, { stats });
  const plots = await extractPoints(chm, at([1.5, 4.5, 1.5, 4.5], [4.5, 4.5, 1.5, 1.5]), { window: 3, stats });
  assert.deepEqual(
    coarse.bands,
    stats.map((stat) => `chm_${stat}`),
  );
  for (const name of coarse.bands) assertClose(await coarse.select(name).values(), plots.pull(name), 1e-12);
  // The first cell holds 7, 3, 9, 5, 1, 7, 3 and 10.
  assertClose(
    coarse.bands.map((name) => plots.pull(name)[0]),
    [5.625, Math.sqrt(323 / 8 - 5.625 ** 2), 1, 10, 6, 10, 7 / 8],
    1e-12,
  );
  const uneven = matchResolution(chm, 2.5, { method: "mean" });
  assertClose(await matchExtent(chm, uneven, { stats: "mean" }).values(), await uneven.values(), 1e-12);
});

test("a cell that a circle only touches does not count", async () => {
  const raster = square(3, { h: cells(9, (cell) => (cell === 4 ? 1 : 50)) }, 10);
  assert.deepEqual((await extractPoints(raster, at([15], [15]), { radius: 5, stats: "max" })).pull("h_max"), [1]);
});

test("bad sizes and statistics are refused", async () => {
  const [raster, plots] = [square(3, { h: cells(9, () => 1) }), at([1, 2], [1, 2], { size: [1, null] })];
  for (const [options, message] of [
    [{ radius: -1 }, /radius must be a number of metres/],
    [{ radius: "sise" }, /Did you mean "size"/],
    [{ radius: "size" }, /row 1 has none/],
    [{ radius: 1, window: 3 }, /not both/],
    [{ radius: 1e5 }, /cells across/],
    [{ stats: "mean" }, /needs the size of the plots/],
    [{ radius: 1, stats: ["p101"] }, /such as "p95"/],
    [{ radius: 1, stats: [] }, /one or more/],
  ])
    await assert.rejects(extractPoints(raster, plots, options), message);
  assert.throws(() => matchResolution(raster, 3, { stats: "max", method: "nearest" }), /takes no method/);
});

test("the study reads its predictors over each plot's circle", async () => {
  const rasters = square(30, { chm: cells(900, (cell) => (cell * 7) % 23) });
  const x = [...Array(12).keys()].map((plot) => 5.3 + 1.7 * plot);
  const plots = at(
    x,
    x.map((each) => 5 + ((each * 9) % 20)),
    { volume: x.map(Math.sqrt), size: x.map((each) => 1 + each / 9) },
  );
  for (const radius of [3, "size"]) {
    const { result } = await withWarnings(() =>
      readInputs({ plots, rasters, formula: "volume ~ chm", radius, like: false }),
    );
    assertClose(result.plots.pull("chm"), (await extractPoints(rasters, plots, { radius })).pull("chm"));
  }
});

test("scattered plots, whose cells are cut out where they are read, get what each gets alone", async () => {
  const side = 600;
  const z = Float64Array.from({ length: side ** 2 }, (_, cell) => (cell % 7 ? (cell * 37) % 101 : NaN));
  const raster = createRaster({ transform: [0, 1, 0, side, 0, -1], width: side, height: side, bands: { z } });
  // These two lie in two tiles, and their circles have one window.
  const astride = [255.9, 256.1].map((x) => ({ x, y: 20.5 }));
  const place = fc.record({ x: fc.integer({ min: 0, max: side - 1 }), y: fc.integer({ min: 100, max: side }) });
  const valuesAt = async (rows) =>
    (await withWarnings(() => extractPoints(raster, points(rows), { radius: 1.5 }))).result.data["z"].values;
  const check = async (scattered) => {
    const rows = [...astride, { x: 300, y: 350 }, { x: 500, y: 590 }, ...scattered];
    const alone = [];
    for (const row of rows) alone.push(...(await valuesAt([row])));
    assert.deepEqual(await valuesAt(rows), alone);
  };
  await fc.assert(fc.asyncProperty(fc.array(place, { maxLength: 6 }), check), { seed: 1, numRuns: 8 });
});
