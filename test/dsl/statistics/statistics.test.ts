import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { cor, createRaster, crosstab, DataFrame, lm, points, quantile, spatialJoin, summary } from "../../../dsl";
import { Random } from "../../../dsl/common/random";
import { collectWarnings } from "../../../dsl/common/warn";
import { shapesOf } from "../../../dsl/geometry/shapes";
import { held } from "../../../dsl/statistics/variables";
import { toFrame } from "../../../dsl/table/frame";
import { Polygons } from "../../../dsl/table/polygons";
import { withWarnings } from "../../support/checks";
import { needsProgram } from "../../support/programs";

const random = new Random(5);
const draw = (count, value, gaps = 0) =>
  Array.from({ length: count }, (_, at) => (random.next() < gaps ? null : value(at)));
const columns = {
  a: draw(60, (at) => at + 20 * random.normal()),
  b: draw(60, (at) => random.below(4) + Math.floor(at / 20), 0.15),
  c: draw(60, () => 1e6 + random.next(), 0.1),
  d: draw(60, () => random.below(3)),
  kind: draw(60, () => ["fir", "oak", "pine"][random.below(3)], 0.1),
};
const table = toFrame(Object.entries(columns));

function assertNear(actual, expected, what = "") {
  assert.equal(actual.length, expected.length, what);
  expected.forEach((value, at) => {
    const isNear = Math.abs(actual[at] - value) <= 1e-9 * Math.max(1, Math.abs(value));
    assert.ok(isNear || Object.is(actual[at], value), `${what} at ${at}: ${actual[at]}, not ${value}`);
  });
}

test("the statistics equal R's", needsProgram("Rscript"), () => {
  const cases = [
    ["summary(t$b)[1:6]", () => ["min", "q1", "median", "mean", "q3", "max"].map((name) => summary(table.b)[name])],
    ["sapply(t[1:4], sd, na.rm = TRUE)", () => table.summary().sd.values.slice(0, 4)],
    ["colSums(is.na(t))", () => summary(table).missing.values],
    ["table(t$kind, useNA = 'ifany')", () => Object.values(table.kind.summary())],
    ["quantile(t$c, c(0.07, 0.9), na.rm = TRUE)", () => [quantile(columns.c, 0.07), table.c.quantile(0.9)]],
    ["sapply(t[1:4], quantile, na.rm = TRUE)", () => quantile(table).values.flat()],
    ["cor(t$a, t$d)", () => [cor(table.a, columns.d)]],
    ["t(table(t$kind, t$b))", () => crosstab(table, "kind", "b").values.flat()],
    ["t(addmargins(table(t$d, t$a > 30)))", () => table.crosstab("d", "a > 30", { margins: true }).values.flat()],
    ["t(xtabs(c ~ kind + d, t))", () => crosstab(table, "kind", "d", { wt: "c" }).values.flat()],
    ["t(table(t$kind, t$d))", () => crosstab(table.kind, table.d).values.flat()],
    ...["pearson", "spearman"].flatMap((method) =>
      ["everything", "complete.obs", "pairwise"].map((use) => [
        `cor(t[1:4], method = '${method}', use = '${use}')`,
        () => cor(table, { method, use }).values.flat(),
      ]),
    ),
  ];
  const vectors = Object.entries(columns).map(
    ([name, cells]) => `${name} = c(${cells.map((cell) => (cell === null ? "NA" : JSON.stringify(cell))).join(",\n")})`,
  );
  const script = [
    `t <- data.frame(${vectors})`,
    ...cases.map(([code]) => `cat(sprintf("%.17g", as.numeric(${code})), "\\n")`),
  ];
  const lines = execFileSync("Rscript", ["-"], { input: script.join("\n"), encoding: "utf8" })
    .trim()
    .split("\n");
  cases.forEach(([code, ours], at) => assertNear(ours(), lines[at].trim().split(" ").map(Number), code));
});

