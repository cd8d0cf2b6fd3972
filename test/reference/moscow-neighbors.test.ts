import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { knn, readTable } from "../../dsl";
import { assertClose, withWarnings } from "../support/checks";
import { column } from "../support/frames";
import { expected, needsShared, shared } from "../support/shared";

describe("yaImpute's neighbours on the Moscow Mountain plots", needsShared, () => {
  const { predictors, responses, trainRows, targetRows, cases } = expected("moscow-neighbors");
  const fx = `${responses.join(" + ")} ~ ${predictors.join(" + ")}`;

  for (const { method, k, nComponents, componentsUsed, independent, targets } of cases)
    it(`${method}, ${nComponents ?? "default"} components`, async () => {
      const plots = await readTable(shared("data/moscow/plots.csv"), { id: "ID" });
      const [train, rest] = [trainRows, targetRows].map((rows) => plots.iloc({ rows }));
      for (const aggregate of Object.keys(independent.predictions)) {
        const options = { method, k, aggregate, nComponents: nComponents ?? undefined };
        const { result: model } = await withWarnings(() => knn(fx, options).fit(train));
        assert.equal(model.fitted.space.dimensions, componentsUsed);
        for (const [wanted, found, predicted] of [
          [independent, model.neighbors(), model.predictIndependent()],
          [targets, model.neighbors(rest), model.predict(rest)],
        ]) {
          assert.deepEqual(found.ids, wanted.ids);
          assertClose(found.distances, wanted.distances, 1e-8, "distances");
          for (const [name, values] of Object.entries(wanted.predictions[aggregate]))
            assertClose(column(predicted, name), values, 1e-8, `${aggregate} ${name}`);
        }
      }
    });
});
