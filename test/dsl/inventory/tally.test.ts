import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { formula } from "../../../dsl/formula";
import { dominant, hellinger, shares, tally } from "../../../dsl/inventory";
import { Points, points } from "../../../dsl/table";
import { toFrame } from "../../../dsl/table/frame";
import { toTable } from "../../../dsl/table/table";
import { assertClose, holds, withWarnings } from "../../support/checks";
import { column } from "../../support/frames";

const plotsOf = (ids) => toFrame([["dem", ids.map(() => 400)]], ids);
const plots = plotsOf([11, 12, 13]);
const trees = {
  plot: [11, 11, 13, 13, 13],
  species: ["fir", "oak", "oak", "oak", "ash"],
  live: [1, 1, 1, 1, 0],
  area: [1, 2, 3, 4, 5],
};
const basic = { key: "plot", sum: { ba: "area" } };
const counts = (ids, keys) => column(tally(plotsOf(ids), { plot: keys }, { key: "plot", count: "n" }), "n");

test("sums and counts are given in all and by class, and an empty plot gets 0", async () => {
  const options = { key: "plot", sum: { ba: "area * 10" }, count: "n", by: "species", where: "live == 1" };
  const { result, warnings } = await withWarnings(() => tally(plots, trees, options));
  assert.deepEqual(
    [result.columns, result.index, warnings],
    [["dem", "ba", "ba.fir", "ba.oak", "n", "n.fir", "n.oak"], [11, 12, 13], []],
  );
  assert.deepEqual(result.values, [
    [400, 30, 10, 20, 2, 1, 1],
    [400, 0, 0, 0, 0, 0, 0],
    [400, 70, 0, 70, 2, 0, 2],
  ]);
  const large = tally(plots, trees, { key: "plot", sum: { n: "1", big: "area > 1" }, by: "area %/% 3" });
  assert.deepEqual(
    [column(large, "n.1"), column(large, "big")],
    [
      [0, 0, 3],
      [1, 0, 3],
    ],
  );
});

test("tally agrees with a plain loop", async () => {
  const maybe = (values) => fc.constantFrom(...values, null);
  const tree = fc.record({
    plot: maybe([11, "12", "013", 99]),
    sp: maybe(["a", "b"]),
    d: maybe([1, 5]),
    v: maybe([2, 7]),
  });
  const check = (rest) => {
    const list = [{ plot: 11, sp: "a", d: 5, v: 2 }, ...rest];
    const result = tally(plots, list, { key: "plot", sum: { s: "v" }, by: "sp", where: "d > 2 | !(v != 7)" });
    for (const name of result.columns.slice(1)) {
      const counted = list.filter(({ sp, d, v }) => (d > 2 || v === 7) && ["s", `s.${sp ?? "unknown"}`].includes(name));
      const wanted = plots.index.map((id) => counted.reduce((sum, { plot, v }) => sum + (+plot === id ? v : 0), 0));
      assert.deepEqual(column(result, name), wanted);
    }
    for (const [, total, ...parts] of result.values)
      assert.equal(
        total,
        parts.reduce((a, b) => a + b),
      );
  };
  await withWarnings(() => holds(fc.property(fc.array(tree, { maxLength: 30 }), check)));
});

test("points keep their places", () => {
  const placed = points({ x: [1, 2], y: [3, 4], plot: [13, 11] }, { crs: 32613 });
  const result = hellinger(dominant(tally(placed, trees, { ...basic, by: "species" }), "ba"), "ba");
  assert.ok(result instanceof Points);
  assert.deepEqual(
    [result.x, result.y, result.crs, column(result.data, "ba")],
    [[1, 2], [3, 4], "EPSG:32613", [12, 3]],
  );
});

test("trees with no plot, value or class are counted, unless where rules them out", async () => {
  const list = {
    plot: [11, 99, null, 12, 12, 13, 77],
    live: [1, 1, 1, 1, 1, null, 0],
    area: [1, 1, 1, null, 2, 1, null],
    sp: ["a", "a", "a", "a", null, "a", null],
  };
  const { result, warnings } = await withWarnings(() => tally(plots, list, { ...basic, by: "sp", where: "live == 1" }));
  assert.deepEqual(
    [column(result, "ba"), column(result, "ba.unknown")],
    [
      [1, 2, 0],
      [0, 2, 0],
    ],
  );
  assert.match(
    warnings.join("\n"),
    /^.*2 trees left out, with no plot.*99.*\n.*1 tree .*no value for live == 1.*\n.*1 tree .*"unknown".*\n.*1 tree left out of "ba".*row 3.*$/,
  );
  const dead = { plot: [11, 12], live: [1, 0], area: [3, null] };
  assert.deepEqual(
    (await withWarnings(() => tally(plots, dead, { ...basic, where: "live == 1 & area > 2" }))).warnings,
    [],
  );
  assert.match(
    (await withWarnings(() => tally(plots, trees, { ...basic, where: "species == 'Fir'" }))).warnings.join("\n"),
    /species is never "Fir". Did you mean "fir"\?\n.*no tree on any plot meets/,
  );
});

