import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { inspect } from "node:util";
import { getSample, points, readRaster } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { Figure, plot } from "../../../kernel-ext/plot";
import { paintLayer } from "../../../kernel-ext/plot/maps/paint";
import { assertClose, scratchFolder } from "../../support/checks";
import { landscape, legendColors, notesOf, rasterOf } from "./examples";

const small = rasterOf({ a: [1, 2, 3, 4, NaN, 6.5] });

test("a map has its pixels at their coordinates, in true aspect, with no data left clear", () => {
  const { data, layout } = plot(small);
  const [{ z, x0, dx, y0, dy, zmin, zmax, showscale }] = data;
  assert.deepEqual(z, [
    [1, 2, 3],
    [4, null, 6.5],
  ]);
  assert.deepEqual([x0, dx, y0, dy, zmin, zmax, showscale], [1005, 10, 1995, -10, 1, 6.5, true]);
  assert.deepEqual(
    [layout.xaxis.range, layout.yaxis.range],
    [
      [1000, 1030],
      [1980, 2000],
    ],
  );
  assert.deepEqual([layout.yaxis.scaleanchor, layout.yaxis.scaleratio], ["x", 1]);
  assert.equal(inspect(new Figure({ data, layout })), "Figure: a (Northing (m) against Easting (m))");
});

test("a file's figure is the same with and without await", async () => {
  const file = path.join(scratchFolder(), "small.tif");
  await small.write(file);
  const doubled = (await readRaster(file)).calc((value) => 2 * value);
  const awaited = await plot(doubled);
  assert.ok(awaited instanceof Figure && plot(doubled) instanceof Figure);
  assert.deepEqual(awaited.data[0].z, [
    [2, 4, 6],
    [8, null, 13],
  ]);
  assert.deepEqual(plot(doubled).data, awaited.data);
});

test("a failure to read comes from the use of the figure", async () => {
  const figure = plot(small.calc(() => "text"));
  await assert.rejects(async () => await figure, /DataError: calc/);
});

test("degrees of longitude are drawn shorter than those of latitude", () => {
  const { layout } = plot(rasterOf({ a: range(6) }, { crs: 4326, transform: [10, 1, 0, 61, 0, -1] }));
  assertClose(layout.yaxis.scaleratio, 2);
  assert.equal(layout.xaxis.title.text, "Longitude (°)");
});

test("south-up and turned grids are drawn with north at the top", () => {
  const zOf = (transform) => plot(rasterOf({ a: range(6) }, { transform })).data[0].z;
  assert.deepEqual(zOf([0, 1, 0, 0, 0, 1]), [
    [3, 4, 5],
    [0, 1, 2],
  ]);
  assert.deepEqual(zOf([0, 0, 1, 0, -1, 0]), [
    [0, 3],
    [1, 4],
    [2, 5],
  ]);
});

test("a large raster is thinned over the same ground", async () => {
  const wide = rasterOf({ a: new Float32Array(1600 * 8).map((_, cell) => cell % 1600) }, { width: 1600 });
  const [{ z, dx }] = (await plot(wide)).data;
  assert.deepEqual([z.length, z[0].length, dx, z[0][399]], [2, 400, 40, 1598]);
  assert.equal((await plot(wide, { maxSide: 1600 })).data[0].z[0].length, 1600);
});

test("values that barely dip below 0 keep the whole of an ordinary scale", () => {
  const [{ zmin, zmax }] = plot(rasterOf({ aspect: [-1, -1, 20, 90, 180, 358] })).data;
  assert.deepEqual([zmin, zmax], [-1, 358]);
});

test("errors get a diverging scale centred on 0, and range overrides it", () => {
  const errors = rasterOf({ error: [-2, -1, 0, 1, 2, 5] });
  const [usual, chosen] = [{}, { range: [0, 3], colors: ["white", "red"] }].map(
    (options) => plot(errors, options).data[0],
  );
  assert.deepEqual([usual.zmin, usual.zmax, usual.colorscale[3]], [-5, 5, [0.5, "#e8e8e8"]]);
  assert.deepEqual(
    [chosen.zmin, chosen.zmax, chosen.colorscale],
    [
      0,
      3,
      [
        [0, "#ffffff"],
        [1, "#ff0000"],
      ],
    ],
  );
});

test("bands become panels that do not overlap, on one scale if asked", () => {
  const two = rasterOf({ a: range(6), b: range(6).map((value) => value + 10) });
  const { data, layout } = plot(two);
  assert.deepEqual(
    data.map(({ zmax, xaxis }) => [zmax, xaxis]),
    [
      [5, "x"],
      [15, "x2"],
    ],
  );
  assert.ok(layout.xaxis.domain[1] < layout.xaxis2.domain[0]);
  const shared = plot(two, { sharedScale: true }).data;
  assert.deepEqual(
    shared.map(({ zmin, zmax, showscale }) => [zmin, zmax, showscale]),
    [
      [0, 15, true],
      [0, 15, false],
    ],
  );
  assert.deepEqual(
    plot(two, { bands: [1] }).data.map(({ name }) => name),
    ["b"],
  );
});

test("a figure says when it leaves bands out", () => {
  const figure = plot(rasterOf(Object.fromEntries(range(23).map((band) => [`b${band}`, range(3)]))));
  assert.equal(figure.data.length, 20);
  assert.match(notesOf(figure), /first 20 of 23 bands/);
});

