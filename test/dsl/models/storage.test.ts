import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import fc from "fast-check";
import { FileError, knn, loadModel, points, StandinError } from "../../../dsl";
import { pack, unpack } from "../../../dsl/models/storage/container";
import { assertClose, holds, scratchFolder, withWarnings } from "../../support/checks";
import { simulatedPlots } from "../../support/frames";
import { everyModel } from "./every-model";

const folder = scratchFolder();
const file = path.join(folder, "model.standin");
const plots = simulatedPlots(50);
const fresh = simulatedPlots(5, 2);

describe("a saved model", () => {
  it("keeps its rows, places, odd names and dropped rows", async () => {
    const table = JSON.parse(
      '{ "x": [1, 2, 3, 4], "y": [0, 0, 0, 0], "__proto__": [1, null, 3, 4], "$array": ["a", "b", null, "007"] }',
    );
    const rows = points({ ...table, far: [Infinity, 1, NaN, 2] }, { crs: 32613 });
    const { result: model } = await withWarnings(() => knn("`__proto__` ~ x").fit(rows));
    await model.save(file);
    const loaded = await loadModel(file);
    assert.deepEqual(
      [loaded.data.columns, loaded.data.values, loaded.dropped],
      [model.data.columns, model.data.values, model.dropped],
    );
    assert.deepEqual(loaded.neighbors({ buffer: 1 }), model.neighbors({ buffer: 1 }));
  });

  it("cannot hold a function, and leaves the old file whole", async () => {
    fs.writeFileSync(file, "old");
    await assert.rejects(
      knn("y ~ a", { k: 2, weights: () => 1 })
        .fit(plots)
        .save(file),
      /"weights" is a function/,
    );
    assert.equal(fs.readFileSync(file, "utf8"), "old");
  });
});

describe("format version 1", () => {
  const fixtures = path.join(__dirname, "fixtures", "version-1");
  const { rows, predictions } = JSON.parse(fs.readFileSync(path.join(fixtures, "predictions.json"), "utf8"));
  for (const [name, wanted] of Object.entries(predictions))
    it(`still opens: ${name}`, async () => {
      const found = (await loadModel(path.join(fixtures, `${name}.standin`))).predict(rows).values.flat();
      wanted
        .flat()
        .forEach((value, i) =>
          typeof value === "number" ? assertClose(found[i], value, 1e-12) : assert.equal(found[i], value),
        );
    });
});

describe("a damaged model file", () => {
  const loading = (bytes) => (fs.writeFileSync(file, bytes), loadModel(file));
  const saved = async (name) => (await everyModel(3)[name].fit(plots).save(file), fs.readFileSync(file));

  it("is refused by name", async () => {
    const whole = await saved("knn euclidean");
    const naming = (pattern) => (error) =>
      error instanceof FileError && error.message.includes(file) && pattern.test(error.message);
    await assert.rejects(loading("a,b\n1,2\n"), naming(/not a standin model/));
    await assert.rejects(loading(whole.subarray(0, -9)), naming(/cut short or corrupt/));
    await assert.rejects(loading(Buffer.from(whole).fill(7, 900, 901)), naming(/cut short or corrupt/));
    await assert.rejects(loading("standin model 99\n"), naming(/version 99.*Upgrade/));
    await assert.rejects(loadModel(path.join(folder, "absent")), FileError);
  });

  const junk = fc.constantFrom(
    null,
    undefined,
    -1,
    0,
    1,
    3,
    1e9,
    0.5,
    NaN,
    "",
    "a",
    "gbm",
    true,
    [],
    {},
    new Float64Array(2),
    new Int32Array([5, -7]),
  );
  for (const name of ["knn msn", "knn gower", "knn randomForest", "knn gbm", "randomForest", "gbm", "lm", "logit"])
    it(`ends only in a result or our own error, whichever part of ${name} is changed`, async () => {
      const whole = await saved(name);
      await holds(
        fc.asyncProperty(
          fc.array(fc.nat(), { minLength: 1, maxLength: 7, size: "max" }),
          junk,
          async (route, value) => {
            const contents = await unpack(whole);
            let [parent, key] = [{ contents }, "contents"];
            for (const turn of route) {
              const keys = typeof parent[key] === "object" && parent[key] ? Object.keys(parent[key]) : [];
              if (keys.length) [parent, key] = [parent[key], keys[turn % keys.length]];
            }
            parent[key] = value;
            try {
              const model = await loading(await pack(contents));
              await withWarnings(() => [model.predict(fresh), model.summary()]);
            } catch (error) {
              assert.ok(error instanceof StandinError, error.stack);
            }
          },
        ),
        60,
      );
    });
});
