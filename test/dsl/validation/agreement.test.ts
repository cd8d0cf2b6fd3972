import assert from "node:assert/strict";
import { test } from "node:test";
import { knn } from "../../../dsl/models/kinds/knn";
import { agreement } from "../../../dsl/validation/agreement/agreement";
import { crossValidate } from "../../../dsl/validation/cross-validate";
import { points } from "../../../dsl/table/points";
import { assertClose } from "../../support/checks";
import { columnOf, rowOf } from "../accuracy/tables";
import { simulatedPlots } from "./plots";

const [observed, predicted] = [
  [6, 8, 9, 10, 11, 14],
  [2, 3, 5, 5, 6, 8],
];
const coefficients = ({ ac, acSystematic, acUnsystematic }) => [ac, acSystematic, acUnsystematic];

test("the worked example of the agreement coefficient is reproduced", () => {
  const { table } = agreement(observed, predicted);
  assertClose(coefficients(rowOf(table, "observed")), [0.47459, 0.47848, 0.99611], 5e-6);
});

test("hexagons compare the means of their plots, and can require several", () => {
  const plots = observed.flatMap((mean, site) =>
    [-3, 3].map((step) => ({ v: mean + step, x: 1000 * site + step, y: 0 })),
  );
  const guesses = predicted.flatMap((mean) => [{ v: mean + 1 }, { v: mean - 1 }]);
  const { table } = agreement([{ v: 99, x: 0, y: 9000 }, ...plots], [{ v: 0 }, ...guesses], {
    hexagons: 100,
    minPlots: 2,
  });
  assert.deepEqual(
    [table.index, columnOf(table, "n")],
    [
      ["v", "v.100"],
      [13, 6],
    ],
  );
  assertClose(coefficients(rowOf(table, "v.100")), [0.47459, 0.47848, 0.99611], 5e-6);
});

test("a model is judged by its independent predictions, with hexagons that suit its plots", () => {
  const plots = simulatedPlots(300);
  const model = knn("height + factor(type) ~ a + b").fit(points(plots, { x: "x", y: "y" }));
  const result = agreement(model);
  assert.deepEqual(columnOf(result.table, "size"), [0, 120, 240, 480]);
  assert.deepEqual(
    result.table.values,
    agreement(plots, model.predictIndependent().loc({ columns: ["height"] })).table.values,
  );
  assert.match(result.summary(), /Left out, as classes: "type"/);
});

test("cross-validated predictions keep their places", () => {
  const plots = simulatedPlots(60);
  const spec = knn("height ~ a + b").method("raw");
  const figures = (source) => agreement(source, { hexagons: 300 }).table.values.map((row) => row.slice(1));
  assertClose(figures(crossValidate(spec, plots, 60)), figures(spec.fit(plots)));
});

test("hexagons need projected places, and agreement needs numbers", () => {
  assert.match(agreement(observed, predicted).summary(), /no hexagons/);
  assert.throws(() => agreement(observed, predicted, { hexagons: 5 }), /need the plots' projected coordinates/);
  const degrees = points({ v: observed, x: observed, y: predicted }, { x: "x", y: "y", crs: "EPSG:4326" });
  assert.throws(() => agreement(degrees, { v: predicted }, { hexagons: 5 }), /toCrs/);
  assert.throws(() => agreement(["a", "b"], ["a", "a"]), /only classes/);
});
