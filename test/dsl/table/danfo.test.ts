import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { DataFrame, merge, Series } from "../../../dsl/table";
import { toFrame, toSeries } from "../../../dsl/table/frame";
import { assertClose, holds, withWarnings } from "../../support/checks";

const isBlank = (cell) => cell == null || Number.isNaN(cell);
const numbers = fc.constantFrom(-1, 0, 2, 10, 1.5, NaN, null);
const words = fc.constantFrom(
  "1",
  "1-2",
  "2-3",
  "3",
  "1_2",
  "2_3",
  "fir",
  "Oak",
  "NaN",
  "constructor",
  "__proto__",
  null,
);
const rowsOf = (...cells) => fc.array(fc.tuple(...cells), { minLength: 1, maxLength: 25 });
const idsOf = (rows) => rows.map((_, row) => 100 - row);
const frameOf = (rows, columns) =>
  new DataFrame(
    rows.map((row) => [...row]),
    { columns, index: idsOf(rows) },
  );
const keyOf = (cells) => JSON.stringify(cells.map((cell) => (isBlank(cell) ? null : cell)));
const sameRows = (actual, wanted) => assert.deepEqual(actual.map(keyOf).sort(), wanted.map(keyOf).sort());

test("sorting is stable, keeps the index and puts blanks last, either way and in place", () => {
  const check = (rows, ascending, inplace) => {
    const rank = (cell) => (typeof cell === "string" ? cell.toUpperCase() : cell);
    const distinct = [...new Set(rows.map(([cell]) => cell).filter((cell) => !isBlank(cell)))];
    distinct.sort((a, b) => (rank(a) < rank(b) === ascending ? -1 : 1));
    const idsWhere = (passes) => idsOf(rows).filter((id) => passes(rows[100 - id][0]));
    const wanted = [...distinct.flatMap((value) => idsWhere((cell) => cell === value)), ...idsWhere(isBlank)];
    const [frame, series] = [
      frameOf(rows, ["a"]),
      new Series(rows.flat(), {
        index: idsOf(rows),
        dtypes: [rows.some(([cell]) => typeof cell === "string") ? "string" : "float32"],
      }),
    ];
    const results = [
      frame.sortValues("a", { ascending, inplace }) ?? frame,
      series.sortValues({ ascending, inplace }) ?? series,
    ];
    for (const { index, values } of results)
      assert.deepEqual([index, values.flat()], [wanted, wanted.map((id) => rows[100 - id][0])]);
    assert.deepEqual([frame.index, series.index], inplace ? [wanted, wanted] : [idsOf(rows), idsOf(rows)]);
    assert.deepEqual(results[0].column("a").values, results[1].values);
  };
  holds(fc.property(fc.oneof(rowsOf(numbers), rowsOf(words)), fc.boolean(), fc.boolean(), check));
});

