import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import {
  concat,
  DataFrame,
  expr,
  FormulaError,
  lm,
  loadModel,
  merge,
  points,
  simulateLandscape,
  StandinError,
  tally,
} from "../../../../dsl";
import { collectWarnings } from "../../../../dsl/common/warn";
import { deparse } from "../../../../dsl/expression/deparse";
import { groupsOf } from "../../../../dsl/expression/groups";
import { parseExpression } from "../../../../dsl/expression/parse";
import { partsOf } from "../../../../dsl/geometry/shapes";
import { toFrame } from "../../../../dsl/table/frame";
import { heldData } from "../../../../dsl/table/held-columns";
import { toTable } from "../../../../dsl/table/table";
import { assertClose, holds, scratchFolder, withWarnings } from "../../../support/checks";

const CELLS = {
  plot: [1, 1, 2, 3],
  sp: ["fir", "oak", "fir", null],
  dbh: [30, 8, 12, NaN],
  "crown cover": [4, 3, 2, 1],
};
const trees = () => toFrame(Object.entries(CELLS), ["a", "b", "c", "d"]);

test("verbs keep row IDs, change nothing, and build no rows", () => {
  const frame = trees();
  const result = frame
    .filter("dbh > 5")
    .mutate({ dbh: "dbh * 2" })
    .arrange("crown cover")
    .select("-crown cover")
    .head(2);
  assert.deepEqual(
    [result.index, result.shape, result.dbh.values],
    [
      ["c", "b"],
      [2, 3],
      [24, 16],
    ],
  );
  assert.ok(heldData.has(frame) && heldData.has(result));
  assert.deepEqual(result.values, [
    [2, "fir", 24],
    [1, "oak", 16],
  ]);
  assert.deepEqual(frame.values, trees().values);
});

test("a column with no values serves as any type, and stays blank", () => {
  const frame = trees().mutate({ note: [null, null, null, null] });
  assert.deepEqual(frame.head(1).pull("note"), [null]);
  assert.deepEqual(
    frame.mutate({ a: "coalesce(note * 2, plot)" }).filter("is.na(note > 1) & is.na(note == 'a')").pull("a"),
    CELLS.plot,
  );
});

test("every DataFrame has the verbs, and they see what Danfo changed in place", () => {
  const made = [
    new DataFrame(CELLS),
    trees().sortValues("plot"),
    merge({ left: trees(), right: toFrame([["plot", [1, 2, 3]]]), on: ["plot"], how: "left" }),
  ];
  for (const frame of made) assert.deepEqual(frame.filter("dbh > 10").pull("dbh"), [30, 12]);
  const frame = trees();
  frame.setIndex({ index: [9, 8, 7, 6], inplace: true });
  assert.deepEqual(frame.rename({ absent: "sp" }, { inplace: false }).columns, frame.columns);
  frame.rename({ sp: "species" }, { inplace: true });
  assert.deepEqual(frame.filter("species == 'oak'").index, [8]);
  frame.dbh = [1, 2, 3, 4];
  frame.addColumn("z", [0, 0, 1, 1], { inplace: true });
  assert.deepEqual(frame.filter("z == 1").pull("dbh"), [3, 4]);
  assert.deepEqual(trees().count({ axis: 0 }).values, [4, 3, 3, 4]);
  for (const names of [{ dbh: "d" }, "d = dbh"]) assert.equal(trees().rename(names).columns[2], "d");
  assert.deepEqual(
    toFrame([
      ["filter", [1, 2]],
      ["count", [3, 3]],
    ])
      .filter("filter > 1")
      .count("count").values,
    [[3, 1]],
  );
});

test("points and polygons keep their geometry", () => {
  const plots = points({ plot: [1, 2, 4], x: [10, 20, 30], y: [5, 6, 7] }, { crs: 32611 });
  const sorted = plots.filter("plot > 1").arrange("-plot").select("plot");
  assert.deepEqual([sorted.x, sorted.y, sorted.crs, sorted.data.index], [[30, 20], [7, 6], "EPSG:32611", [2, 1]]);
  assert.deepEqual(plots.fullJoin(trees(), "plot").x, [10, 10, 20, 30, NaN]);
  assert.deepEqual(plots.groupBy("plot > 1").summarise({ n: "n()" }).pull("n"), [1, 2]);
  const { stands } = simulateLandscape();
  const [oldest] = stands.sliceMax("age").data.index;
  assert.deepEqual(
    partsOf(stands.arrange("desc(age)").shapes, 0),
    partsOf(stands.shapes, stands.data.index.indexOf(oldest)),
  );
  assert.equal(stands.filter("age < 0").length, 0);
});

test("levels keep their order through verbs, Danfo's rows and other functions", () => {
  const frame = trees().mutate({ size: "cut(dbh, c(5, 10, 20, 99))" });
  const order = ["(5,10]", "(10,20]", "(20,99]"];
  assert.deepEqual(toTable(frame, "test").categories("size").levels, order);
  assert.deepEqual(frame.filter("size > '(5,10]'").pull("dbh"), [30, 12]);
  assert.equal(frame.values.length, 4);
  assert.deepEqual(frame.count("size").pull("size"), [...order, null]);
});

