import assert from "node:assert/strict";
import { test } from "node:test";
import { range } from "../../dsl/common/columns";
import { knn } from "../../dsl/models/kinds/knn";
import { randomForest } from "../../dsl/models/kinds/random-forest";
import { lm } from "../../dsl/models/kinds/regression";
import { mean } from "../../dsl/numeric/statistics";
import { otherRows, randomFolds } from "../../dsl/estimators/folds";
import { readTable } from "../../dsl/table/read-table";
import { columnOf } from "../dsl/accuracy/tables";
import { needsShared, shared } from "../support/shared";

const fx = "PSME_COV + LIDE3_COV ~ DEM + ANNPRE + ANNTMP + SMRTP + TC1 + TC2 + TC3 + NBR";

for (const spec of [knn(fx), knn(fx).k(7), knn(fx).method("msn").k(5), randomForest(fx, { ntree: 60 }), lm(fx)])
  test(
    `symmetric 90% intervals of ${spec.label} cover 87% to 93% of held-out Oregon plots, wider where errors are`,
    needsShared,
    async () => {
      const plots = await readTable(shared("data/oregon/plots.csv"), { id: "FCID" });
      const held = randomFolds(plots.shape[0], 3, 1).map((rows) => {
        const tested = plots.iloc({ rows });
        const model = spec.fit(plots.iloc({ rows: otherRows(rows, plots.shape[0]) }));
        return { tested, predicted: model.predict(tested, { interval: 0.9, intervalMethod: "symmetric" }) };
      });
      for (const name of ["PSME_COV", "LIDE3_COV"]) {
        const observed = held.flatMap(({ tested }) => columnOf(tested, name));
        const [middle, lower, upper] = ["", ".lower", ".upper"].map((end) =>
          held.flatMap(({ predicted }) => columnOf(predicted, name + end)),
        );
        const coverage = mean(observed.map((value, row) => Number(lower[row] <= value && value <= upper[row])));
        assert.ok(coverage >= 0.87 && coverage <= 0.93, `${name} is covered in ${coverage}`);

        // A regression scales by the predicted value alone, with which the errors of Douglas-fir cover hardly change.
        if (spec.type === "lm" && name === "PSME_COV") continue;
        const width = (row) => upper[row] - lower[row];
        const byWidth = range(observed.length).sort((a, b) => width(a) - width(b));
        const [narrow, wide] = [byWidth.slice(0, 750), byWidth.slice(-750)];
        for (const measure of [width, (row) => Math.abs(middle[row] - observed[row])])
          assert.ok(
            mean(wide.map(measure)) > 1.3 * mean(narrow.map(measure)),
            `${name}: ${mean(wide.map(measure))} against ${mean(narrow.map(measure))}`,
          );
      }
    },
  );

test("90% intervals hold where an Oregon species is predicted, and where most of it is", needsShared, async () => {
  const plots = await readTable(shared("data/oregon/plots.csv"), { id: "FCID" });
  const species = plots.columns.filter((name) => name.endsWith("_COV"));
  const predictors = plots.columns.filter((name) => name !== "FCID" && !species.includes(name));
  const [tested, kept] = [true, false].map((isHeld) =>
    plots.iloc({ rows: range(plots.shape[0]).filter((row) => (row % 3 === 0) === isHeld) }),
  );
  const model = knn(`${species.join(" + ")} ~ ${predictors.join(" + ")}`, { k: 5 }).fit(kept);
  const predicted = model.predict(tested, { interval: 0.9 });
  const bySpecies = species.map((name) => {
    const [middle, lower, upper] = ["", ".lower", ".upper"].map((end) => columnOf(predicted, name + end));
    return columnOf(tested, name)
      .map((value, row) => ({ value, middle: middle[row], lower: lower[row], upper: upper[row] }))
      .sort((a, b) => b.middle - a.middle);
  });
  const present = (rows) => rows.filter(({ middle }) => middle > 0);
  const coverage = (rows) => mean(rows.map(({ value, lower, upper }) => Number(lower <= value && value <= upper)));
  const all = bySpecies.flat();
  const top = bySpecies.flatMap((rows) => present(rows.slice(0, rows.length / 5)));
  for (const rows of [present(all), top, present(bySpecies[species.indexOf("ABPRSH_COV")])])
    assert.ok(coverage(rows) >= 0.87, `${coverage(rows)} of ${rows.length}`);
  assert.ok(present(all).every(({ lower, upper }) => lower < upper) && all.every(({ lower }) => lower >= 0));
  assert.ok(mean(all.map(({ lower, upper }) => upper - lower)) <= 11.5);
});