test("groups are those of a plain loop, and each figure passes over blanks", () => {
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  const variance = (values) =>
    values.length < 2
      ? NaN
      : sum(values.map((value) => (value - sum(values) / values.length) ** 2)) / (values.length - 1);
  const figures = {
    count: (values) => values.length,
    sum,
    mean: (values) => sum(values) / values.length,
    min: (values) => values[0] ?? NaN,
    max: (values) => values.at(-1) ?? NaN,
    median: (values) => (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2,
    var: variance,
    std: (values) => Math.sqrt(variance(values)),
  };
  const check = (rows) => {
    const grouped = frameOf(rows, ["a", "b", "v"]).groupby(["a", "b"]);
    const result = grouped.agg({ v: Object.keys(figures) }).values;
    assert.deepEqual(
      result.map((row) => keyOf(row.slice(0, 2))).sort(),
      [...new Set(rows.map(([a, b]) => keyOf([a, b])))].sort(),
    );
    const [runs, sizes] = [grouped.cumSum().values, grouped.size().values];
    for (const [a, b, ...found] of result) {
      const inGroup = (table) => table.filter((row) => keyOf(row.slice(0, 2)) === keyOf([a, b]));
      const cells = inGroup(rows).map((row) => row[2]);
      const present = (list) => list.filter((cell) => !isBlank(cell));
      assertClose(
        found,
        Object.values(figures).map((figure) => figure(present(cells).sort((x, y) => x - y))),
      );
      assertClose(
        inGroup(runs).map((row) => row[2]),
        cells.map((cell, at) => (isBlank(cell) ? NaN : sum(present(cells.slice(0, at + 1))))),
      );
      assert.equal(inGroup(sizes)[0][2], cells.length);
      sameRows(grouped.getGroup([a, b]).values, inGroup(rows));
    }
  };
  const few = fc.constantFrom("1", "1-2", "2-3", "3");
  holds(fc.property(fc.oneof(rowsOf(words, numbers, numbers), rowsOf(few, few, numbers)), check), 60);
  const frame = toFrame([
    ["k", [10, 2, 10]],
    ["sp", ["fir", null, null]],
  ]);
  assert.deepEqual(frame.groupby(["k"]).count().values, [
    [2, 0],
    [10, 1],
  ]);
  assert.throws(() => frame.groupby(["kk"]), /no column "kk"/);
});

test("each join gives the rows of a plain double loop", () => {
  const check = (lefts, rights, how) => {
    const meets = (a, b) => keyOf(a.slice(0, 2)) === keyOf(b.slice(0, 2));
    const alone = (rows, others, side) =>
      [side, "outer"].includes(how) ? rows.filter((row) => !others.some((other) => meets(row, other))) : [];
    const joined = merge({
      left: frameOf(lefts, ["a", "b", "v"]),
      right: frameOf(rights, ["a", "b", "v"]),
      on: ["a", "b"],
      how,
    });
    assert.deepEqual(joined.columns, ["a", "b", "v", "v_1"]);
    sameRows(joined.values, [
      ...lefts.flatMap((left) => rights.filter((right) => meets(left, right)).map((right) => [...left, right[2]])),
      ...alone(lefts, rights, "left").map((row) => [...row, null]),
      ...alone(rights, lefts, "right").map(([a, b, v]) => [a, b, null, v]),
    ]);
  };
  const few = fc.constantFrom("1", "1_2", "2_3", "3", "NaN", null, NaN);
  const side = rowsOf(few, few, numbers);
  holds(fc.property(side, side, fc.constantFrom("inner", "left", "right", "outer"), check));
  const [left, right] = [
    toFrame([["k", [7]]]),
    toFrame([
      ["k", ["7"]],
      ["j", [1]],
    ]),
  ];
  assert.deepEqual(merge({ left, right, on: ["k"], how: "inner" }).values, [[7, 1]]);
  assert.throws(() => merge({ left, right, on: ["j"], how: "inner" }), /left table has no column "j"/);
});

test("a condition picks the same rows whatever the index", () => {
  const check = (rows) => {
    const frame = frameOf(rows, ["v"]);
    const mask = frame.column("v").lt(2);
    const wanted = idsOf(rows).filter((id) => (rows[100 - id][0] ?? NaN) < 2);
    for (const { index, values } of [
      frame.query(mask),
      frame.iloc({ rows: mask }),
      frame.loc({ rows: mask }),
      frame.column("v").iloc(mask.values),
    ])
      assert.deepEqual([index, values.flat()], [wanted, wanted.map((id) => rows[100 - id][0])]);
  };
  holds(fc.property(rowsOf(numbers), check));
});

test("a sample starts as Danfo's own shuffle of all the rows does", async () => {
  for (const [all, seed] of [
    [1, 3],
    [2, 0],
    [7, -1.5],
    [60, 2],
    [300, 2024],
  ]) {
    const frame = frameOf(
      Array.from({ length: all }, (_, row) => [row]),
      ["v"],
    ).resetIndex();
    for (const options of [{ seed }, { seed: undefined }, {}]) {
      const { index } = await frame.sample(all, { ...options, allRows: false });
      assert.deepEqual((await frame.sample(all, options)).index, index);
      assert.deepEqual((await frame.v.sample(Math.ceil(all / 3), options)).index, index.slice(0, Math.ceil(all / 3)));
    }
  }
});

test("a sample can draw any row", async () => {
  const rows = Array.from({ length: 100 }, (_, row) => [row]);
  const { index, values } = await frameOf(rows, ["v"]).sample(10, { seed: 2 });
  assert.deepEqual(
    index,
    values.map(([row]) => 100 - row),
  );
  assert.ok(index.length === 10 && values.some(([row]) => row > 50));
});

test("allRows: false repeats the seeded samples of release 0.1.0", async () => {
  const frame = new DataFrame({ v: Array.from({ length: 100 }, (_, row) => row) });
  for (const data of [frame, frame.v])
    assert.deepEqual((await data.sample(5, { seed: 2, allRows: false })).index, [2, 4, 0, 5, 7]);
});

test("no method changes another frame than its own", () => {
  const frame = toFrame([
    ["h", [1.5, NaN]],
    ["n", [1, 1]],
  ]);
  frame.fillNa([0], { columns: ["h"] });
  frame.copy().fillNa([0], { columns: ["h"], inplace: true });
  frame.asType("h", "int32");
  frame.column("h").dropDuplicates({ keep: "last" });
  const copy = frame.copy();
  copy.n = frame.n.add(1);
  assert.deepEqual(
    [frame.values, frame.h.values, copy.n.values],
    [
      [
        [1.5, 1],
        [NaN, 1],
      ],
      [1.5, NaN],
      [2, 2],
    ],
  );
});

test("blanks stay blank, and numbers keep their digits", async () => {
  const frame = new DataFrame([
    { y: 6192732.69, h: null },
    { h: 2, y: 1 },
    { y: 3, h: 4 },
  ]);
  assert.deepEqual(frame.add(1).values, [
    [6192733.69, NaN],
    [2, 3],
    [4, 5],
  ]);
  assert.deepEqual(frame.mul([1, 2, 3], { axis: 0 }).values[2], [9, 12]);
  assert.deepEqual(frame.sub(new Series([1, 2])).values[2], [2, 2]);
  assert.deepEqual(frame.eq(6192732.5).values[0], [false, false]);
  assert.deepEqual(frame.cumSum({ axis: 0 }).h.values, [NaN, 2, 6]);
  assertClose(frame.describe().h.values, [2, 3, Math.SQRT2, 2, 3, 4, 2]);
  assert.deepEqual([frame.h.argMin(), frame.h.nUnique(), frame.nUnique(0).values], [1, 2, [3, 2]]);
  assert.deepEqual(frame.dropNa({ axis: 0 }).columns, ["y"]);
  assert.deepEqual(frame.asType("h", "string").h.values, [null, "2", "4"]);
  assert.deepEqual(toSeries("a", ["09", null]).asType("float32").values, [9, NaN]);
  assert.deepEqual([new Series(["1", "2"]).sum(), new Series([1]).std()], [3, NaN]);
  assert.deepEqual(toSeries("a", ["09", "4a", "4b", "4a", "0", "1.5"]).valueCounts().index, [0, "09", "4a", "4b", 1.5]);
  assert.deepEqual(new Series(["10", "9"]).sortValues().values, ["9", "10"]);
  assert.throws(() => frame.loc({ columns: ["z"] }), /no column "z"/);
  const { warnings } = await withWarnings(() =>
    toFrame([
      ["a", [NaN]],
      ["b", [1]],
    ]).apply(([a]) => a),
  );
  assert.match(warnings.join(), /later values move up/);
});

test("the bundle has no network code", () => {
  const bundle = require.resolve("#danfo");
  const licences = fs.readFileSync(path.join(path.dirname(bundle), "LICENSES.txt"), "utf8");
  assert.match(licences, /^danfojs-node \d/m);
  assert.doesNotMatch(licences, /^(request|form-data|tough-cookie|node-fetch) \d/m);
  assert.doesNotMatch(fs.readFileSync(bundle, "utf8"), /require\(\s*"(node:)?(https?|net|tls|dns)"/);
  assert.throws(() => require("../../../.build/vendor/offline.cjs").get(), /cannot fetch a URL. Use readTable/);
});
