import assert from "node:assert/strict";
import path from "node:path";
import { describe, it } from "node:test";
import fc from "fast-check";
import { estimateZones, knn, lm, readPolygons, readTable, tally } from "../../../dsl";
import { PlotWeights } from "../../../dsl/survey/plot-weights";
import { assertClose, holds, scratchFolder, withWarnings } from "../../support/checks";
import { cell, column } from "../../support/frames";
import { box, figure, model, plots, predictors, stands, TERMS, trees, zonesOf } from "./landscape";

/** Sums a value of each row by zone. */
function byZone(frame, valueOf) {
  const sums = new Map();
  for (const row of frame.values) {
    const record = Object.fromEntries(frame.columns.map((name, at) => [name, row[at]]));
    sums.set(record.zone, (sums.get(record.zone) ?? 0) + valueOf(record));
  }
  return [...sums.values()];
}

describe("plot weights", () => {
  it("add up to each zone's area, and give the map's mean of any column", async () => {
    const cover = new Map(plots.data.index.map((id) => [id, cell(plots.data, id, "cover")]));
    const weighing = fc.constantFrom(
      {},
      { aggregate: "mean" },
      { aggregate: "closest" },
      { weights: "inverse" },
      { weights: "triangular" },
      { weights: (distance) => Math.exp(-distance) },
    );
    const property = fc.asyncProperty(fc.integer({ min: 1, max: 7 }), weighing, async (k, options) => {
      const fitted = knn(`biomass ~ ${TERMS}`, { k, ...options }).fit(plots);
      const estimates = await estimateZones(fitted, predictors, stands, { variables: "cover" });
      const { weights } = estimates;
      assertClose(
        byZone(weights, ({ weight }) => weight),
        figure(estimates, "hectares"),
      );
      assertClose(
        byZone(weights, ({ plot, share }) => share * cover.get(plot)),
        figure(estimates, "mapMean"),
      );
    });
    await holds(property, 16);
  });

  it("are the same however often a zone's parts are merged", () => {
    const weights = new PlotWeights(3);
    for (let part = 0; part < 10; part++) weights.addPacked(Float64Array.of(1, 2, 2, part % 2, 0.5, 1));
    assert.deepEqual(weights.of(1), { plots: Int32Array.of(0, 1, 2), hectares: Float64Array.of(5, 5, 5) });
    assert.equal(weights.of(0).plots.length, 0);
  });

  it("are refused where the map is no weighted mean of plots", async () => {
    const median = await estimateZones(knn(`biomass ~ ${TERMS}`, { k: 3, aggregate: "median" }).fit(plots), predictors);
    assert.throws(() => median.weights, /a median of neighbours.*"mean"/);
    const line = await estimateZones(lm(`biomass ~ ${TERMS}`).fit(plots), predictors);
    assert.throws(() => line.treeList(trees, { key: "plotID", expansion: "perHectare" }), /treeList: only a knn map/);
  });
});

describe("treeList", () => {
  const options = { key: "plotID", expansion: "perHectare" };

  it("gives each stand trees that tally to its map mean", async () => {
    const tallied = tally(plots, trees, {
      key: "plotID",
      sum: { pine: "volume * perHectare" },
      where: 'species == "pine"',
    });
    const estimates = await estimateZones(model.specification.fit(tallied), predictors, stands, { variables: "pine" });
    const list = estimates.treeList(trees, options);
    assert.deepEqual(list.columns, ["zone", ...trees.columns]);
    assertClose(
      byZone(list, (tree) => (tree.species === "pine") * tree.volume * tree.perHectare),
      figure(estimates, "mapMean"),
    );
    const some = estimates.treeList(trees, { ...options, zones: [3] });
    assert.deepEqual(
      some.values,
      list.values.filter(([zone]) => zone === 3),
    );
  });

  it("says what is wrong with its options", async () => {
    const estimates = await estimateZones(model, predictors);
    assert.throws(() => estimates.treeList(trees, { key: "plotID" }), /expansion must be the trees' column/);
    assert.throws(() => estimates.treeList(trees, { ...options, expansion: "species" }), /must hold numbers/);
    assert.throws(
      () => estimates.treeList(trees, { ...options, key: "plot" }),
      /treeList: the trees have no column "plot"/,
    );
    assert.throws(() => estimates.treeList(trees, { ...options, zones: 7 }), /no zone 7/);
  });
});

describe("writing estimates", () => {
  const folder = scratchFolder();
  const zones = zonesOf({ "007": box(0, 0, 30, 60), "Ås 2": box(30, 0, 60, 60) }, { Hectares: [1, 2] });
  const written = async (estimates, name) => {
    const { warnings } = await withWarnings(() => estimates.write(path.join(folder, name)));
    const { data } = /csv|xlsx/.test(name)
      ? { data: await readTable(path.join(folder, name)) }
      : await readPolygons(path.join(folder, name));
    return { data, warnings };
  };

  it("keeps the zones' IDs, their own columns and every figure, in each format", async () => {
    const estimates = await estimateZones(model, predictors, zones);
    for (const extension of ["csv", "xlsx", "geojson", "shp"]) {
      const { data, warnings } = await written(estimates, `one.${extension}`);
      assert.deepEqual(column(data, "zone"), ["007", "Ås 2"], extension);
      for (const name of ["hectares", "estimate", "stdError", "total"])
        assertClose(column(data, name), figure(estimates, name));
      if (/csv|xlsx/.test(extension)) continue;
      assert.deepEqual(column(data, "Hectares2"), [1, 2]);
      assert.equal(warnings.length, 1);
    }
  });

  it("names each variable's figures apart, even in a Shapefile", async () => {
    const estimates = await estimateZones(model, predictors, zones, { variables: ["biomass", "forestType"] });
    const errorsOf = (name) =>
      figure(estimates, "stdError").filter((_, row) => figure(estimates, "variable")[row] === name);
    assertClose(
      column((await written(estimates, "two.geojson")).data, "forestType.mixed_stdError"),
      errorsOf("forestType.mixed"),
    );
    const { data, warnings } = await written(estimates, "two.shp");
    assertClose(
      [column(data, "biomas_se"), column(data, "mixed_se")],
      [errorsOf("biomass"), errorsOf("forestType.mixed")],
    );
    assert.match(warnings[0], /"biomass" is "biomas"/);
  });

  it("refuses a layer when the zones are not polygons", async () => {
    await assert.rejects(
      (await estimateZones(model, predictors)).write(path.join(folder, "whole.gpkg")),
      /not polygons/,
    );
  });
});
