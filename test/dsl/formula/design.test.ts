import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { categorical, cellsOf } from "../../../dsl/common/columns";
import { formula } from "../../../dsl/formula";
import { designColumns, fitDesign, selectDesignColumns } from "../../../dsl/formula/design";
import { designSchema } from "../../../dsl/formula/design-schema";
import { evaluate as evaluateBound } from "../../../dsl/expression/evaluate";
import { resolveFormula } from "../../../dsl/formula/resolve";
import { holds } from "../../support/checks";

const numbers = (...values) => ({ values: Float64Array.from(values) });
const data = {
  a: numbers(1, 2, 4, NaN),
  b: numbers(9, 13, 9, 13),
  f: categorical(["09", "13", "27", "09"]),
  g: categorical([true, false, true, null]),
};
const resolve = (right, table = data) => resolveFormula(formula(`~ ${right}`), Object.keys(table));
const sizeOf = (table) => Object.values(table)[0].values.length;
const evaluate = (text, table = data) =>
  evaluateBound(resolve(text, table).variables[0], (name) => table[name], sizeOf(table));
const fit = (right, coding = "native") => fitDesign(resolve(right), (name) => data[name], 4, coding);

function apply(design, table = data) {
  const { columns, unseen } = designColumns(design, (name) => table[name], sizeOf(table));
  return { columns: Object.fromEntries(design.columns.map(({ name }, place) => [name, [...columns[place]]])), unseen };
}

test("arithmetic follows R's precedence and signs", () => {
  const first = (text) => evaluate(`I(${text})`, { a: numbers(2) }).values[0];
  assert.deepEqual(
    ["-a^2", "a^3^2", "a^-1", "8/a/2", "1 - a - 3", "-7 %% a", "-7 %/% a", "cos(a * pi)", "(a > 1) * 5"].map(first),
    [-4, 512, 0.5, 2, -4, 1, -4, 1, 5],
  );
});

test("each operation equals the same one done a row at a time, and passes missing values on", () => {
  const naive = {
    "a + b": (a, b) => a + b, "a - b": (a, b) => a - b, "a * b": (a, b) => a * b, "3 / a / b": (a, b) => 3 / a / b, "a^b": Math.pow,
    "a < b": (a, b) => +(a < b), "a <= b": (a, b) => +(a <= b), "a > b": (a, b) => +(a > b), "a >= b": (a, b) => +(a >= b),
    "a == b": (a, b) => +(a === b), "a != b": (a, b) => +(a !== b),
    ...Object.fromEntries(["log", "log1p", "log10", "exp", "sqrt", "abs", "sin", "cos"].map((name) => [`${name}(a) + b`, (a, b) => Math[name](a) + b])),
  }; // prettier-ignore
  const value = fc.constantFrom(NaN, 0, 1, 2, -3, 0.5);
  const property = fc.property(
    fc.constantFrom(...Object.keys(naive)),
    fc.array(fc.tuple(value, value)),
    (text, rows) => {
      const table = { a: numbers(...rows.map(([a]) => a)), b: numbers(...rows.map(([, b]) => b)) };
      assert.deepEqual(
        [...evaluate(`I(${text})`, table).values],
        rows.map(([a, b]) => (Number.isNaN(a + b) ? NaN : naive[text](a, b))),
      );
    },
  );
  holds(property, 1000);
});

test("comparisons and factors are categorical, and categories can be compared", () => {
  assert.deepEqual(cellsOf(evaluate("factor(a > 1)")), [false, true, true, null]);
  assert.deepEqual(evaluate("factor(b)").levels, [9, 13]);
  for (const text of ['I(f == "09")', "I(f == 9)", 'I(!(f != "9"))'])
    assert.deepEqual(cellsOf(evaluate(text)), [true, false, false, true]);
  assert.deepEqual(cellsOf(evaluate('I(b == "09")')), [true, false, true, false]);
  assert.deepEqual(cellsOf(evaluate("I(g == TRUE)")), [true, false, true, null]);
  assert.deepEqual(cellsOf(evaluate("I(g * b)")), [9, 0, 9, NaN]);
  assert.throws(() => evaluate("log(f)"), /log\(f\) needs numbers, but f holds categories/);
});

test("a plain column is not copied", () => {
  assert.equal(evaluate("a").values, data.a.values);
  assert.equal(designColumns(fit("a"), (name) => data[name], 4).columns[0], data.a.values);
});

test("the native coding keeps a category as one column", () => {
  const design = fit("factor(b) + f + I(a > 1) + a:g");
  assert.deepEqual(
    design.columns.map(({ levels }) => levels),
    [[9, 13], ["09", "13", "27"], undefined, undefined, undefined],
  );
  assert.deepEqual(apply(design).columns, {
    b: [0, 1, 0, 1],
    f: [0, 1, 2, 0],
    "I(a > 1)": [0, 1, 1, NaN],
    "a:gFALSE": [0, 2, 0, NaN],
    "a:gTRUE": [1, 0, 4, NaN],
  });
});

test("the dummy coding drops a level only where the model spans it already", () => {
  const names = (right) => Object.keys(apply(fit(right, "dummy")).columns).join(" ");
  assert.equal(names("f * a"), "(Intercept) f13 f27 a f13:a f27:a");
  assert.equal(names("f:a"), "(Intercept) f09:a f13:a f27:a");
  assert.equal(names("0 + g + f"), "gFALSE gTRUE f13 f27");
});

test("new data meet the training levels by label, also as a raster's numbers", () => {
  const design = fit("f + g");
  assert.deepEqual(apply(design, { f: numbers(27, 9, 5, 5, NaN), g: numbers(0, 1, 1, 1, 1) }), {
    columns: { f: [2, 0, NaN, NaN, NaN], g: [0, 1, 1, 1, 1] },
    unseen: [{ variable: "f", label: 5, count: 2 }],
  });
  assert.deepEqual(apply(fit("f", "dummy"), { f: categorical(["27", "new"]) }).columns.f27, [1, NaN]);
});

test("a legend of whole numbers serves a variable that was numeric, and other labels are refused", () => {
  assert.deepEqual(apply(fit("I(b + 1)"), { b: categorical(["13", "09", null]) }).columns["I(b + 1)"], [14, 10, NaN]);
  assert.throws(() => apply(fit("b"), { b: categorical(["pine"]) }), /b holds categories.*fitted with numbers/);
});

test("dropping columns drops the sources that only they read", () => {
  const design = selectDesignColumns(fit("a + f + b + a:b"), [3]);
  assert.deepEqual([design.sources, apply(design).columns], [["a", "b"], { "a:b": [9, 26, 36, NaN] }]);
});

test("a loaded design must be consistent", () => {
  const changes = [
    (design) => (design.variables[0].expression = "eval(a)"),
    (design) => (design.variables[0].expression = "log(c)"),
    (design) => design.sources.pop(),
    (design) => (design.columns[0].parts[0].variable = 9),
    (design) => (design.columns[0].parts[0].level = 0),
    (design) => design.columns[1].levels.pop(),
  ];
  const stored = JSON.stringify(fit("log(a) + f"));
  assert.ok(designSchema.safeParse(JSON.parse(stored)).success);
  for (const change of changes) {
    const design = JSON.parse(stored);
    change(design);
    assert.equal(designSchema.safeParse(design).success, false, String(change));
  }
});
