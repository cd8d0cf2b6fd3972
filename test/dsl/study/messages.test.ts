import assert from "node:assert/strict";
import path from "node:path";
import { before, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { createRaster, knn, readInputs } from "../../../dsl";
import { DataError } from "../../../dsl/common/errors";
import { option, worded, wording } from "../../../dsl/common/message";
import { collectWarnings, filterWarnings, warn } from "../../../dsl/common/warn";
import { summarisingWarnings } from "../../../dsl/common/withheld-warnings";
import { withWarnings } from "../../support/checks";
import { csv, field, folder, formula, rasters, read, writeRasters } from "./files";

const fill = { code: "fill-values", text: '"{ missing }" holds -9999.', remedy: { missing: -9999 } };

before(writeRasters);

it("words a remedy for the caller, and leaves the text alone", () => {
  assert.equal(worded(fill), '"{ missing }" holds -9999. Give { missing: -9999 }.');
  assert.equal(option("x", { y: ["a", 1] }), '{ x, y: ["a", 1] }');
  wording.run({ names: { missing: "nodata" } }, () =>
    assert.equal(worded(fill), '"{ missing }" holds -9999. Give { nodata: -9999 }.'),
  );
  wording.run({ hidesVerbs: true, advice: { odd: "Ask." } }, () =>
    assert.equal(worded({ code: "odd", verb: "map", text: "it is odd.", advice: "Look." }), "It is odd. Ask."),
  );
});

it("keeps the code, the remedy and the severity", () => {
  const { code, remedy, message } = new DataError(fill);
  assert.deepEqual([code, remedy, message], [fill.code, fill.remedy, worded(fill)]);
  const warnings = [];
  collectWarnings(
    ({ code, remedy, severity }) => warnings.push([code, remedy, severity]),
    () => warn({ ...fill, severity: "serious" }),
  );
  assert.deepEqual(warnings, [[fill.code, fill.remedy, "serious"]]);
});

it("gives one warning of each code and column from many folds", async () => {
  const { warnings } = await withWarnings(() =>
    summarisingWarnings(() => {
      for (const rows of [1, 2]) for (const about of ["a", "b"]) warn({ code: "gap", about, text: about + rows });
    }),
  );
  assert.deepEqual(warnings, ["In at least one fold: a1", "In at least one fold: b1"]);
});

it("gives each of several calls at once its own warnings, and an outer call all", async () => {
  const seen = { a: [], b: [], all: [] };
  const call = (name) =>
    filterWarnings(
      (warning) => (seen[name].push(warning.text), warning),
      async () => {
        for (const step of [1, 2]) {
          warn(name + step);
          await sleep(1);
        }
      },
    );
  await filterWarnings(
    ({ text }) => void seen.all.push(text),
    async () => {
      const calls = Promise.all([call("a"), call("b")]);
      warn("between");
      await calls;
      warn("after");
    },
  );
  assert.deepEqual(seen, { a: ["a1", "a2"], b: ["b1", "b2"], all: ["a1", "b1", "between", "a2", "b2", "after"] });
});

it("gives two readInputs at once their own warnings, in either order", async () => {
  const files = [await csv(field), await csv({ ...field, height: [NaN, ...field.height.slice(1)] })];
  for (const order of [
    [0, 1, 1],
    [1, 1, 0],
  ]) {
    const { result, warnings } = await withWarnings(() =>
      Promise.all(order.map((at) => readInputs({ plots: files[at], rasters, formula }))),
    );
    assert.deepEqual(
      result.map((inputs) => inputs.warnings.length),
      order,
    );
    assert.equal(warnings.length, 2);
  }
});

it("gives the warnings of worker threads' cells to the call that mapped them", async () => {
  const model = knn("y ~ b").fit({ b: [1, 2, 3, 4], y: [1, 2, 3, 4] });
  const remediesOf = async (first) => {
    const b = new Float64Array(600 * 600).fill(2).fill(first, 0, 5);
    const raster = createRaster({ width: 600, height: 600, transform: [0, 1, 0, 600, 0, -1], bands: { b } });
    const remedies = [];
    await filterWarnings(
      ({ remedy }) => void remedies.push(remedy),
      async () => model.map(raster, { out: path.join(folder, `map${first}.tif`), threads: 2 }),
    );
    return remedies;
  };
  assert.deepEqual(await Promise.all([-9999, 3].map(remediesOf)), [[{ nodata: -9999 }], []]);
});

it("quotes the user's files and columns unchanged", async () => {
  for (const name of ["plots with layers.csv", "groups: false.csv", "mask the rest { crs }.csv"]) {
    const file = path.join(folder, name);
    const isQuoted = ({ message }) => message.includes(`"${file}"`);
    await assert.rejects(readInputs({ plots: file, rasters, formula }), isQuoted);
    await assert.rejects(read(field, { zones: file }), isQuoted);
  }
  await assert.rejects(read(field, { id: "a smaller k" }), /no column "a smaller k" for \{ id \}/);
});
