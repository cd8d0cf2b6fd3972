import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { DataFrame, getFitted, knn, points } from "../../../dsl";
import { assertClose, withWarnings } from "../../support/checks";
import { column, simulatedPlots } from "../../support/frames";

const line = { x: [0, 1, 3, 7, 15], y: [10, 20, 40, 80, 160], kind: ["pine", "oak", "fir", "oak", "ash"] };
const predictAt = (fx, options, x, table = line) =>
  knn(fx, { method: "raw", ...options })
    .fit(table)
    .predict({ x })
    .values.flat();

describe("aggregates", () => {
  // From 0.25 the three nearest rows lie at 0.25, 0.75 and 2.75, and the fourth at 6.75.
  const weighted = (weigh) => {
    const weights = [0.25, 0.75, 2.75].map(weigh);
    return (10 * weights[0] + 20 * weights[1] + 40 * weights[2]) / (weights[0] + weights[1] + weights[2]);
  };
  for (const [options, wanted] of [
    [{ aggregate: "closest" }, 10],
    [{ aggregate: "mean" }, 70 / 3],
    [{ aggregate: "median" }, 20],
    [{ aggregate: "median", k: 2 }, 15],
    [{}, weighted((d) => 1 / (1 + d))],
    [{ weights: "inverse" }, weighted((d) => 1 / d)],
    [{ weights: "rank" }, weighted((_, rank) => 1 / Math.E ** rank)],
    [{ weights: "triangular" }, weighted((d) => 1 - d / 6.75)],
    [{ weights: "epanechnikov" }, weighted((d) => 1 - (d / 6.75) ** 2)],
    [{ weights: "gaussian" }, weighted((d) => Math.exp(-((d / 6.75) ** 2) / 2))],
    [{ weights: (d) => 1 / d ** 2 }, weighted((d) => 1 / d ** 2)],
  ])
    it(JSON.stringify(options), () => assertClose(predictAt("y ~ x", { k: 3, ...options }, [0.25]), [wanted]));

  it("lets exact matches share all the inverse weight", () => {
    assert.deepEqual(predictAt("y ~ x", { k: 3, weights: "inverse" }, [1], { x: [1, 1, 2], y: [2, 4, 100] }), [3]);
  });

  it("weighs alike the neighbours that all lie on a kernel's edge", () => {
    assert.deepEqual(predictAt("y ~ x", { k: 2, weights: "triangular" }, [0], { x: [1, -1, 1], y: [2, 4, 100] }), [3]);
  });

  it("refuses weights that would be ignored, or that are negative", () => {
    assert.throws(() => predictAt("y ~ x", { k: 3, aggregate: "mean", weights: "inverse" }, [0]), /weights apply only/);
    assert.throws(() => predictAt("y ~ x", { k: 3, weights: () => -1 }, [0]), /gave -1/);
  });
});

describe("ties", () => {
  it("gives three neighbours of three classes the nearest's class", () => {
    assert.deepEqual(predictAt("kind ~ x", { k: 3, aggregate: "mean" }, [0.1, 0.9, 2.9]), ["pine", "oak", "fir"]);
  });

  it("lets a real majority beat the nearest neighbour", () => {
    const model = knn("kind ~ x", { method: "raw", k: 3, aggregate: "mean" }).fit(line);
    assert.deepEqual(model.predict({ x: [3.9] }).values, [["oak"]]);
    assertClose(model.predictProbability({ x: [3.9] }).values, [[0, 1 / 3, 2 / 3, 0]]);
    assert.deepEqual(model.predictProbability().columns, model.classes);
  });

  it("gives equal distances to the earlier row, at rank k too", () => {
    const model = knn("~ x", { method: "raw", k: 2 }).fit({ x: [5, 1, -1, 1, 0] });
    assert.deepEqual(model.neighbors({ x: [0] }).ids, [[4, 1]]);
  });
});

