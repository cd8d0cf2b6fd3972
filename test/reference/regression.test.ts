import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { getFitted, lm, readTable } from "../../dsl";
import { assertClose } from "../support/checks";
import { column } from "../support/frames";
import { expected, needsShared, shared } from "../support/shared";

const unspaced = (labels) => labels.map((label) => label.replaceAll(" ", ""));

describe("R's lm on the Saskatchewan sites", needsShared, () => {
  const { columns, cases } = expected("formulas");
  for (const { formula, terms, coefficients, fittedFirstThree } of cases)
    it(formula, async () => {
      const sites = await readTable(shared("data/saskatchewan/sites.csv"));
      const table = Object.fromEntries(
        columns.map((name) => [name, column(sites, name === "crown cover" ? "hsd" : name)]),
      );
      const model = lm(formula).fit(table);
      assert.deepEqual(unspaced(model.formula.terms(columns)), unspaced(terms));
      assert.deepEqual(unspaced(model.coefficients.index), unspaced(Object.keys(coefficients)));
      const ratios = Object.values(coefficients).map(
        (wanted, term) => column(model.coefficients, "estimate")[term] / wanted,
      );
      assertClose(
        ratios,
        ratios.map(() => 1),
        1e-8,
      );
      assertClose(getFitted(model).values.slice(0, 3), fittedFirstThree, 1e-8);
    });
});
