import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { FormulaError } from "../../../dsl/common/errors";
import { formula } from "../../../dsl/formula";
import { deparse } from "../../../dsl/expression/deparse";
import { designColumns, fitDesign } from "../../../dsl/formula/design";
import { designSchema } from "../../../dsl/formula/design-schema";
import { parseExpression } from "../../../dsl/expression/parse";
import { resolveFormula } from "../../../dsl/formula/resolve";
import { holds } from "../../support/checks";

const columns = ["y", "a", "b", "c"];
const terms = (text, names = columns) => formula(text).terms(names).join(" ");

function messageOf(text, names = columns) {
  try {
    formula(text).terms(names);
  } catch (error) {
    assert.ok(error instanceof FormulaError, error);
    return error.message;
  }
  assert.fail(`${text} was accepted`);
}

test("terms expand and are ordered as in R", () => {
  assert.equal(terms("y ~ a*b*c - a:c"), "a b c a:b b:c a:b:c");
  assert.equal(terms("y ~ b:a + a + a:b"), "a b:a");
  assert.equal(terms("y ~ .^2 - b"), "a c a:b a:c b:c");
  assert.equal(terms("y ~ (a + b):(b + c)"), "b a:b a:c b:c");
  assert.equal(terms("y ~ a^2"), "a");
  assert.equal(terms("y ~ -a + a + b - b"), "a");
  assert.equal(terms("log(y) + factor(a) ~ ."), "b c");
  assert.equal(terms("y ~ 1"), "");
});

test("the intercept follows the last word on it", () => {
  const intercepts = ["a", "a - 1", "0 + a", "-1 + a + 1", "a - 0", "a - (b + 1)"].map(
    (right) => resolveFormula(formula(`y ~ ${right}`), columns).intercept,
  );
  assert.deepEqual(intercepts, [true, false, false, true, true, false]);
});

test("labels are spelt as R prints them", () => {
  const names = ["y", "base.1", "forêt", "crown cover", "2020", "if", "a`b", "__proto__"];
  assert.equal(terms("y ~ .", names), "base.1 forêt `crown cover` `2020` `if` `a\\`b` `__proto__`");
  assert.equal(terms("y~I((a-b)/ (a*100000+.50))+`b`+I(a**2>=1)"), "I((a - b)/(a * 1e+05 + 0.5)) b I(a^2 >= 1)");
});

test("there may be several responses, or none", () => {
  for (const text of ["a + log(b) ~ c", "cbind(a, log(b)) ~ c"])
    assert.deepEqual(formula(text).responses(columns), ["a", "log(b)"]);
  assert.deepEqual(formula("~ .").responses(columns), []);
  const { responses } = resolveFormula(formula("factor(a) + `b c` ~ y"), ["y", "a", "b c"]);
  assert.deepEqual(
    responses.map(({ label, name }) => [label, name]),
    [
      ["factor(a)", "a"],
      ["`b c`", "b c"],
    ],
  );
});

test("a name may differ from its column in letter case, or in how an accent is composed", () => {
  const { variables } = resolveFormula(formula("y ~ log(DEM) + log(dem) + forêt"), [
    "Y",
    "Dem",
    "forêt".normalize("NFD"),
  ]);
  assert.deepEqual(
    variables.map(({ label, columns }) => [label, columns]),
    [
      ["log(DEM)", ["Dem"]],
      ["forêt", ["forêt".normalize("NFD")]],
    ],
  );
  assert.match(messageOf("y ~ Ab", ["y", "ab", "AB"]), /could be any of "ab", "AB"/);
});

test("an error points at the place and suggests the near name", () => {
  assert.equal(
    messageOf("siteID ~ brtns + wetnes + dem", ["siteID", "brtns", "wetns", "dem"]),
    'no column "wetnes" in the table. Did you mean "wetns"?\n  siteID ~ brtns + wetnes + dem\n                   ^^^^^^',
  );
});

