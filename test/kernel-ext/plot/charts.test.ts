import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { cor, DataFrame, frequency, knn, mostUsed, Series } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { sum } from "../../../dsl/numeric/statistics";
import { frameBlock } from "../../../dsl/table/describe-frame";
import { plot } from "../../../kernel-ext/plot";
import { binsFor } from "../../../kernel-ext/plot/charts/bins";
import { assertClose, holds, withWarnings } from "../../support/checks";
import { landscape, notesOf, rasterOf } from "./examples";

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
  assert.throws(() => plot.histogram({ a: range(40) }, { x: "a", color: "a" }), /DataError.*classes.*cut\(a, 5\)/);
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
  assert.throws(() => plot.frequency(rasterOf({ a: range(6) })), /await frequency\(raster\)/);
});

const trees = new DataFrame({
  SPCD: [108, 19, 108, 108, 108, 108, 19, 19],
  DIA: [6, 7, 8, 9, 12, 40, 11, 15],
  HT: [10, 20, 30, 40, 50, 60, 70, 90],
}).mutate({ size: "cut(DIA, c(5, 10, 20, 99))" });
const titlesOf = (figure) => figure.layout.annotations.map(({ text }) => text);
const endsOf = ({ y, error_y }) => y.map((value, at) => [value - error_y.arrayminus[at], value + error_y.array[at]]);

test("a box has R's quartiles, whiskers that end at values, and the outliers beyond", () => {
  const { data, layout } = plot.box(trees.groupBy("size"), { x: "SPCD", y: "DIA" });
  const { q1, median, q3, lowerfence, upperfence } = data[0];
  assert.deepEqual(layout.xaxis.ticktext, ["19", "108"]);
  assert.deepEqual(
    [lowerfence, q1, median, q3, upperfence].map((each) => each[1]),
    [6, 8, 9, 12, 12],
  );
  assert.deepEqual([data[1].x, data[1].y], [[1], [40]]);
  assert.deepEqual(plot.box(trees, "DIA").data[0].median, [10]);
  assert.deepEqual(plot.box(trees, { x: "HT", y: "size" }).layout.yaxis.ticktext, ["(5,10]", "(10,20]", "(20,99]"]);
});

test("every chart takes facet, whose panels keep the order of cut and have one legend", () => {
  const columns = { x: "SPCD", y: "HT" };
  for (const [chart, options] of [
    [plot.box, columns],
    [plot.bar, columns],
    [plot.line, columns],
    [plot.scatter, columns],
    [plot.histogram, { x: "HT" }],
  ]) {
    const figure = chart(trees, { ...options, color: "DIA > 8", facet: "size" });
    assert.deepEqual(titlesOf(figure), ["size: (5,10]", "size: (10,20]", "size: (20,99]"]);
    assert.deepEqual(
      figure.data.flatMap(({ showlegend, name }) => (showlegend ? name : [])),
      ["FALSE", "TRUE"],
    );
  }
  const [first, second] = plot.histogram(trees, { x: "HT", facet: "SPCD", bins: [0, 50, 100] }).data;
  assert.deepEqual(
    [first.y, second.y],
    [
      [1, 2],
      [3, 2],
    ],
  );
  assert.equal(
    titlesOf(plot(landscape.plots, { facet: "forestType" })).length,
    landscape.plots.data.forestType.nUnique(),
  );
});

test("bars are counts, given counts or a named statistic, and can be sorted and stacked", () => {
  for (const table of [trees, trees.count("SPCD")]) assert.deepEqual(plot.bar(table, "SPCD").data[0].y, [3, 5]);
  const means = plot.bar(trees, "HT ~ SPCD");
  assert.deepEqual([means.data[0].y, means.layout.yaxis.title.text], [[60, 38], "Mean of HT"]);
  const sums = plot.bar(trees, "HT ~ SPCD", { stat: "sum", sort: true });
  assert.deepEqual(
    [sums.layout.xaxis.ticktext, sums.data[0].x, sums.data[0].y],
    [
      ["108", "19"],
      [1, 0],
      [180, 190],
    ],
  );
  assert.deepEqual(
    plot.bar(trees, { x: "SPCD", color: "size", stack: true }).data.map(({ base }) => base),
    [[0, 0], [1, 3], [4]],
  );
  const named = plot.bar(new Series([5, 2], { index: ["pine", "fir"] }));
  assert.deepEqual(
    [named.layout.xaxis.ticktext, named.data[0].y],
    [
      ["pine", "fir"],
      [5, 2],
    ],
  );
});

test("error bars come from columns, or from the spread of the rows", () => {
  const given = { year: [2, 1], v: [20, 10], se: [2, 1], low: [15, 9], high: [21, 14] };
  for (const chart of [plot.line, plot.bar]) {
    assert.deepEqual(endsOf(chart(given, "v ~ year", { error: "se" }).data[0]), [
      [9, 11],
      [18, 22],
    ]);
    assert.deepEqual(endsOf(chart(given, "v ~ year", { lower: "low", upper: "high" }).data[0])[0], [9, 14]);
    // R: t.test(c(20, 70, 90))$conf.int
    assertClose(endsOf(chart(trees, "HT ~ SPCD", { error: "ci" }).data[0])[0], [-29.56686, 149.56686], 1e-4);
    assert.throws(() => chart(trees, "HT ~ SPCD", { error: "DIA" }), /one row for each value/);
  }
  assert.deepEqual(endsOf(plot(given, "v ~ year", { error: "se" }).data[1])[0], [18, 22]);
});