describe("independent predictions", () => {
  it("counts a twin row as a fair neighbour, and never the row itself", () => {
    const model = knn("y ~ x").fit({ x: [1, 1, 1, 9], y: [10, 20, 30, 40] });
    assert.deepEqual(model.neighbors().ids, [[1], [0], [0], [0]]);
    assert.deepEqual(model.neighbors().distances.slice(0, 3), [[0], [0], [0]]);
    assert.deepEqual(getFitted(model).values, [20, 10, 10, 10]);
    assert.equal(model.score({ x: [1, 9], y: [10, 40] }), 1);
  });

  it("excludes a row's group, given as a column or a list", () => {
    const model = knn("y ~ x").fit({ ...line, stand: ["a", "a", "a", "b", "b"] });
    assert.deepEqual(column(model.predictIndependent({ groups: "stand" }), "y"), [80, 80, 80, 40, 40]);
    assert.deepEqual(model.neighbors({ groups: [1, 1, 2, 2, 2] }).ids.flat(), [2, 2, 1, 1, 1]);
    assert.throws(
      () => model.neighbors({ groups: "stand", k: 3 }),
      /Row 0 has 2 other rows left after leaving out its group/,
    );
  });

  it("excludes the rows within a buffer, in metres for longitude and latitude", () => {
    const table = { ...line, east: [0, 50, 100, 900, 950], north: [0, 0, 0, 0, 0] };
    const options = { buffer: 50, coordinates: ["east", "north"] };
    assert.deepEqual(knn("y ~ x").fit(table).neighbors(options).ids.flat(), [2, 3, 0, 2, 2]);
    assert.throws(
      () => knn("y ~ east").fit({ y: line.y, east: table.east }).predictIndependent({ buffer: 5 }),
      /needs to know where.*Give it columns such as x and y/,
    );
    // At 60° north, a thousandth of a degree of longitude is 55.6 m.
    const onGlobe = points(
      { ...line, lon: [0, 0.001, 0.002, 1, 1.001], lat: [60, 60, 60, 60, 60] },
      { x: "lon", y: "lat", crs: 4326 },
    );
    assert.deepEqual(knn("y ~ x").fit(onGlobe).neighbors({ buffer: 56 }).ids.flat(), [2, 3, 0, 2, 2]);
    assert.deepEqual(knn("y ~ x").fit(onGlobe).neighbors({ buffer: 55 }).ids.flat(), [1, 0, 1, 2, 3]);
  });

  it("refuses groups where no independent prediction is made", () => {
    assert.throws(() => knn("y ~ x").fit(line).predict(line, { groups: "kind" }), /groups concerns independent/);
  });
});

