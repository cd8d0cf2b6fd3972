import assert from "node:assert/strict";
import path from "node:path";
import { describe, it } from "node:test";
import fc from "fast-check";
import { DataFrame, formula, frequency, impute, knn, readRaster } from "../../../dsl";
import { holds, scratchFolder, withWarnings } from "../../support/checks";
import { pixels, stripOf } from "../../support/frames";

const folder = scratchFolder();
const tile = stripOf({ x: [3, 1, NaN, 2, 3] });

describe("impute", () => {
  for (const [kind, site] of Object.entries({
    "text IDs": ["plot b", "Plot a", "é<1>"],
    "IDs with gaps": [500, -3, 17],
    "IDs above 2^24": [2 ** 24 + 1, 2 ** 24 + 3, 2 ** 24],
    "IDs above 2^32": [2 ** 50 + 1, 2 ** 50, 4],
    "17-digit IDs": ["12345678901234567", "12345678901234568", "12345678901234569"],
    "IDs with leading zeros": ["007", "010", "9"],
    "IDs that spell the same number": ["07", "7", "007"],
  }))
    it(`joins ${kind} to a shuffled table, through a file`, async () => {
      const out = path.join(folder, `${kind.replace(/\W/g, "")}.tif`);
      await knn("factor(site) ~ x")
        .fit({ site, x: [1, 2, 3] })
        .map(tile, { out });
      const shuffled = [2, 0, 1].map((row) => ({
        site: site[row],
        age: 10 * (row + 1),
        type: ["09", "13", "04"][row],
      }));
      const imputed = await impute(await readRaster(out), shuffled);
      assert.deepEqual(await pixels(imputed, "age"), [30, 10, NaN, 20, 30]);
      assert.deepEqual(await pixels(imputed, "type"), ["04", "09", null, "13", "04"]);
      assert.deepEqual([...(await imputed.values("type"))], [4, 9, NaN, 13, 4]);
      assert.deepEqual((await frequency(await readRaster(out))).values[0], [site[2], 2, 0.5]);
    });

  const table = { name: ["a", "b"], site: [5, 8], age: [1.5, 2.5] };

  it("takes its key and outputs from a formula, from x and y, or from the index", async () => {
    const bands = stripOf({ other: [0, 0], site: [8, 5], id1: [1, 0] });
    for (const options of [
      { fx: "site ~ age" },
      { y: "site", x: "age" },
      { index: true, x: ["age"] },
      { index: true, fx: "plot ~ age" },
    ])
      assert.deepEqual(await pixels(await impute(bands, table, options), "age"), [2.5, 1.5]);
    assert.deepEqual((await impute(bands, table, null, { fx: "site ~ ." })).bands, ["name", "age"]);
  });

  it("takes the formula in fourth place, and null for what is left out", async () => {
    const [bands, out] = [stripOf({ site: [8, 5], id1: [1, 0] }), path.join(folder, "fourth.tif")];
    for (const rest of [
      [out, formula("site ~ age")],
      [null, "site~age"],
      [null, "~ age", { index: true }],
      [null, null, { y: "site", x: "age" }],
      [{ fx: null, y: "site", x: "age" }, null],
    ]) {
      const imputed = await impute(bands, table, ...rest);
      assert.deepEqual([imputed.bands, await pixels(imputed)], [["age"], [2.5, 1.5]]);
    }
    assert.deepEqual(await pixels(await readRaster(out)), [2.5, 1.5]);
    await assert.rejects(impute(bands, table, null, "site ~ age", { fx: "site ~ name" }), /given twice/);
    await assert.rejects(impute(bands, table, "site ~ age"), /path comes before the formula/);
  });

  it("counts pixels with no match", async () => {
    const { result, warnings } = await withWarnings(() =>
      impute(stripOf({ site: [5, 6, 5.5, NaN] }), table, { fx: "site ~ age" }),
    );
    assert.deepEqual(await pixels(result), [1.5, NaN, NaN, NaN]);
    assert.match(warnings.join(), /no match.*2 cells/);
  });

  it("warns when row IDs are joined to site numbers", async () => {
    const sites = new DataFrame({ site: [1, 2, 3], x: [1, 2, 3] });
    const ids = await knn("~ x")
      .fit(sites)
      .map(stripOf({ x: [2, 3] }));
    assert.match((await withWarnings(() => impute(ids, sites))).warnings.join(), /index: true/);
  });

  it("refuses a key that repeats, an unclear band, and an output that is its input", async () => {
    await assert.rejects(impute(stripOf({ site: [1] }), { site: [1, 2, 1], age: [1, 2, 3] }), /repeats 1/);
    await assert.rejects(impute(stripOf({ p: [1], q: [1] }), table), /none is named "name"/);
    const file = path.join(folder, "sites.tif");
    await assert.rejects(impute(await stripOf({ site: [5] }).write(file), table, file, { y: "site" }), /also an input/);
  });

  it("equals a plain search of the table", async () => {
    const key = fc.oneof(fc.integer({ min: -20, max: 20 }), fc.integer(), fc.constantFrom(0.5, 2 ** 45));
    await holds(
      fc.asyncProperty(fc.uniqueArray(key, { minLength: 1 }), fc.array(key), async (site, extra) => {
        const values = [...site, ...extra];
        const { result } = await withWarnings(() =>
          impute(stripOf({ site: values }), { site, row: site.map((_, row) => row) }),
        );
        assert.deepEqual(
          await pixels(result),
          values.map((value) => (site.includes(value) ? site.indexOf(value) : NaN)),
        );
      }),
      60,
    );
  });
});

describe("frequency", () => {
  it("counts each value, most used first, and not no data", async () => {
    const counts = await frequency(stripOf({ other: [0, 0, 0, 0, 0, 0], site: [7, 3, NaN, 9, 9, 9] }), "site");
    assert.deepEqual(
      [counts.columns, counts.values],
      [
        ["value", "count", "share"],
        [
          [9, 3, 0.6],
          [3, 1, 0.2],
          [7, 1, 0.2],
        ],
      ],
    );
  });
});