test("keys meet IDs whether either is text or a number, and never by a rounded value", () => {
  assert.deepEqual(counts(["007", "8"], [7, 7, 8]), [2, 1]);
  assert.deepEqual(counts([7, 40404728010690], ["007", "40404728010690", "7.0"]), [2, 1]);
  assert.deepEqual(counts(["1.1", "1.10"], ["1.10"]), [0, 1]);
  assert.deepEqual(counts(["12345678901234567890", "12345678901234567891"], [12345678901234567891n]), [0, 1]);
  assert.throws(() => counts(["1.1", "1.10"], [1.1]), /could be any of the plots "1.1", "1.10"/);
  assert.throws(
    () => counts(["12345678901234567000"], [Number("12345678901234567891")]),
    /more digits than a number holds/,
  );
  assert.throws(() => counts([1, 2], ["A1"]), /no tree is on any plot.*"A1".*1, 2/);
});

test("keys are not taken for row numbers when a column holds them", async () => {
  const [numbered, list] = [{ CN: [1, 2, 3] }, { plot: [1, 2, 2] }];
  const options = { key: "plot", count: "n" };
  assert.throws(() => tally(numbered, list, options), /row numbers.*\{ id: "CN" \}/);
  assert.throws(() => tally({ CN: [11, 13] }, trees, options), /no tree is on any plot.*\{ id: "CN" \}/);
  assert.deepEqual(column(tally(numbered, list, { ...options, id: "CN" }), "n"), [1, 2, 0]);
  assert.deepEqual(column(tally({ dem: [400, 410, 420] }, list, options), "n"), [0, 1, 2]);
  const filtered = toFrame([["CN", [2, 3]]], [1, 2]);
  assert.match((await withWarnings(() => tally(filtered, list, options))).warnings[0], /only row numbers.*"CN"/);
});

test("remeasured plots need a key of two columns", () => {
  const visits = { plot: [1, 1, 2], year: [2010, 2020, 2010] };
  const list = { plot: [1, 1, 2, 1], year: ["2020", "2020", "2010", "2010"] };
  assert.deepEqual(column(tally(visits, list, { key: ["plot", "year"], count: "n" }), "n"), [1, 2, 1]);
  assert.throws(() => tally(visits, list, { key: "plot", count: "n" }), /several plots have the ID "1"/);
});

test("every class gets a name of its own that a formula can use", async () => {
  const sp = ["Douglas fir", "Douglas_fir", "épicéa (commun)", "09", "+", "-", "a`b"];
  const { result, warnings } = await withWarnings(() =>
    tally(plots, { plot: sp.map(() => 11), "Sp. code": sp }, { key: "plot", count: "n", by: "Sp. code" }),
  );
  const names = ["n._", "n._.1", "n.09", "n.a_b", "n.Douglas_fir.1", "n.Douglas_fir", "n.épicéa_commun"];
  assert.deepEqual(formula("n.* ~ dem").responses(result.columns), names);
  assert.match(warnings.join(), /"Douglas fir", "Douglas_fir", which were summed separately/);
});

test("bad options and clashing names are refused", () => {
  const tallied = tally(plots, trees, { ...basic, by: "species" });
  for (const [table, options, message] of [
    [plots, { key: undefined }, /key must be the trees' column/],
    [plots, { key: "plott" }, /trees have no column "plott" for key. Did you mean "plot"/],
    [plots, { sum: {} }, /needs a sum/],
    [plots, { sum: "area" }, /sum must be names with their expressions/],
    [plots, { sum: { ba: "aera * 2" } }, /sum "ba": no column "aera".*"area"/],
    [plots, { sum: { ba: "species" } }, /only numbers can be summed/],
    [plots, { sum: { ba: "1 / live" } }, /infinite for the tree in row 4/],
    [plots, { where: "live" }, /not true or false/],
    [plots, { where: "live = 1" }, /To compare, write ==/],
    [plots, { sum: { dem: "area" } }, /clashes with the column "dem"/],
    [plots, { count: "ba" }, /clashes/],
    [plots, { count: "ba.fir", by: "species" }, /clashes/],
    [tallied, { sum: { "ba.dead": "area" } }, /would be mistaken for a class of "ba".*"ba_dead"/],
  ])
    assert.throws(() => tally(table, trees, { ...basic, ...options }), message);
});

test("the dominant class, shares and Hellinger's scale", () => {
  const table = { ba: [4, 0, 2, 1], "ba.fir": [1, 0, 1, NaN], "ba.oak": [3, 0, 1, 1] };
  assert.deepEqual(column(dominant(table, "ba"), "dominant"), ["oak", "none", "fir", null]);
  assert.deepEqual(column(dominant(table, ["ba.oak", "ba.fir"], { name: "top", none: null }), "top"), [
    "ba.oak",
    null,
    "ba.oak",
    null,
  ]);
  assert.deepEqual(column(shares(table, "ba.*"), "share.oak"), [0.75, 0, 0.5, NaN]);
  assertClose(column(hellinger(table, "ba", { name: "h" }), "h.fir"), [0.5, 0, Math.SQRT1_2, NaN]);
  assert.throws(() => shares(table, "vol"), /no columns named "vol.<class>"/);
  assert.throws(() => shares({ "ba.fir": [-9999] }, "ba"), /"ba.fir" has -9999 in row 0/);
  assert.throws(() => shares(shares(table, "ba"), "ba"), /clashes/);
});

test("many numbered species are classes, without a warning", async () => {
  const ids = Array.from({ length: 30 }, (_, at) => 101 + at);
  const tallied = tally(plotsOf([...ids, 1]), { plot: ids, sp: ids }, { key: "plot", count: "n", by: "sp" });
  const { result, warnings } = await withWarnings(() => toTable(dominant(tallied, "n"), "test").column("dominant"));
  assert.deepEqual([result.levels.length, warnings], [31, []]);
});
