import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { frequency, Series } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { sum } from "../../../dsl/numeric/statistics";
import { plot } from "../../../kernel-ext/plot";
import { binsFor } from "../../../kernel-ext/plot/charts/bins";
import { assertClose, holds } from "../../support/checks";
import { notesOf, rasterOf } from "./examples";

test("a frequency table is recognised, and drawn most used first", async () => {
  const table = await frequency(rasterOf({ type: { values: [1, 2, 2, 2, 3, 3], levels: { 1: "a", 2: "b", 3: "c" } } }));
  const { data, layout } = plot(table);
  assert.deepEqual(
    [layout.xaxis.ticktext, data[0].y],
    [
      ["b", "c", "a"],
      [3, 2, 1],
    ],
  );
  assertClose(plot.frequency(table, { top: 2, share: true }).data[0].y, [1 / 2, 1 / 3]);
  assert.throws(() => plot.frequency({ a: [1] }), /DataError.*"value" and "count"/);
});

test("labels that look like numbers stay apart", () => {
  assert.deepEqual(plot({ value: ["09", "9", "1e3"], count: [3, 2, 1] }).layout.xaxis.ticktext, ["09", "9", "1e3"]);
});

test("thousands of values are ranked, and the note says how few carry the map", () => {
  const figure = plot({ value: range(3000), count: range(3000).map((value) => (value < 2 ? 2000 : 1)) });
  assert.deepEqual([figure.data[0].y.length, figure.layout.xaxis.ticktext], [3000, undefined]);
  assert.match(notesOf(figure), /the 2 most used make up half/);
});

test("bins count every finite value once, where a plain search puts it", () => {
  const number = fc.oneof(
    fc.integer({ min: -9, max: 9 }),
    fc.double({ min: -1e12, max: 1e12 }),
    fc.constant(1e15 + 0.5),
  );
  const lists = fc.tuple(fc.array(number, { maxLength: 40 }), fc.constantFrom(1, 0.1, 1e-20), fc.constantFrom(0, 1e9));
  const property = fc.property(
    lists,
    fc.option(fc.integer({ min: 1, max: 9 }), { nil: undefined }),
    ([list, scale, shift], wanted) => {
      const values = Float64Array.from(list, (value) => value * scale + shift);
      const { edges, count } = binsFor([values], wanted);
      const last = edges.length - 2;
      const naive = range(last + 1).map(
        (bin) =>
          values.filter(
            (value) => value >= edges[bin] && (bin === last ? value <= edges[bin + 1] : value < edges[bin + 1]),
          ).length,
      );
      assert.deepEqual(count(values), naive);
      assert.equal(sum(naive), values.filter(Number.isFinite).length);
      assert.ok(edges.length < 200);
    },
  );
  holds(property, 500);
});

test("a histogram takes a list, a Series, a table or a raster", async () => {
  const values = [1, 1, 2, NaN, 4, 4];
  for (const source of [
    values,
    Float32Array.from(values),
    new Series(values),
    { a: values },
    rasterOf({ a: values }),
  ]) {
    const [{ x, y }] = (await plot.histogram(source)).data;
    assert.deepEqual(
      [x, y],
      [
        [1, 2, 3, 4],
        [2, 1, 0, 2],
      ],
    );
  }
  assert.deepEqual(plot(["b", "a", "b", null]).data[0].y, [1, 2]);
});

test("groups and overlaid columns share their bins", () => {
  const table = { a: [0, 1, 3, 4], b: [4, 4, 4, 4], kind: ["p", "q", "q", "q"] };
  const heights = (options) =>
    plot.histogram(table, { bins: 2, ...options }).data.map(({ name, y }) => [name, y.slice(1, -1)]);
  assert.deepEqual(heights({ x: "a", color: "kind" }), [
    ["p", [1, 0]],
    ["q", [1, 2]],
  ]);
  assert.deepEqual(heights({ x: ["a", "b"], overlay: true, share: true }), [
    ["a", [0.5, 0.5]],
    ["b", [0, 1]],
  ]);
  assert.equal(plot.histogram(table, { x: "a", marks: 2.5 }).layout.shapes[0].x0, 2.5);
  assert.throws(() => plot.histogram(table, { x: "a", color: "b" }), /DataError.*classes/);
  assert.throws(() => plot.histogram(table, { overlay: true }), /"kind" holds classes/);
});

