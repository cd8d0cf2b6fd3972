import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { concat, DataFrame, merge, points, Series } from "../../../dsl/table";

import { cellsOfList, frameOf, toFrame, toSeries } from "../../../dsl/table/frame";
import { toTable } from "../../../dsl/table/table";
import { contentsOf } from "./files";

/** A second copy of Danfo, without our mending, as a user would have. */
function otherDanfo() {
  const file = require.resolve("#danfo");
  const ours = require.cache[file];
  delete require.cache[file];
  const copy = require(file);
  require.cache[file] = ours;
  return copy;
}

test("every form of table gives the same columns", () => {
  const rows = [
    [1, "u", 5],
    [NaN, null, 6],
  ];
  const columns = ["x", "index", "values"];
  const forms = [
    new DataFrame(rows, { columns }),
    new (otherDanfo().DataFrame)(rows, { columns }),
    [
      { x: 1, index: "u", values: 5n },
      { values: 6, index: "" },
    ],
    { x: Float32Array.of(1, NaN), index: new Series(["u", null]), values: [5, 6] },
    points({ x: [1, null], index: ["u", undefined], values: [5, 6] }, { x: "values", y: "values" }),
  ];
  for (const form of forms)
    assert.deepEqual(contentsOf(frameOf(toTable(form, "fit"))), { columns, index: [0, 1], values: rows });
});

test("what is not a table is refused", () => {
  assert.throws(() => toTable("plots.csv", "fit"), /fit needs a table.*readTable/);
  assert.throws(() => toTable(Promise.resolve(), "fit"), /add await/);
  assert.throws(() => toTable({ a: [1], b: [1, 2] }, "fit"), /1 value in column "a" but 2 in "b"/);
  assert.throws(() => toTable({ a: 1 }, "fit"), /must be a list/);
  assert.throws(() => toTable([[1, 2]], "fit"), /must be a record/);
  assert.throws(() => toTable([{ a: {} }], "fit"), /"a" holds an object in row 0/);
  assert.throws(() => cellsOfList("abc", "partition"), /partition needs a list/);
});

test("a table is a copy, so later changes to the user's data do not reach it", () => {
  const data = { a: Float64Array.of(1, 2) };
  const table = toTable(data, "fit");
  data.a[0] = 9;
  frameOf(table).values[1][0] = 9;
  assert.deepEqual([...table.column("a").values], [1, 2]);
});

test("a column is found whatever its letter case, if only one fits", () => {
  const table = toTable({ DEM: [1], ab: [2], AB: [3], wetns: [4] }, "fit");
  assert.deepEqual([table.cells("dem"), table.cells("AB")], [[1], [3]]);
  assert.throws(() => table.cells("Ab"), /No column "Ab"/);
  assert.throws(() => table.column("wetnes"), /Did you mean "wetns"/);
  assert.throws(() => table.column("constructor"), /No column/);
});

test("text and booleans are categorical, and NA among numbers is missing", () => {
  const table = toTable({ s: ["v", null, "u"], b: [true, false, null], n: [1, "NA", "2.5"] }, "fit");
  assert.deepEqual(table.column("s"), { values: Float64Array.of(1, NaN, 0), levels: ["u", "v"] });
  assert.deepEqual(table.column("b").levels, [false, true]);
  assert.deepEqual(table.column("n"), { values: Float64Array.of(1, NaN, 2.5) });
});

test("take keeps IDs and places with their rows", () => {
  const frame = toFrame(
    [
      ["x", [1, 2, 3]],
      ["y", [4, 5, 6]],
    ],
    ["a", "b", "c"],
  );
  const { ids, location } = toTable(points(frame), "fit").take([2, 0]);
  assert.deepEqual(
    [ids, [...location.x], [...location.y]],
    [
      ["c", "a"],
      [3, 1],
      [6, 4],
    ],
  );
});

test("our frames have true types and behave in Danfo", () => {
  const frame = toFrame(
    [
      ["z", ["007", "010", "9"]],
      ["2020", [3, 1, 2]],
      ["h", [0.5, null, 2]],
      ["b", [true, null, false]],
    ],
    ["p", "q", "r"],
  );
  assert.deepEqual(
    [frame.columns, frame.dtypes],
    [
      ["z", "2020", "h", "b"],
      ["string", "int32", "float32", "boolean"],
    ],
  );
  assert.deepEqual(frame.sortValues("2020").index, ["q", "r", "p"]);
  const joined = merge({
    left: frame,
    right: toFrame([
      ["z", ["007", "7"]],
      ["n", [1, 2]],
    ]),
    on: ["z"],
    how: "inner",
  });
  assert.deepEqual(joined.values, [["007", 3, 0.5, true, 1]]);
  assert.equal(concat({ dfList: [frame, frame], axis: 0 }).shape[0], 6);
  assert.ok(frame.head(1) instanceof DataFrame && frame.z instanceof Series && !(frame.z instanceof DataFrame));
  assert.throws(() => toFrame([["a", [1, 2]]], [7, 7]), /these repeat: 7/);
});

test("a column's name never breaks its frame", () => {
  for (const name of [
    "__proto__",
    "constructor",
    "toString",
    "values",
    "index",
    "columns",
    "shape",
    "$data",
    "loc",
    "column",
    "count",
    "size",
    "then",
  ]) {
    const frame = toFrame([
      [name, [2, 1]],
      ["b", [3, 4]],
    ]);
    assert.deepEqual(
      frame.sortValues(name).values,
      [
        [1, 4],
        [2, 3],
      ],
      name,
    );
    assert.deepEqual(frame.column(name).values, [2, 1], name);
    assert.deepEqual(frame.addColumn("c", [5, 6]).shape, [2, 3], name);
  }
});

test("a column named like a method is both", () => {
  const frame = toFrame([["count", [2, 1]]]);
  assert.deepEqual([frame.count.values, frame.count.sum(), cellsOfList(frame.count, "test")], [[2, 1], 3, [2, 1]]);
  assert.deepEqual(frame.count({ axis: 0 }).values, [2]);
});

test("frames and series print as tables, with the head and tail of long ones", () => {
  assert.equal(
    inspect(
      toFrame(
        [
          ["class", ["09", null]],
          ["h", [1.5, 20]],
        ],
        [7, 8],
      ),
    ),
    "   class     h\n7  09      1.5\n8  null   20.0\n2 rows × 2 columns",
  );
  const long = inspect(
    toSeries(
      "n",
      Array.from({ length: 1000 }, (_, row) => row),
    ).add(1),
  ).split("\n");
  assert.deepEqual(
    [long.length, long[6].trim(), long[11], long[12]],
    [13, "…       …", "999  1000", "Series of 1,000 rows"],
  );
});
