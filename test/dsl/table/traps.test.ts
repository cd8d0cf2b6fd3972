import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { concat, DataFrame, Series } from "../../../dsl/table";
import { toFrame } from "../../../dsl/table/frame";
import { withWarnings } from "../../support/checks";

const columns = { DIA: [10, 9, 30], SPCD: [108, 93, 108], code: ["108", "093", "x"] };
const frames = () => [new DataFrame(structuredClone(columns)), toFrame(Object.entries(columns))];
const said = async (work) => (await withWarnings(work)).warnings.join("\n");

test("operators on whole columns are refused or warned of", async () => {
  for (const df of frames()) {
    for (const work of [() => df.DIA > 5, () => df.DIA * df.SPCD, () => Math.log(df.DIA), () => df * 2])
      assert.throws(work, /not on whole columns.*mutate/);
    assert.match(await said(() => df.DIA + df.SPCD), /as text.*mutate/);
    assert.equal(await said(() => "Diameters: " + df.DIA + "Species: " + df.SPCD), "");
    assert.equal(await said(() => assert.equal(`${df.DIA}`, df.DIA.toString())), "");
  }
});

test("sorting a column's values leaves the frame alone", () => {
  for (const df of frames()) {
    assert.equal(df.values.length, 3);
    df.DIA.values.sort();
    df.column("DIA").values.reverse();
    assert.deepEqual(df.DIA.values, columns.DIA);
  }
});

test("a name that is not a column", async () => {
  for (const df of frames()) {
    assert.deepEqual([df.nrow, df.ncol], [3, 3]);
    assert.match(await said(() => df.dia), /no column "dia".*Did you mean "DIA"/);
    assert.match(await said(() => void (df.list = [1, 2, 3])), /adds no column.*mutate/);
    assert.deepEqual(df.list, [1, 2, 3]);
    const quiet = await said(() => {
      df.title = "Trees";
      df.ba = df.DIA.mul(2);
      return df.height ?? df;
    });
    assert.equal(quiet, "");
    assert.deepEqual(df.columns, ["DIA", "SPCD", "code", "ba"]);
    assert.deepEqual(df.filter("ba > 19").ba.values, [20, 60]);
  }
});

test("addColumn gives a frame where the column exists too", () => {
  for (const df of frames()) {
    const twice = df.addColumn("ba", [1, 2, 3]).addColumn("ba", [4, 5, 6]);
    assert.deepEqual(twice.ba.values, [4, 5, 6]);
    twice.addColumn("ba", [7, 8, 9]);
    assert.deepEqual(twice.ba.values, [7, 8, 9]);
  }
});

test("replicates with no seed get one warning, and keep their rows", async () => {
  const df = new DataFrame({ v: Array.from({ length: 40 }, (_, row) => row) });
  const drawThrice = (options) => withWarnings(() => Promise.all([1, 2, 3].map(() => df.sample(5, options))));
  const [seeded, unseeded] = [await drawThrice({ seed: 1 }), await drawThrice(undefined)];
  assert.deepEqual([seeded.warnings.length, unseeded.warnings.length], [0, 1]);
  assert.match(unseeded.warnings[0], /seed: i/);
  assert.deepEqual(unseeded.result[2].index, seeded.result[0].index);
});

test("a number equals the text that spells it", async () => {
  for (const df of frames()) {
    assert.deepEqual(df.SPCD.eq("108").values, [true, false, true]);
    assert.deepEqual(df.SPCD.ne("108").values, [false, true, false]);
    assert.deepEqual(df.code.eq(93).values, [false, true, false]);
    assert.deepEqual(df.code.eq("93").values, [false, false, false]);
    assert.match(await said(() => df.SPCD.eq("pine")), /holds numbers/);
  }
});

test("groups show their sizes", () => {
  assert.match(inspect(frames()[0].groupby(["SPCD"])), /^2 groups by SPCD[^]*93 +1\n.*108 +2\n[^]*summarise/);
});

// Danfo's own methods take many minutes at this size, or overflow the stack.
test("long tables of tied values", () => {
  const count = 200_000;
  const ids = Array.from({ length: count }, (_, row) => row);
  const df = new DataFrame(
    ids.map((id) => [id % 3, 7]),
    { columns: ["v", "w"] },
  );
  assert.deepEqual([df.v.median(), ...df.median({ axis: 0 }).values], [1, 1, 7]);
  assert.deepEqual(df.groupby(["w"]).agg({ v: "median" }).values, [[7, 1]]);
  const odd = ids.filter((id) => id % 2).reverse();
  assert.deepEqual(df.loc({ rows: odd }).index, odd);
  assert.equal(df.loc({ columns: ["v"] }).nrow, count);
  assert.deepEqual(df.v.loc(odd).values.slice(0, 2), [1, 2]);
  assert.deepEqual(df.drop({ index: odd }).index.slice(0, 3), [0, 2, 4]);
  assert.equal(new Series(ids).dropDuplicates().size, count);
  assert.equal(concat({ dfList: [df, df], axis: 0 }).nrow, 2 * count);
  assert.throws(() => df.drop({ index: [-1] }), /no row has the index -1/);
});
