import assert from "node:assert/strict";
import { test } from "node:test";
import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";
import { mean, standardDeviation } from "../../../dsl/numeric/statistics";
import { createRaster } from "../../../dsl/raster/create-raster";
import { estimateArea } from "../../../dsl/survey/area/estimate-area";
import { points } from "../../../dsl/table/points";
import { zonal } from "../../../dsl/zones";
import { assertClose, withWarnings } from "../../support/checks";
import { columnOf, rowOf } from "../accuracy/tables";

const counts = [
  [66, 0, 5, 4],
  [0, 55, 8, 12],
  [1, 0, 153, 11],
  [2, 1, 9, 313],
];
const pixels = [200_000, 150_000, 3_200_000, 6_450_000];

test("the example of Olofsson et al. (2014) is reproduced", () => {
  const { table, overall, unit } = estimateArea({ counts, pixels, pixelArea: 0.09 });
  const margins = [6158, 3756, 15_510, 16_282];
  assert.deepEqual(columnOf(table, "area").map(Math.round), [21_158, 11_686, 285_770, 581_386]);
  assert.deepEqual(
    columnOf(table, "stdError").map((error) => Math.round(1.96 * error)),
    margins,
  );
  assertClose(
    columnOf(table, "margin"),
    columnOf(table, "stdError").map((error) => 1.959963984540054 * error),
  );
  assert.deepEqual([overall.toFixed(5), unit], ["0.94651", "ha"]);
});

test("the standard errors of the accuracies match their spread over simulated samples", () => {
  const random = new Random(1);
  const chances = [
    [0.7, 0.2, 0.1],
    [0.1, 0.8, 0.1],
    [0.05, 0.15, 0.8],
  ];
  const draw = (row) => {
    const tally = [0, 0, 0];
    for (const u of range(150).map(() => random.next())) tally[u < row[0] ? 0 : u < row[0] + row[1] ? 1 : 2]++;
    return tally;
  };
  const estimates = range(1500).map(() => estimateArea({ counts: chances.map(draw), pixels: [200, 300, 500] }));
  const rows = estimates.map((each) => ({ ...each, ...rowOf(each.table, "1") }));
  for (const [value, error, truth] of [
    ["overall", "overallStdError", 0.78],
    ["usersAccuracy", "usersStdError", 0.7],
    ["producersAccuracy", "producersStdError", 140 / 195],
  ]) {
    const values = rows.map((row) => row[value]);
    assertClose(mean(values), truth, 0.005, value);
    assertClose(mean(rows.map((row) => row[error])) / standardDeviation(values), 1, 0.06, error);
  }
});

// Three columns of forest, one of water, and one of no data, in pixels of 100 feet.
const map = createRaster({
  width: 5,
  height: 4,
  transform: [6_000_000, 100, 0, 2_000_400, 0, -100],
  crs: "EPSG:2227",
  bands: {
    cover: {
      values: range(20).map((cell) => [1, 1, 1, 2, NaN][cell % 5]),
      levels: new Map([
        [1, "forest"],
        [2, "water"],
      ]),
    },
  },
});
const sample = (rows) =>
  points(
    rows.map(([column, truth]) => ({ truth, x: 6_000_050 + 100 * column, y: 2_000_150 })),
    { x: "x", y: "y", crs: "EPSG:2227" },
  );
const checked = [
  [0, "forest"],
  [1, "forest"],
  [2, "forest"],
  [2, "bog"],
  [3, "water"],
  [3, "forest"],
];

test("a map and points give the same as their counts, in hectares, with a class that the map lacks", async () => {
  const estimate = await estimateArea(map, sample(checked).toCrs("EPSG:4269"), { variable: "truth" });
  const wanted = estimateArea({
    counts: [
      [0, 0, 0],
      [1, 3, 0],
      [0, 1, 1],
    ],
    pixels: [0, 12, 4],
    pixelArea: (120_000 / 3937) ** 2 / 1e4,
  });
  assert.deepEqual(estimate.table.index, ["bog", "forest", "water"]);
  assert.deepEqual(estimate.confusion.values, wanted.confusion.values);
  assertClose(estimate.table.values, wanted.table.values);
  assertClose(columnOf(estimate.table, "share"), [3 / 16, 11 / 16, 2 / 16]);
});

test("areas are those on the ground, as zonal gives them", async () => {
  // Each map has a northern and a southern class. The first two are at 60° N, where Mercator's areas are four times too large.
  for (const [crs, top, size, hectares] of [
    ["EPSG:3395", 8_363_200, 100, 25.1],
    ["EPSG:3857", 8_400_200, 100, 25.1],
    ["EPSG:4326", 60, 1, 71_150_000],
  ] as const) {
    const cover = range(100).map((cell) => (cell < 50 ? 1 : 2));
    const raster = createRaster({
      width: 10,
      height: 10,
      transform: [0, size, 0, top, 0, -size],
      crs,
      bands: { cover },
    });
    const rows = [0, 1, 8, 9].map((row) => ({ cover: cover[10 * row], x: size / 2, y: top - (row + 0.5) * size }));
    const { table } = await estimateArea(raster, points(rows, { x: "x", y: "y", crs }));
    const [[total, ...shares]] = (await zonal(raster, undefined, { classes: "cover" })).values as number[][];
    assertClose(total / hectares, 1, 0.005, crs);
    assertClose(
      columnOf(table, "area").map((area) => area / total),
      shares,
      1e-9,
      crs,
    );
  }
});

test("points off the map or without a class are left out with a warning", async () => {
  const reference = sample([...checked, [4, "forest"], [9, "forest"], [0, null]]);
  const { result, warnings } = await withWarnings(() => estimateArea(map, reference, { variable: "truth" }));
  assert.deepEqual(columnOf(result.table, "n"), [0, 4, 2]);
  assert.match(warnings.join(), /1 is outside.*1 is on no data.*1 point with no reference class/);
});

test("a sample that cannot support an estimate says why", async () => {
  const from = (rows, variable = "truth") => estimateArea(map, sample(rows), { variable });
  await assert.rejects(from(checked.slice(0, 4)), /no reference point lies where the map has "water"/);
  await assert.rejects(from(checked.map(([column, truth]) => [column, truth[0]])), /Spell them alike/);
  await assert.rejects(estimateArea(map, sample(checked)), /Name their true class with variable/);
  await assert.rejects(
    estimateArea(
      map.calc((value) => value / 3),
      sample(checked),
      { variable: "truth" },
    ),
    /needs a map of classes/,
  );
  assert.throws(() => estimateArea({ counts, pixels: [1, 2, 3] }), /must be 3 by 3/);
  const { result, warnings } = await withWarnings(() => from(checked.slice(0, 5)));
  assert.match(warnings[0], /only one point lies where the map has "water"/);
  assert.equal(result.overallStdError, NaN);
});
