import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Random } from "../../dsl/common/random";
import { formula } from "../../dsl/formula";
import { designColumns, fitDesign } from "../../dsl/formula/design";
import { resolveFormula } from "../../dsl/formula/resolve";
import { writeTable } from "../../dsl/table";
import { toTable } from "../../dsl/table/table";
import { assertClose, scratchFolder } from "../support/checks";
import { needsProgram } from "../support/programs";
import { expected, needsShared } from "../support/shared";

test("term labels are R's for the reference formulas", needsShared, () => {
  const { columns, cases } = expected("formulas");
  for (const { formula: text, terms } of cases) assert.deepEqual(formula(text).terms(columns), terms, text);
});

function randomFormulas(random, count) {
  const oneOf = (...choices) => choices[random.below(choices.length)];
  const sum = (depth) =>
    depth
      ? oneOf(
          `${sum(depth - 1)}${oneOf(..."+-*/")}${sum(depth - 1)}`,
          `(${sum(depth - 1)})`,
          `-${sum(depth - 1)}`,
          `abs(${sum(depth - 1)})^${oneOf(2, 0.5)}`,
        )
      : oneOf("a", "b", "k", "pi", "2", "0.001", "1e-4", "100000", "123456.7");
  const variable = () =>
    oneOf(..."abfgfgh.", "`c c`", "factor(k)", "log(a)", "I(a>2)", "I(b<=0|a>3&!h)", "I(f=='u')", `I(a+${sum(2)})`);
  const terms = (depth) =>
    depth
      ? oneOf(
          variable(),
          `(${terms(depth - 1)})^${oneOf(2, 3)}`,
          `(${terms(depth - 1)})`,
          ...[..."++-:*"].map((sign) => terms(depth - 1) + sign + terms(depth - 1)),
        )
      : variable();
  return Array.from(
    { length: count },
    () => `y~${oneOf("", "", "0+", "-1+")}${terms(1 + random.below(3))}${oneOf("", "", "", "-1", "-0")}`,
  );
}

// For each formula: its terms, its matrix's names, and each column's sum weighted by row number.
const script = `
data <- read.csv("data.csv", check.names = FALSE)
for (text in readLines("formulas.txt")) {
  parsed <- terms(as.formula(text), data = data)
  matrix <- model.matrix(parsed, data)
  parts <- list(attr(parsed, "term.labels"), colnames(matrix), sprintf("%.15g", colSums(matrix * seq_len(nrow(data)))))
  cat(paste(sapply(parts, paste, collapse = ";"), collapse = "@"), "\\n", sep = "")
}`;

test("terms and model matrices are R's for 300 random formulas", needsProgram("Rscript"), async () => {
  const random = new Random(1);
  const rows = Array.from({ length: 24 }, (_, row) => ({
    ...{ y: row, a: 5 * random.next(), b: random.normal(), "c c": random.next() },
    ...{ f: "uvw"[row % 3], g: "pq"[(row >> 1) % 2], h: row % 5 < 2, k: [2, 10, 1][random.below(3)] },
  }));
  const texts = randomFormulas(random, 300);
  const cwd = scratchFolder();
  await writeTable(rows, path.join(cwd, "data.csv"));
  fs.writeFileSync(path.join(cwd, "formulas.txt"), `${texts.join("\n")}\n`);
  fs.writeFileSync(path.join(cwd, "matrices.R"), script);
  const answers = execFileSync("Rscript", ["matrices.R"], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 }).split(/\r?\n/);

  const table = toTable(rows, "test");
  texts.forEach((text, place) => {
    const [labels, names, sums] = answers[place].split("@").map((part) => (part ? part.split(";") : []));
    const design = fitDesign(resolveFormula(formula(text), table.names), table.source, rows.length, "dummy");
    assert.deepEqual([formula(text).terms(table.names), design.columns.map(({ name }) => name)], [labels, names], text);
    const { columns } = designColumns(design, table.source, rows.length);
    const ours = columns.map((column) => column.reduce((total, value, row) => total + value * (row + 1), 0));
    assertClose(ours, sums.map(Number), 1e-9, text);
  });
});
