import assert from "node:assert/strict";
import { test } from "node:test";
import { outcomesUnderCaps } from "../table/capped";

const names = (count) => `Array.from({ length: ${count} }, (_, i) => "x" + i)`;
const terms = (text, count = 40) => `formula(${text}).terms(${names(count)})`;
const levels = `() => ({ values: Float64Array.from({ length: 500 }, (_, i) => i), levels: ${names(500)} })`;

const cases = [
  [terms(`"~ " + "x1 + ".repeat(1e6) + "x1"`), /^FormulaError: .*100,000 characters/],
  [terms(`"~ " + "(".repeat(4e4) + "x1" + ")".repeat(4e4)`), /^FormulaError: .*100 levels/],
  [terms(`"~ " + "-".repeat(9e4) + "x1"`), /^FormulaError: .*100 levels/],
  [terms(`"~ I(x1" + "^2".repeat(4e4) + ")"`), /^FormulaError: .*100 levels/],
  [terms(`"~ " + "log(".repeat(1e4) + "x1"`), /^FormulaError: .*100 levels/],
  [terms(`"~ .^40"`), /^FormulaError: .*10,000 terms/],
  [terms(`"~ " + ${names(40)}.join("*")`), /^FormulaError: .*10,000 terms/],
  [terms(`"~ (.^13):(.^13):(.^13)"`, 13), /^FormulaError: .*10,000 terms/],
  [terms(`"~ ." + "+.".repeat(4e4)`, 9000), /^FormulaError: .*10,000 terms/],
  [
    `fitDesign(resolveFormula(formula("~ x0:x1:x2:x3"), ${names(4)}), ${levels}, 500, "dummy")`,
    /^FormulaError: .*10,000 columns/,
  ],
  [terms(`"~ (x1 + x2)^1e9"`), /^accepted/],
  [terms(`"~ .^2"`, 140), /^accepted/],
  [terms(`"~ " + ${names(10_000)}.join("+")`, 10_000), /^accepted/],
  [terms(`"~ I(x1" + "+x1".repeat(3e4) + ")"`), /^accepted/],
  [terms(`"~ " + "abs(".repeat(100) + "x1" + ")".repeat(100)`), /^accepted/],
];

test("formulas within the limits are accepted and those past them refused, in little memory and time", () => {
  const outcomes = outcomesUnderCaps(
    ["formula", "formula/resolve", "formula/design"],
    cases.map(([code]) => code),
  );
  cases.forEach(([code, wanted], place) => assert.match(outcomes[place], wanted, `${code}: ${outcomes[place]}`));
});
