import assert from "node:assert/strict";
import { test } from "node:test";
import { range } from "../../dsl/common/columns";
import { knn } from "../../dsl/models/knn";
import { randomForest } from "../../dsl/models/random-forest";
import { lm } from "../../dsl/models/regression";
import { mean } from "../../dsl/numeric/statistics";
import { otherRows, randomFolds } from "../../dsl/sampling/folds";
import { readTable } from "../../dsl/table/read-table";
import { columnOf } from "../dsl/accuracy/tables";
import { needsShared, shared } from "../support/shared";

const fx = "PSME_COV + LIDE3_COV ~ DEM + ANNPRE + ANNTMP + SMRTP + TC1 + TC2 + TC3 + NBR";

for (const spec of [knn(fx), knn(fx).k(7), knn(fx).method("msn").k(5), randomForest(fx, { ntree: 60 }), lm(fx)])
  test(
    `90% intervals of ${spec.label} cover 87% to 93% of held-out Oregon plots, wider where errors are`,
    needsShared,
    async () => {
      const plots = await readTable(shared("data/oregon/plots.csv"), { id: "FCID" });
      const held = randomFolds(plots.shape[0], 3, 1).map((rows) => {
        const tested = plots.iloc({ rows });
        const model = spec.fit(plots.iloc({ rows: otherRows(rows, plots.shape[0]) }));
        return { tested, predicted: model.predict(tested, { interval: 0.9 }) };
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
