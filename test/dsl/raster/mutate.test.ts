import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { createRaster, readRaster } from "../../../dsl/raster";
import { portableSteps } from "../../../dsl/raster/pipeline/portable";
import { stepsOf } from "../../../dsl/raster/recipe/recipe";
import "../../../dsl/table";
import { scratchFolder, withWarnings } from "../../support/checks";

const grid = { transform: [1000, 10, 0, 5000, 0, -10], crs: "EPSG:32611" };
const levels = new Map([
  [11, "water"],
  [41, "forest"],
  [71, "grass"],
]);
const image = createRaster({
  ...grid,
  width: 3,
  height: 2,
  bands: {
    red: [1, 2, 3, NaN, 5, NaN],
    nir: [9, 2, 5, 4, 15, NaN],
    cover: { values: [41, 11, 71, 41, NaN, NaN], levels },
  },
});
const valuesOf = async (expression, values = {}) => [
  ...(await image.mutate({ new: expression }, values).values("new")),
];

test("mutate computes bands by name, each from those before it", async () => {
  const made = image.mutate(
    { ndvi: "(nir - red) / (nir + red)", green: "ndvi > least", red: "red * 2", nir: null },
    { least: 0.3 },
  );
  assert.deepEqual(made.bands, ["red", "cover", "ndvi", "green"]);
  assert.deepEqual([...(await made.values("ndvi"))], [0.8, 0, 0.25, NaN, 0.5, NaN]);
  assert.deepEqual([...(await made.values("green"))], [1, 0, 0, NaN, 1, NaN]);
  assert.deepEqual([...(await made.values("red"))], [2, 4, 6, NaN, 10, NaN]);
  assert.deepEqual(await valuesOf("coalesce(RED, 0) + pi - pi > 2.5"), [0, 0, 1, 0, 1, 0]);
  assert.deepEqual(await valuesOf("(nir)"), [9, 2, 5, 4, 15, NaN]);
  assert.deepEqual(await valuesOf(-2), new Array(6).fill(-2));
  assert.deepEqual(image.mutate("a = red + 1, b = a * 2").bands.slice(3), ["a", "b"]);
});

test("a result that later expressions use is computed once", async () => {
  const sums = Array.from({ length: 50 }, (_, at) => [`f${at + 2}`, `f${at + 1} + f${at}`]);
  const made = image.mutate({ f0: 0, f1: "red", same: "(f1)", ...Object.fromEntries(sums) });
  assert.equal((await made.values("f50"))[0], 12_586_269_025);
  assert.deepEqual((await made.select(["same", "f2", "f1"]).toTable({ xy: false })).values[1], [2, 2, 2]);
});

test("labels give a legend, and a class band meets labels and stored values", async () => {
  const made = image.mutate({
    size: "cut(nir, c(0, 4, 10, Inf), c('small', 'medium', 'large'))",
    kind: "ifelse(size == 'small', 'low', cover)",
    masked: "ifelse(red > 1, cover, NA)",
  });
  assert.deepEqual(
    [...made.levels("size")],
    [
      [1, "small"],
      [2, "medium"],
      [3, "large"],
    ],
  );
  assert.deepEqual(made.levels("masked"), levels);
  const file = path.join(scratchFolder(), "made.tif");
  await made.write(file);
  const table = await (await readRaster(file)).toTable();
  assert.deepEqual(table.pull("kind"), ["forest", "low", "grass", "low", null]);
  assert.deepEqual(table.pull("masked"), [null, "water", "grass", null, null]);
  assert.deepEqual(table.count("size").pull("size"), ["small", "medium", "large"]);
  for (const forest of ["cover == 'forest'", "41 == cover", "as.numeric(cover) %/% 10 == 4"])
    assert.deepEqual(await valuesOf(forest), [1, 0, 0, 1, NaN, NaN], forest);
  for (const wanted of [
    ["water", "grass"],
    [11, 71],
  ])
    assert.deepEqual(await valuesOf("cover %in% wanted", { wanted }), [0, 1, 1, 0, 0, 0]);
});

test("mutate refuses what it cannot compute cell by cell, at once", () => {
  const refusals = [
    ["nri - red", /no band "nri".*Did you mean "nir"/],
    ["red - mean(red)", /all the cells.*summary\(raster\)/],
    ["max(red)", /pmax/],
    ["cut(red, 3)", /breaks themselves/],
    ["cover == 'forrest'", /no class "forrest". Did you mean "forest"/],
    ["cover * 2", /must be numbers/],
    ["ifelse(red > 1, 'a', nir)", /label of every number/],
    [(red) => red, /use calc/],
  ];
  for (const [expression, message] of refusals) assert.throws(() => image.mutate({ new: expression }), message);
  assert.throws(() => image.mutate({ new: "red" }, { by: "cover" }), /no option "by"/);
});

test("worker threads give the cells that one thread does", async () => {
  const [width, height] = [1500, 1100];
  const heights = Float32Array.from({ length: width * height }, (_, cell) => (cell % 977 ? cell % 41 : NaN));
  const made = createRaster({ ...grid, width, height, bands: { h: heights } }).mutate({
    double: "h + h + 0 * h + 0 * h + 0 * h",
    size: "ifelse(double > 40, 'tall', 'short')",
  });
  assert.ok(portableSteps(stepsOf(made.recipe)).every(Boolean));
  const sizes = await made.values("size", { threads: 2 });
  assert.ok(heights.every((h, cell) => Object.is(sizes[cell], Number.isNaN(h) ? NaN : h > 20 ? 2 : 1)));
});

test("a raster, or a sample of it, is a table of its cells' centres and values", async () => {
  const table = await image.toTable();
  assert.deepEqual(table.columns, ["x", "y", "red", "nir", "cover"]);
  assert.deepEqual(table.values.slice(2), [
    [1025, 4995, 3, 5, "grass"],
    [1005, 4985, NaN, 4, "forest"],
    [1015, 4985, 5, 15, null],
  ]);
  const drawn = await image.sample(2, { seed: 3 });
  assert.equal(drawn.semiJoin(table.head(3), { by: table.columns }).distinct().nrow, 2);
  const { result, warnings } = await withWarnings(() => image.sample(5, { xy: false }));
  assert.deepEqual(result.shape, [3, 3]);
  assert.match(warnings.join(), /only 3 cells have data/);
});

test("calc's arguments take the bands that they are named after", async () => {
  const first = async (raster, fn) => {
    const { result, warnings } = await withWarnings(() => raster.calc(fn).values());
    return [result[0], warnings.length];
  };
  assert.deepEqual(await first(image, (nir, red) => (nir - red) / (nir + red)), [0.8, 0]);
  assert.deepEqual(
    await first(image, function (/* (a) */ NIR) {
      return NIR;
    }),
    [9, 0],
  );
  assert.deepEqual(await first(image, (one, two) => one - two), [-8, 0]);
  assert.deepEqual(await first(image, (nir, other) => nir - other), [-8, 1]);
  assert.deepEqual(await first(image.rename(["b", "a", "c"]), (a, b) => a - b), [-8, 1]);
  assert.throws(() => image.calc(({ nir }) => nir), /no braces/);
});