for (const [text, place, message] of [
  ["y ~ a - d", "d", /no column "d"/],
  ["y ~ constructor", "constructor", /no column/],
  ["y + a", "y + a", /needs a ~/],
  ["y ~ a ~ b", "~", /only one ~/],
  ["y ~ a +", "", /ends where a name/],
  ["y ~ a + * b", "*", /where a name or a number should be/],
  ["y ~ (a + b", "(", /never closed/],
  ["y ~ a)", ")", /closes nothing/],
  ["y ~ `a", "`", /never closed/],
  ["y ~ a b", "b", /operator such as \+ is missing/],
  ["y ~ a, b", ",", /join terms with \+/],
  ["y ~ sqr(a)", "sqr", /Did you mean "sqrt"/],
  ["y ~ factr(a)", "factr", /Did you mean "factor"/],
  ["y ~ toString(a)", "toString", /no function/],
  ["y ~ process.exit(1)", "process.exit", /no function/],
  ["y ~ log(a, 2)", "2", /one argument/],
  ["y ~ a/b", "/", /write I\(a\/b\)/],
  ["y ~ 2 * a", "2", /write I\(2 \* a\)/],
  ["y ~ a^0.5", "0.5", /write I\(a\^0.5\)/],
  ["y - a ~ b", "y - a", /write I\(y - a\)/],
  ["y ~ 2020", "2020", /write `2020`/],
  ["y ~ 2nd", "2nd", /back-quotes/],
  ["y ~ d$a", "$", /without its table/],
  ["y ~ I(a = 1)", "=", /write ==/],
  ["y ~ I(1 < a < 2)", "<", /do not chain/],
  ["y ~ I(a + 'b')", "'b'", /can only be compared/],
  ["y ~ log(.)", ".", /inside a function/],
  ["y ~ I(2)", "I(2)", /uses no column/],
  ["y ~ cbind(a, b)", "cbind", /only list the responses/],
  ["y ~ a + y", "y", /is a response/],
  ["y + factor(y) ~ a", "factor(y)", /given twice/],
  [`y ~ ${"a + ".repeat(500)}oops${" + a".repeat(500)}`, "oops", /no column/],
  ["y ~\n\ta +\n\toops", "oops", /no column/],
])
  test(`refuses ${JSON.stringify(text.slice(0, 30))}`, () => {
    const [words, line, carets] = messageOf(text).split("\n");
    assert.match(words, message);
    assert.equal(line.slice(carets.indexOf("^"), carets.length), place);
    assert.ok(line.length < 200);
  });

test("arguments are checked", () => {
  assert.throws(() => formula(3), /formula: the formula must be text/);
  assert.throws(() => formula("y ~ a").terms(), /columns must be a list of names/);
});

test("any text ends in a usable design or in a FormulaError", () => {
  const pieces = [
    ..."++++--**::^^(()),.~/<!&|`'\\ 0112éaaabbff",
    "==",
    "%%",
    "I(",
    "I(",
    "log(",
    "factor(",
    "cbind(",
    "'u'",
    "pi",
    "TRUE",
    "1e",
    "__proto__",
  ];
  const soup = fc.array(fc.constantFrom(...pieces), { maxLength: 9 }).map((list) => `y ~ ${list.join("")}`);
  const { sound } = fc.letrec((tie) => ({
    sound: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("a", "b", "f", "a", "b", "f", "1", "'u'", "pi", "."),
      fc.tuple(tie("sound"), fc.constantFrom(..."++-*:^/<&", "=="), tie("sound")).map((parts) => parts.join("")),
      fc
        .tuple(fc.constantFrom("", "-", "!", "I", "log", "factor"), tie("sound"))
        .map(([name, inner]) => `${name}(${inner})`),
    ),
  }));
  const source = (name) => ({ values: Float64Array.of(0, 1, NaN), ...(name === "f" && { levels: ["u", "v"] }) });
  let designs = 0;
  const texts = fc.oneof(
    soup,
    fc.string({ unit: "binary" }),
    sound.map((right) => `y ~ ${right}`),
  );
  const property = fc.property(texts, fc.constantFrom("native", "dummy"), (text, coding) => {
    let design;
    try {
      design = fitDesign(resolveFormula(formula(text), [...columns, "f"]), source, 3, coding);
    } catch (error) {
      if (error instanceof FormulaError) return;
      throw error;
    }
    for (const { expression } of design.variables) assert.equal(deparse(parseExpression(expression)), expression);
    const loaded = designSchema.parse(JSON.parse(JSON.stringify(design)));
    for (const column of designColumns(loaded, source, 3).columns) assert.equal(column.length, 3);
    designs++;
  });
  holds(property, 10_000);
  assert.ok(designs > 1000);
});