test("classes have a legend and a hover, and keep their colours from plot to plot", () => {
  const first = plot(rasterOf({ type: { values: [1, 2, 7], levels: { 1: "ash", 2: "fir", 7: "oak" } } })).data[0];
  const second = plot(rasterOf({ type: { values: [1, 2, 2], levels: { 1: "elm", 2: "oak" } } })).data[0];
  assert.deepEqual(first.text, [["ash", "fir", "oak"]]);
  const [before, after] = [first, second].map(legendColors);
  assert.equal(after.oak, before.oak);
  assert.equal(new Set([...Object.values(before), after.elm]).size, 4);
  const bars = plot({ value: ["oak", "ash"], count: [5, 2] }).data[0];
  assert.deepEqual(bars.marker.color, [before.oak, before.ash]);
  const own = plot(rasterOf({ type: { values: [9, 9, 9], levels: { 9: "09" } } }), { colors: { 9: "red" } });
  assert.deepEqual(legendColors(own.data[0]), { "09": "#ff0000" });
  const mask = plot(rasterOf({ kept: [0, 1, 1] }), { colors: ["black", "white"] });
  assert.deepEqual(legendColors(mask.data[0]), { 0: "#000000", 1: "#ffffff" });
});

test("a legend of classes reads from top to bottom, and each pixel has the colour beside its label", () => {
  const type = { values: [1, 2, 7], levels: { 1: "ash", 2: "fir", 7: "oak" } };
  const [trace] = plot(rasterOf({ type }), { colors: { ash: "red", fir: "lime", oak: "blue" } }).data;
  const { ticktext, tickvals } = trace.colorbar;
  assert.deepEqual([ticktext, tickvals, trace.z], [["ash", "fir", "oak"], [3, 2, 1], [[3, 2, 1]]]);
  assert.deepEqual([...paintLayer(trace).data], [255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255]);
});

test("thousands of IDs get no legend, and the hover gives each exactly", () => {
  const ids = range(3000).map((row) => 2 ** 24 + row);
  const figure = plot(rasterOf({ id: { values: ids, levels: new Map(ids.map((id) => [id, id])) } }, { width: 60 }));
  const [{ customdata, showscale, z }] = figure.data;
  assert.deepEqual([customdata.flat(), showscale], [ids, false]);
  assert.ok(new Set(z.flat()).size > 20);
  assert.match(notesOf(figure), /3,000 labels/);
});

test("a band that is constant, infinite or empty still draws", () => {
  const figure = plot(rasterOf({ flat: [5, 5, 5], wild: [2, Infinity, 3], none: [NaN, NaN, NaN] }));
  assert.ok(figure.data.every(({ zmin, zmax }) => zmin < zmax && Number.isFinite(zmax)));
  assert.deepEqual(figure.data[1].z, [[2, null, 3]]);
  assert.match(notesOf(figure), /none No data/);
});

test("a composite puts each band in its channel", () => {
  const bands = rasterOf({ b: [0, 0, 10], g: [0, 10, NaN], r: [10, 0, 0] });
  const { data } = paintLayer(plot(bands, { rgb: ["r", "g", "b"], range: [0, 10] }).data[0]);
  assert.deepEqual([...data.subarray(0, 8), data[11]], [255, 0, 0, 255, 0, 255, 0, 255, 0]);
});

test("points are brought into the raster's CRS, and those outside are counted", () => {
  const { plots, truth } = landscape;
  const overlay = plot(truth.select(0), { points: plots.toCrs(4326) }).data[1];
  assertClose(overlay.x, plots.x, 1e-8);
  assertClose(overlay.y, plots.y, 1e-8);
  const figure = plot(small, { points: points({ x: [1005, 0], y: [1995, 0] }) });
  assert.deepEqual(figure.data[1].x, [1005]);
  assert.match(notesOf(figure), /1 point outside/);
});

test("reprojected points land on a raster that runs past 180°", () => {
  const raster = rasterOf({ a: range(3) }, { crs: 4326, transform: [175, 5, 0, 52, 0, -1] });
  const projected = points({ x: [-172], y: [51.5] }, { x: "x", y: "y", crs: 4326 }).toCrs(32602);
  assertClose(plot(raster, { points: projected }).data[1].x, [188], 1e-8);
});

test("a sample is its points on its strata, and Points draw alone", async () => {
  const sample = await getSample(landscape.predictors, { n: 12, strata: 3, nStarts: 1 });
  const [strata, dots] = (await plot(sample)).data;
  assert.deepEqual([strata.colorbar.ticktext, dots.x], [["1", "2", "3"], sample.sample.x]);
  const alone = plot(sample.sample, { color: "cluster" });
  assert.deepEqual([alone.data[0].y, alone.layout.yaxis.scaleratio], [sample.sample.y, 1]);
});

test("bad options are refused at once", () => {
  assert.throws(() => plot(small, { colour: "greens" }), /OptionError.*Write \{ colors: "greens" \}/);
  assert.throws(() => plot(small, { colors: "virdis" }), /Did you mean "viridis"/);
  assert.throws(() => plot(small, { bands: "dem" }), /no band "dem"/);
  assert.throws(() => plot(small, { bands: [] }), /at least one band/);
  assert.throws(() => plot(small, { range: [3, 1] }), /low then high/);
  assert.throws(() => plot(small, { rgb: [0, 0, 0], bands: 0 }), /not both/);
  assert.throws(() => plot.raster(Promise.resolve(small)), /add await/);
  assert.throws(() => plot(Promise.resolve(small)), /add await/);
});