test("a notebook's values are never parsed", () => {
  const odd = `fir' | TRUE | "\\`;
  const frame = trees().mutate({ sp: ["fir", odd, "oak", null] });
  assert.deepEqual(frame.filter("sp == odd & DBH > dBH", { odd, dBH: 1 }).index, ["b"]);
  assert.deepEqual(frame.filter(expr`sp %in% ${[odd, "oak"]} & dbh > ${-3}^2`).index, ["c"]);
  assert.deepEqual(frame.filter((row) => row.dbh > 10).index, ["a", "c"]);
  assert.deepEqual(frame.filter(frame.dbh.gt(10)).index, ["a", "c"]);
});

test("joins match row IDs and numbers held as text, and warn of surprises", async () => {
  assert.deepEqual(
    trees()
      .leftJoin({ id: ["002", "001"], z: [5, 6] }, { plot: "id" })
      .pull("z"),
    [6, 6, 5, NaN],
  );
  const plots = toFrame([["z", [5, 6]]], [2, 1]);
  assert.deepEqual(trees().innerJoin(plots, { by: { plot: "index" } }).index, ["a", "b", "c"]);
  const inventory = toFrame([["z", [5, 6]]], [4e13, 5e13]);
  assert.deepEqual(inventory.leftJoin({ PLT_CN: [5e13], n: [3] }, { CN: "PLT_CN" }).pull("n"), [NaN, 3]);
  assert.throws(() => trees().leftJoin(plots, "plot"), /\{ plot: "index" \}/);
  assert.match((await withWarnings(() => trees().leftJoin(trees(), "plot"))).warnings[0], /4 rows became 6/);
  assert.match((await withWarnings(() => trees().leftJoin({ plot: [9] }))).warnings[0], /no row/);
});