describe("tables in and out", () => {
  it("keeps the index, and a row with a missing predictor", () => {
    const model = knn("y + kind ~ x").fit(line);
    const predicted = model.predict(new DataFrame([[7], [NaN]], { columns: ["X"], index: ["p", "q"] }));
    assert.deepEqual(
      [predicted.index, predicted.columns],
      [
        ["p", "q"],
        ["y", "kind"],
      ],
    );
    assert.deepEqual(predicted.values, [
      [80, "oak"],
      [NaN, null],
    ]);
    assert.deepEqual(model.predict({ x: [] }).shape[0], 0);
  });

  it("predicts other training columns, passing over neighbours that lack a value", () => {
    const model = knn("~ x", { k: 2, aggregate: "mean" }).fit({
      ...line,
      age: [NaN, 30, 50, 70, 90],
      code: [1, 2, 3, 4, 5],
    });
    assert.deepEqual(model.predict({ x: [0, 6] }, { variables: ["age", "factor(code)"] }).values, [
      [30, 1],
      [60, 4],
    ]);
    assert.throws(() => model.predict(line), /no response/);
    assert.throws(() => model.predict(line, { variables: "aeg" }), /Did you mean "age"/);
  });

  it("predicts many rows as it predicts few", () => {
    const model = knn("y + kind ~ a + b", { k: 3 }).fit(simulatedPlots());
    const many = simulatedPlots(5000, 2);
    assert.deepEqual(
      model.predict(many, { interval: 0.8 }).values.slice(4500),
      model.predict(many.slice(4500), { interval: 0.8 }).values,
    );
  });

  it("tells a term that is undefined from one that is missing, in fitting and in predicting", async () => {
    const fit = await withWarnings(() => knn("y ~ log(x)").fit({ x: [1, -2, NaN, 4], y: [1, 2, 3, 4] }));
    assert.deepEqual(
      fit.result.dropped.rows.map(({ reason }) => reason),
      ["log(x) is undefined", "log(x) is missing"],
    );
    const { result, warnings } = await withWarnings(() => fit.result.predict({ x: [-1, NaN, 5] }));
    assert.deepEqual(result.values.flat(), [NaN, NaN, 4]);
    assert.match(warnings.join(), /^"log\(x\)" is undefined.* for 1 row\.$/);
    assert.deepEqual((await withWarnings(() => fit.result.predict({ x: [NaN, 5] }))).warnings, []);
  });

  it("leaves out incomplete rows and constant predictors, with one warning each", async () => {
    const table = { x: [0, NaN, 3, 7, 9], flat: [1, 2, 1, 1, 1], y: [1, 2, 3, null, 5] };
    const { result: model, warnings } = await withWarnings(() => knn("y ~ x + flat").fit(table));
    assert.equal(warnings.length, 2);
    assert.deepEqual(model.dropped, {
      rows: [
        { row: 1, id: 1, reason: "x is missing" },
        { row: 3, id: 3, reason: "y is missing" },
      ],
      columns: [{ name: "flat", reason: "constant" }],
    });
    assert.deepEqual(model.predictIndependent({ groups: ["a", "b", "c", "d", "e"] }).index, [0, 2, 4]);
    assert.deepEqual(model.predict({ x: [8] }).values, [[5]]);
  });

  it("is not changed by later changes to its table or options", () => {
    const [table, options] = [structuredClone(line), { k: 1 }];
    const specification = knn("y ~ x", options);
    const model = specification.fit(table);
    table.y.fill(0);
    options.k = 3;
    assert.equal(specification.k(4).options.k, 4);
    assert.equal(specification.options.k, 1);
    assert.deepEqual(model.predict({ x: [1] }).values, [[20]]);
  });

  it("treats __proto__ and constructor as ordinary columns", () => {
    const table = JSON.parse('{ "__proto__": [1, 2, 9], "constructor": [5, 6, 7] }');
    assert.deepEqual(knn("constructor ~ `__proto__`").fit(table).predictIndependent().values, [[6], [5], [6]]);
  });

  it("summarises itself", () => {
    const text = knn("y ~ a + b").method("msn").k(5).fit(simulatedPlots()).summary();
    for (const pattern of [
      /y ~ a \+ b/,
      /80 rows, 2 predictors/,
      /msn, 1 axis/,
      /k = 5, dstWeighted/,
      /leave-one-out/,
      /space refitted/,
    ])
      assert.match(text, pattern);
  });
});

describe("refusals", () => {
  for (const [name, work, pattern] of [
    ["an unknown option", () => knn("y ~ x", { metod: "raw" }), /no option "metod". Did you mean "method"/],
    [
      "a mistyped option in the table's place",
      () => knn("y ~ x").fit(line).accuracy({ bufer: 3 }),
      /Did you mean "buffer"/,
    ],
    ["an unknown method", () => knn("y ~ x").method("euclidian"), /Did you mean "euclidean"/],
    ["k above the row count", () => knn("y ~ x").k(6).fit(line), /6 neighbours are needed.*only 5 training rows/],
    ["k with no row to spare", () => knn("y ~ x").k(5).fit(line).predictIndependent(), /4 other rows left/],
    ["an infinite value", () => knn("y ~ log(x)").fit(line), /"log\(x\)" is infinite in row 0.*log1p/],
    ["a category in a linear space", () => knn("y ~ x + kind").fit(line), /"kind" is categorical.*"gower"/],
    ["no predictor that varies", () => knn("y ~ x").fit({ x: [1, 1], y: [1, 2] }), /No predictor varies/],
    ["an empty table", () => knn("y ~ x").fit({ x: [], y: [] }), /at least 2 usable rows/],
    [
      "a table that lacks a predictor",
      () =>
        knn("y ~ x")
          .fit(line)
          .predict({ z: [1] }),
      /No column "x"/,
    ],
    ["probabilities of a number", () => knn("y ~ x").fit(line).predictProbability(), /is for classes/],
  ])
    it(name, () => assert.throws(work, pattern));
});