test("missing values and wrong arguments name their remedy, and a model gives its description", () => {
  const said = [];
  collectWarnings(
    ({ text }) => said.push(text),
    () => [cor(table), cor(table, { use: "pairwise" }), summary(table)],
  );
  assert.equal(said.length, 1);
  assert.match(said[0], /"b", "c".*use: "pairwise"/);
  assert.deepEqual(cor(table, { use: "complete" }).index, ["a", "b", "c", "d"]);
  assert.throws(() => quantile(table.a, 90), /from 0 to 1/);
  assert.throws(() => quantile(table.a, 0.1, 0.9), /as a list/);
  assert.throws(() => quantile(table.kind, 0.5), /holds text/);
  assert.throws(() => cor(table, "a", "b"), /two columns/);
  assert.throws(() => cor([1, 2, 3], [1, 2]), /3 values/);
  assert.throws(() => crosstab(table, "knd", "d"), /Did you mean "kind"/);
  const model = lm("a ~ d").fit(table, { check: false });
  assert.equal(summary(model), model.summary());
  assert.equal(summary([{ x: 1 }, { x: 3 }]).at("x", "mean"), 2);
  assert.deepEqual(new DataFrame({ summary: [1, 2] }).summary.values, [1, 2]);
});

const [width, height] = [300, 20];
const cells = (value, gaps) => draw(width * height, value, gaps).map((cell) => cell ?? NaN);
const bands = {
  red: cells((at) => 100 + (at % width) + random.normal(), 0.1),
  nir: cells((at) => at * random.next(), 0.1),
};
const grid = { width, height, transform: [1000, 10, 0, 5000, 0, -10], crs: "EPSG:32611" };
const image = createRaster({ ...grid, bands });

test("a raster's statistics are those of its cells as a table", async () => {
  assertNear((await summary(image)).values.flat(), summary(bands).values.flat());
  assertNear((await quantile(image, [0.1, 0.9])).values.flat(), quantile(bands, [0.1, 0.9]).values.flat());
  assertNear((await cor(image)).values.flat(), cor(bands, { use: "pairwise" }).values.flat());
  const classes = await summary(image.mutate({ side: "ifelse(red > 200, 'east', 'west')" }));
  assert.match(
    classes.at("side", "classes"),
    new RegExp(`^east: ${bands.red.filter((red) => red > 200).length}, west`),
  );
  const aspect = await summary(createRaster({ ...grid, width: 2, height: 1, bands: { aspect: [350, 30] } }));
  assertNear([aspect.at("aspect", "mean")], [10]);
});

test("only the quartiles of a large raster are estimates, and a warning says so", async (context) => {
  const { most } = held;
  context.after(() => Object.assign(held, { most }));
  held.most = 3000;
  const { result: ours, warnings } = await withWarnings(() => summary(image));
  assert.match(warnings.join(), /quartiles come from a random sample/);
  const exact = summary(bands);
  for (const name of ["count", "min", "mean", "max", "sd"]) assertNear(ours.pull(name), exact.pull(name), name);
  assert.ok(Math.abs(ours.at("nir", "median") / exact.at("nir", "median") - 1) < 0.15);
});

test("each point gets the polygon that it lies in", async () => {
  const square = (left, low, side) =>
    Float64Array.of(left, low, left + side, low, left + side, low + side, left, low + side, left, low);
  const shapes = shapesOf([[[square(5e5, 5e6, 100), square(5e5 + 40, 5e6 + 40, 20)]], [[square(5e5 + 90, 5e6, 100)]]]);
  const stands = new Polygons(
    toFrame(
      [
        ["age", [30, 80]],
        ["x", [1, 2]],
      ],
      ["A", "B"],
    ),
    shapes,
    "EPSG:32611",
  );
  const plots = points(
    { x: [10, 50, 95, 150, 300].map((x) => 5e5 + x), y: new Array(5).fill(5e6 + 50) },
    { crs: 32611 },
  );
  for (const each of [plots, plots.toCrs(4326)]) {
    const { result: joined, warnings } = await withWarnings(() => spatialJoin(each, stands));
    assert.deepEqual(joined.data.columns, ["x", "y", "polygon", "age", "x.1"]);
    assert.deepEqual(joined.pull("polygon"), ["A", null, "A", "B", null]);
    assert.deepEqual(joined.pull("age"), [30, NaN, 30, 80, NaN]);
    assert.deepEqual(joined.x, each.x);
    assert.match(warnings.join(), /1 point lies in more than one polygon/);
  }
});
