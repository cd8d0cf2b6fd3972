import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import fc from "fast-check";
import { checkPlots, readTable, simulateLandscape } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";
import { holds, scratchFolder } from "../../support/checks";
import { anyCleanTable, changed, cleanPlots, faults, FORMULA, rounded, without } from "./tables";

const plots = cleanPlots();

describe("fill values", () => {
  const fills = [-9999, -999, -99, 99, 999, 9999, 99999, -999.9, Math.fround(-999.9), -32768, 32767, 65535, 255];
  const huge = [-3.4e38, -3.4028234663852886e38, 9.96921e36, 1e20, -1e30, -2147483648, -1.7976931348623157e308];

  it("are found in any spelling, once or many times", () => {
    for (const fill of [...fills, ...huge])
      for (const rows of [[7], range(35)]) {
        const table = changed(plots, "height", Object.fromEntries(rows.map((row) => [row, fill])));
        assert.deepEqual(faults(table, FORMULA), [["fillValue", "height", rows]], `${fill}`);
      }
  });

  it("do not hide each other, nor hide under a transform or among wider values", () => {
    const two = changed(plots, "dem", { 2: -9999, 5: -99, 8: 9999 });
    assert.deepEqual(faults(two, "height ~ log(dem) + wet"), [["fillValue", "dem", [2, 5, 8]]]);
    assert.deepEqual(faults(changed(plots, "bright", { 4: -99 }), FORMULA), [["fillValue", "bright", [4]]]);
    assert.deepEqual(faults(changed(plots, "height", { 4: -1, 6: -1 }), FORMULA), [["fillValue", "height", [4, 6]]]);
    const rows = [1, 11, 21, 31, 41, 45, 51, 55];
    const spike = changed(plots, "wet", Object.fromEntries(rows.map((row) => [row, -999])));
    assert.deepEqual(faults(spike, FORMULA), [["fillValue", "wet", rows]]);
  });

  it("are let be where they are plausible, an ID, a class, or not used", () => {
    for (const [column, value] of Object.entries({ wet: -999, bright: 999, dem: 255, plot_id: 9999 }))
      assert.deepEqual(faults(changed(plots, column, { 3: value }), "height ~ dem + bright + wet"), []);
    assert.deepEqual(faults({ cover: [0, 0, 0, 0, 0, 0, 1, 2, 5, 30, 99] }, "~ cover"), []);
    assert.deepEqual(faults({ cover: [40, 55, 70, 85, 99, 99, 99] }, "~ cover"), []);
    assert.deepEqual(faults({ type: [1, 2, 3, 1, 2, 99] }, "~ factor(type)"), []);
    assert.deepEqual(faults(changed(plots, "dem", { 3: -9999 }), "height ~ wet"), []);
  });

  it("name the rows by ID, and a remedy that works", async () => {
    const file = path.join(scratchFolder(), "plots.csv");
    const table = changed(plots, "height", { 3: -3.4028234663852886e38, 9: -9999 });
    fs.writeFileSync(file, [Object.keys(table[0]), ...table.map(Object.values)].join("\n"));
    const [{ rows, message }] = checkPlots(await readTable(file, { id: "plot_id" })).findings;
    assert.deepEqual(rows, [1004, 1010]);
    assert.match(message, /"height" .* IDs 1004, 1010/);
    const missing = JSON.parse(/missing: (\[.*\])/.exec(message)[1]);
    assert.deepEqual(checkPlots(await readTable(file, { missing })).findings, []);
  });
});

it("labels that differ only in case or spacing are named, with the rows of the rarer spellings", () => {
  const species = ["Épicéa", "ÉPICÉA", "Épicéa", "Red oak", "red  oak", "Red oak", "Fir"];
  const [finding, ...others] = checkPlots({ species }).findings;
  assert.deepEqual([finding.kind, finding.rows, others], ["labelCase", [1, 4], []]);
  assert.match(finding.message, /"Épicéa" and "ÉPICÉA"; "Red oak" and "red {2}oak"/);
  assert.deepEqual(faults(changed(plots, "stand", { 0: "a" }), FORMULA), []);
});