test("a log axis counts what it leaves out, and its trend is fitted to the logarithms", async () => {
  let figure;
  const { warnings } = await withWarnings(
    () => (figure = plot([1, 10, 100, 0], [2, 200, 20_000, 5], { log: "xy", trend: true })),
  );
  assert.match(warnings.join(), /1 value of "x" at or below 0/);
  assert.deepEqual([figure.layout.xaxis.type, figure.layout.yaxis.type], ["log", "log"]);
  assertClose(figure.data[1].y, [2, 20_000], 1e-6);
  assert.deepEqual(plot.histogram([1, 2, 20, 30, 100], { log: "x", bins: 2 }).data[0].y, [2, 3]);
});

test("an R user's ways to name the columns all give one chart", () => {
  const expected = plot(trees, { x: "DIA", y: "HT" }).toJSON();
  for (const args of [
    [trees, "DIA", "HT"],
    [trees, "HT ~ DIA"],
    ["HT ~ DIA", trees],
    ["HT ~ DIA", { data: trees }],
    [trees.DIA, trees.HT],
  ])
    assert.deepEqual(plot(...args).toJSON(), expected);
  assert.deepEqual(plot(trees, "I(HT / 10) ~ DIA", { color: "red" }).data[0].y.slice(0, 2), [1, 2]);
  const formula = fc.array(fc.constantFrom(..."~|+()` ", "HT")).map((parts) => parts.join(""));
  holds(
    fc.property(formula, (text) => {
      try {
        plot(trees, `${text}~DIA`);
      } catch (error) {
        assert.match(error.name, /^(Option|Data|Formula)Error$/);
      }
    }),
    200,
  );
});

test("R's options and misspelt palettes are pointed to ours", () => {
  for (const [options, advice] of [
    [{ xlab: "DBH" }, /Write \{ xLabel: "DBH" \}/],
    [{ main: "T" }, /Write \{ title: "T" \}/],
    [{ breaks: 20 }, /Write \{ bins: 20 \}/],
    [{ xlim: [0, 9] }, /Write \{ xRange: \[0, 9\] \}/],
    [{ abline: true }, /trend: true/],
    [{ color: "SPCD", colors: "virdis" }, /Did you mean "viridis"/],
  ])
    assert.throws(() => plot.hist(trees, "DIA", options), advice);
});

test("an option that has no effect gets a warning, and others get none", async () => {
  const warned = async (draw) =>
    (await withWarnings(async () => void (await draw()))).warnings.join().match(/option (\w+) has no effect/)?.[1];
  for (const [name, draw] of [
    ["colors", () => plot(trees, "HT ~ DIA", { colors: "heat" })],
    ["colors", () => plot.box(trees, "HT ~ size + SPCD", { colors: { pine: "red" } })],
    ["columns", () => plot(trees, "HT ~ DIA", { columns: 2 })],
    ["log", () => plot.box(trees, "HT ~ SPCD", { log: "x" })],
    ["stack", () => plot.bar(trees, "SPCD", { stack: true })],
    ["bins", () => plot.histogram(trees, "size", { bins: 3 })],
    ["colors", () => plot(landscape.truth, "forestType", { colors: "heat" })],
    [
      undefined,
      () => plot.box(trees, "HT ~ SPCD + size | SPCD", { log: "y", colors: "heat", columns: 2, yRange: [1, 99] }),
    ],
  ])
    assert.equal(await warned(draw), name);
});

test("a table of correlations is a heat map from −1 to 1", () => {
  const [map] = plot(cor({ a: [1, 2, 3], b: [1, 3, 2] })).data;
  assert.deepEqual([map.type, map.zmin, map.zmax], ["heatmap", -1, 1]);
  assertClose(map.z[0], [1, 0.5]);
});

test("fontSize scales the text, and data and layout can be assigned", () => {
  const figure = plot([1, 2], { fontSize: 18, width: 700 });
  assert.deepEqual([figure.layout.font.size, figure.layout.width], [24, 700]);
  figure.data = [{ type: "bar", y: [3] }];
  figure.layout = { title: { text: "Mine" } };
  assert.deepEqual([figure.toJSON().data[0].y, figure.layout.width, String(figure)], [[3], 700, "Figure: Mine"]);
});

test("where row numbers stand for plots, charts and tables say so", async () => {
  const { data } = landscape.plots;
  for (const [index, isSaid] of [
    [range(60), true],
    [range(60).map((row) => row + 1), false],
  ]) {
    const model = knn("height ~ elevation").fit(new DataFrame(data.values, { columns: data.columns, index }));
    const [used, explanation] = [mostUsed(model), model.explain(3)];
    const mapped = await frequency(await model.map(landscape.predictors, { layers: "id" }));
    const texts = [...[used, mapped, explanation].map((each) => notesOf(plot(each))), String(explanation)];
    texts.push(...[used, mapped.slice(0, 3)].map((frame) => frameBlock(frame).footer));
    for (const text of texts) assert.equal(/row numbers.*\{ id \}/s.test(text), isSaid, text);
  }
});

test("codes colour dots as classes, unless I() asks for a scale", () => {
  const names = (color) => plot(trees, "HT ~ DIA", { color }).data.map(({ name }) => name);
  assert.deepEqual([names("SPCD"), names("I(SPCD)")], [["19", "108"], [undefined]]);
});