for (const [work, message] of [
  [(t) => t.filter("plot == 1 &  dbhh > 5"), /filter: no column "dbhh".*"dbh"\?\n.*\n {15}\^{4}$/],
  [(t) => t.filter("sp == pine"), /write 'pine'.*\{ pine \}/],
  [(t) => t.filter("plot = 1"), /write ==/],
  [(t) => t.filter("plot == 'one'"), /holds numbers/],
  [(t) => t.filter("plot %in% c('one')"), /holds numbers/],
  [(t) => t.filter("sp > 3"), /cannot be compared/],
  [(t) => t.filter("dbh == NA"), /is\.na/],
  [(t) => t.filter("plot == c(1, 2)"), /%in%/],
  [(t) => t.filter("plot == 1 and dbh > 5"), /write &/],
  [(t) => t.filter("plot == 1 | 2"), /%in%/],
  [(t) => t.filter("dbh"), /not true or false/],
  [(t) => t.filter(false), /in the quotes/],
  [(t) => t.filter({ sp: "fir" }), /filter\("sp == 'fir'"\)/],
  [(t) => t.filter("dbh > dbh", { dbh: 3 }), /both a column/],
  [(t) => t.filter((row) => row.diameter > 1), /no column "diameter"/],
  [(t) => t.mutate({ a: "sp * 2" }), /holds text/],
  [(t) => t.mutate({ a: [1, 2] }), /2 values for 4 rows/],
  [(t) => t.mutate({ a: "max(dbh, 5)" }), /pmax/],
  [(t) => t.mutate({ a: "cut(dbh, c(1, 2, 3), labels = 'x')" }), /1 label for 2 intervals/],
  [(t) => t.summarise({ a: "dbh + 1" }), /inside mean/],
  [(t) => t.summarise({ dbh: "mean" }), /mean\(dbh\)/],
  [(t) => t.summarise({ a: "n()", by: "sp" }), /second object/],
  [(t) => t.summarise({ a: "n()" }, { bye: "sp" }), /Did you mean "by"/],
  [(t) => t.arrange("dbh", { ascending: false }), /desc\(/],
  [(t) => t.groupBy("sp").mean(), /summarise/],
  [(t) => t.group_by("sp"), /groupBy/],
  [(t) => t.select("plot", "dbh").pivotWider({ namesFrom: "plot", valuesFrom: "dbh" }), /plot = 1. Summarise/],
  [(t) => t.pivotWider({ names_from: "sp" }), /namesFrom/],
  [(t) => t.pivotLonger("-plot"), /cannot stack/],
  [(t) => t.leftJoin({ plot: ["one"] }), /holds text/],
  [(t) => tally({ plot: [1] }, t, { key: "plot", sum: { a: "mean(dbh)" } }), /summarise/],
  [(t) => lm("dbh ~ cut(plot, 2)").fit(t), /breaks themselves/],
  [(t) => lm("dbh ~ cumsum(plot)").fit(t), /other rows/],
  [(t) => lm("I(dbh - mean(dbh)) ~ plot").fit(t), /other rows/],
])
  test(`refuses ${work}`, () => assert.throws(() => work(trees()), message));

test("a saved model keeps its formula's aggregates and classes for new rows", async () => {
  const x = Array.from({ length: 21 }, (_, at) => at);
  const truth = (value) =>
    (value - 10) ** 2 + (value > 10 ? 7 : 0) + (value === 3 || value === 4 ? 5 : 0) + Math.min(value, 6);
  const text =
    "y ~ I((x - mean(x))^2) + cut(x, c(-Inf, quantile(x, 0.5), Inf)) + ifelse(x %in% 3:4, 'a', 'b') + pmin(x, 6)";
  const file = path.join(scratchFolder(), "model.standin");
  await lm(text)
    .fit({ x, y: x.map(truth) })
    .save(file);
  const rows = [3, 40, 11];
  assertClose((await loadModel(file)).predict({ x: rows }).pull("y"), rows.map(truth), 1e-8);
});

test("tally takes the language", () => {
  const options = {
    key: "plot",
    sum: { n: "ifelse(dbh > 10, 2, 1)" },
    where: "sp %in% c('fir', 'oak') & dbh <= max(dbh, na.rm = TRUE)",
  };
  assert.deepEqual(tally({ plot: [1, 2, 3] }, trees(), options).pull("n"), [3, 2, 0]);
});

test("groups are the sorted distinct keys", () => {
  const key = fc.oneof(
    fc.integer({ min: -3, max: 3 }),
    fc.constantFrom(NaN, NaN, -0, 0.5, 2 ** 53, Infinity, -Infinity),
  );
  const order = (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? Number.isNaN(a) - Number.isNaN(b) : (a > b) - (a < b));
  holds(
    fc.property(fc.array(fc.tuple(key, key), { maxLength: 8 }), (rows) => {
      const { of, count } = groupsOf(
        [0, 1].map((at) => Float64Array.from(rows, (row) => row[at])),
        rows.length,
      );
      assert.equal(count, new Set(of).size);
      for (const [i, a] of rows.entries())
        for (const [j, b] of rows.entries())
          assert.equal(Math.sign(of[i] - of[j]), order(a[0], b[0]) || order(a[1], b[1]));
    }),
    300,
  );
});

test("any text ends in a table or in one of our errors, and prints back as it was parsed", () => {
  const atoms = [
    "dbh",
    "sp",
    "plot",
    "`crown cover`",
    "1",
    "0",
    "2.5",
    "'fir'",
    "''",
    "NA",
    "Inf",
    "TRUE",
    "n()",
    "c()",
    "1:3",
    ".",
    "constructor",
  ];
  const operators = ["+", "-", "^", "%%", "%in%", ":", "==", "<", "&", "|", "~", "=", ","];
  const functions = Object.keys(require("../../../../dsl/expression/functions").FUNCTIONS);
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...atoms),
      fc.tuple(tie("tree"), fc.constantFrom(...operators), tie("tree")).map((parts) => parts.join(" ")),
      fc
        .tuple(fc.constantFrom("", "-", "!", ...functions), fc.array(tie("tree"), { maxLength: 3 }))
        .map(([name, args]) => `${name}(${args})`),
    ),
  }));
  const soup = fc
    .array(fc.constantFrom(...atoms, ...operators, "(", ")", "'", "`", "%", "cut(", "case_when(", "na.rm ="))
    .map((parts) => parts.join(""));
  const tables = [trees(), trees().groupBy("plot"), trees().filter("plot > 9"), trees().head(1)];
  const verbs = fc.constantFrom("mutate", "mutate", "summarise", "filter", "arrange", "select", "count");
  holds(
    fc.property(fc.oneof(tree, tree, soup), verbs, fc.constantFrom(...tables), (text, verb, table) => {
      try {
        const result = collectWarnings(
          () => {},
          () => table[verb](text),
        );
        for (const column of heldData.get(result).columns)
          assert.equal((Array.isArray(column) ? column : column.values).length, result.shape[0]);
      } catch (error) {
        if (!(error instanceof StandinError)) throw error;
      }
      try {
        const printed = deparse(parseExpression(text));
        assert.doesNotThrow(() => assert.equal(deparse(parseExpression(printed)), printed));
      } catch (error) {
        if (!(error instanceof FormulaError)) throw error;
      }
    }),
    Number(process.env.RUNS ?? 4000),
  );
});

test("a rename that is run twice keeps the new name, and says how to write the reverse", async () => {
  const once = trees().rename({ dbh: "diameter" });
  const { result, warnings } = await withWarnings(() => once.rename({ dbh: "diameter" }));
  assert.deepEqual(result.columns, once.columns);
  assert.match(warnings.join(), /changed nothing.*rename\("dbh = diameter"\)/);
  assert.deepEqual(once.rename("dbh = diameter").columns, trees().columns);
});

test("concat stacks a list of tables, and refuses anything else", () => {
  assert.deepEqual(concat([trees().select("dbh").head(1), trees().select("dbh").head(2)]).shape, [3, 1]);
  assert.throws(() => concat(trees(), trees()), /list of tables, as in concat\(\[a, b\]\)/);
});