const table = { k: [3, 1, 2, 4], score: [7, 3, 5, NaN], other: [1, 2, 3, 4], kind: ["p", "q", "p", "q"] };

test("a scatter plot titles its axes, and counts the rows that it leaves out", () => {
  const figure = plot(table, { x: "K", y: "score" });
  assert.deepEqual(
    [figure.data[0].x, figure.data[0].y],
    [
      [3, 1, 2],
      [7, 3, 5],
    ],
  );
  assert.equal(String(figure), "Figure: score against k");
  assert.match(notesOf(figure), /1 point left out/);
});

test("lines run from left to right, one for each column or class", () => {
  const paths = (options) =>
    plot.scatter(table, { x: "k", lines: true, ...options }).data.map(({ name, y }) => [name, y]);
  assert.deepEqual(paths({ y: ["score", "other"] }), [
    ["score", [3, 5, 7]],
    ["other", [2, 3, 1, 4]],
  ]);
  assert.deepEqual(paths({ y: "other", color: "kind" }), [
    ["p", [3, 1]],
    ["q", [2, 4]],
  ]);
});

test("the trend is the least-squares line, and identity gives both axes one scale", () => {
  const { data, layout } = plot.scatter(table, { x: "k", y: "score", trend: true, identity: true });
  assertClose(
    [data[1].x, data[1].y],
    [
      [1, 3],
      [3, 7],
    ],
  );
  assert.deepEqual([data[2].x, data[2].y, layout.yaxis.range], Array(3).fill(layout.xaxis.range));
});

test("two Series are paired by ID, and two bands by pixel", async () => {
  const [x, y] = [new Series([1, 2], { index: ["a", "b"] }), new Series([20, 10], { index: ["b", "a"] })];
  assert.deepEqual(plot.scatter(x, y).data[0].y, [10, 20]);
  assert.throws(() => plot.scatter([1, 2], [1]), /x has 2 values but y has 1/);
  const [dots] = (await plot.scatter(rasterOf({ a: [1, 2, 3], b: [4, NaN, 6] }))).data;
  assert.deepEqual(
    [dots.x, dots.y],
    [
      [1, 3],
      [4, 6],
    ],
  );
});

test("a crowd of points is thinned, with a note", () => {
  const figure = plot.scatter(range(30_000), range(30_000));
  assert.equal(new Set(figure.data[0].x).size, 10_000);
  assert.match(notesOf(figure), /10,000 of 30,000/);
});

test("every figure takes a title, axis labels and a size", () => {
  const { layout } = plot([1, 2], { title: "T", xLabel: "X", yLabel: "Y", width: 700, height: 300 });
  const { title, xaxis, yaxis, width, height } = layout;
  assert.deepEqual([title.text, xaxis.title.text, yaxis.title.text, width, height], ["T", "X", "Y", 700, 300]);
});

test("what cannot be drawn is refused, with advice", () => {
  assert.throws(() => plot(table), /OptionError.*\{ x: "k", y: "score" \}/);
  assert.throws(() => plot(table, { x: "k", y: "scor" }), /Did you mean "score"/);
  assert.throws(() => plot.scatter(table, { x: "k" }), /say what to plot/);
  for (const value of [undefined, null, 3, "map.tif", {}, { k: 5 }])
    assert.throws(() => plot(value), /OptionError: plot draws/);
});

test("calls that are usual in R are pointed to the right one", () => {
  assert.throws(() => plot([1, 2], [3, 4]), /use plot\.scatter\(x, y\)/);
  assert.throws(() => plot.frequency(rasterOf({ a: range(6) })), /await frequency\(raster\)/);
});