describe("repeated plots", () => {
  /** The first `count` plots are measured again, and their predictors move by `shift` of their spread. */
  function revisited(rows, count, shift = 0) {
    const random = new Random(2);
    const again = rows.slice(0, count).map((row) => ({
      ...row,
      height: rounded(row.height + 0.3 + 0.3 * random.normal(), 1),
      dem: row.dem + 40 * shift * random.normal(),
      bright: row.bright + 600 * shift * random.normal(),
      wet: row.wet + 500 * shift * random.normal(),
    }));
    return [...rows, ...again];
  }
  const found = (table) => faults(table, FORMULA).map(([kind, column]) => [kind, column]);

  it("are found by an ID that repeats, even when the predictors have moved", () => {
    assert.deepEqual(faults(revisited(plots, 60), FORMULA), [["repeatedPlots", "plot_id", range(120)]]);
    assert.deepEqual(found(revisited(plots, 60, 0.5)), [["repeatedPlots", "plot_id"]]);
    assert.match(checkPlots(revisited(plots, 20)).summary(), /40 rows .* 20 plots.*\{ groups: "plot_id" \}/);
  });

  it("are found by their predictors, with the column that names them in any language", () => {
    for (const shift of [0, 0.02]) {
      const table = revisited(plots, 60, shift);
      const finnish = table.map(({ plot_id, ...row }) => ({ ...row, koeala: `K${plot_id}` }));
      assert.deepEqual(found(finnish), [["repeatedPlots", "koeala"]]);
      assert.deepEqual(found(without(table, "plot_id")), [["repeatedPlots", null]]);
    }
    const single = [...plots, ...plots].map(({ height, bright }) => ({ height, cover: Math.log(bright) }));
    assert.equal(faults(single, "height ~ cover").length, 1);
    assert.deepEqual(found(without(revisited(cleanPlots(5000), 5000), "plot_id")), [["repeatedPlots", null]]);
  });

  it("are let be when few, numbered anew in each stand, or mere twins", () => {
    assert.deepEqual(found(revisited(plots, 2)), []);
    assert.deepEqual(found(plots.map((row, at) => ({ ...row, plot_id: at % 15 }))), []);
    const twins = [...plots, ...cleanPlots(60, 5).map(({ height }, at) => ({ ...plots[at], height }))];
    assert.deepEqual(found(without(twins, "plot_id")), []);
  });

  it("are only a note where places are known", () => {
    const random = new Random(3);
    const placed = plots.map((row) => ({ ...row, x: 9000 * random.next(), y: 9000 * random.next() }));
    const findings = checkPlots(revisited(placed, 30), FORMULA).findings;
    assert.deepEqual(
      findings.map(({ kind, seriousness, rows }) => [kind, seriousness, rows.length]),
      [["revisits", "note", 60]],
    );
  });
});

it("an ID is told from an amount by its name, or by counting the rows off", () => {
  const named = (name, values) =>
    faults(
      without(plots, "plot_id").map((row, at) => ({ ...row, [name]: values(at) })),
      "height ~ . - stand",
    );
  const scattered = (at) => 5000 + ((at * 7919) % 1000);
  for (const name of ["ID", "plotID", "FCID", "Plot No.", "PLT_CN"])
    assert.deepEqual(named(name, scattered), [["idAsNumber", name, []]]);
  assert.deepEqual(
    named("koeala", (at) => at + 1),
    [["idAsNumber", "koeala", []]],
  );
  for (const name of ["humid", "GRID", "stem_number", "plot_area"]) assert.deepEqual(named(name, scattered), []);
  assert.deepEqual(
    named("site", (at) => 15 + (at % 12)),
    [],
  );
  for (const fx of ["height ~ plot_id + dem", "height ~ . - plot_id", "plot_id ~ dem"])
    assert.deepEqual(faults(plots, fx), []);
});

describe("the report", () => {
  it("notes outliers and clustering, after what is serious", () => {
    const { data } = simulateLandscape({ size: 80, plots: 100, clusters: 8 }).plots;
    const table = Object.fromEntries(["x", "y", "height", "nir"].map((name) => [name, [...data.column(name).values]]));
    [table.height[4], table.height[5]] = [-9999, 70];
    const report = checkPlots(table, "height ~ nir");
    assert.deepEqual(
      report.findings.map(({ kind, seriousness, rows }) => [kind, seriousness, rows]),
      [
        ["fillValue", "serious", [4]],
        ["clustering", "note", []],
        ["outliers", "note", [5]],
      ],
    );
    assert.match(report.summary(), /^Checks on 100 rows and 2 columns: 1 serious finding, 2 notes/);
  });

  it("finds nothing serious in clean tables of any shape", () => {
    assert.equal(checkPlots(plots).summary(), "Checks on 60 rows and 6 columns: nothing found");
    for (const seed of range(120))
      assert.deepEqual(faults(anyCleanTable(seed), seed % 4 ? "v0 ~ ." : undefined), [], `seed ${seed}`);
    for (const clusters of [undefined, 20])
      assert.deepEqual(faults(simulateLandscape({ size: 60, clusters }).plots), []);
    const steps = range(41);
    assert.deepEqual(
      faults({ a: steps, b: steps.map((i) => 2.5 * i + 1), c: steps.map((i) => 90.25 - i) }, "b ~ ."),
      [],
    );
  });

  it("copes with any cells", () => {
    const cell = fc.oneof(fc.double(), fc.constantFrom(0, 1, 2, -9999, null, "", "a", "A", true));
    const row = fc.record({ plot: cell, a: cell, b: fc.oneof(cell, fc.integer({ min: 0, max: 3 })), x: cell });
    holds(
      fc.property(
        fc.array(row, { minLength: 1, maxLength: 30, size: "max" }),
        fc.constantFrom(undefined, "a ~ ."),
        (rows, fx) => assert.doesNotMatch(checkPlots(rows, fx).summary(), /NaN|undefined/),
      ),
    );
    assert.throws(() => checkPlots({ a: [] }), /has no rows/);
    assert.throws(() => checkPlots(plots, "heigth ~ dem"), /Did you mean "height"/);
  });
});
