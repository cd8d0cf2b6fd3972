import assert from "node:assert/strict";
import path from "node:path";
import { before, describe, it } from "node:test";
import { frequency, impute, knn, merge, nnErrMap, readTable, readTile } from "../../dsl";
import { assertClose, scratchFolder, withWarnings } from "../support/checks";
import { column, pixels } from "../support/frames";
import { expected, needsShared, shared } from "../support/shared";

describe("R's nearest-site map of the Saskatchewan tile", needsShared, () => {
  const wanted = expected("saskatchewan-map");
  let sites, tile, model, ids;
  before(async () => {
    sites = await readTable(shared("data/saskatchewan/sites.csv"));
    tile = await readTile(shared("data/saskatchewan/tile"));
    model = knn(`factor(siteID) ~ ${wanted.predictors.join(" + ")}`).fit(sites);
    const { result, warnings } = await withWarnings(() =>
      model.map(tile, { out: path.join(scratchFolder(), "ids.tif") }),
    );
    assert.deepEqual(warnings, []);
    ids = result;
  });

  it("finds the same independent neighbours", () => {
    assert.deepEqual(column(model.predictIndependent(), "siteID"), wanted.independent.siteID);
    const { data } = model.distanceAccuracy("ecoType");
    assertClose(column(data, "distance"), wanted.independent.distance, 1e-8);
    assert.deepEqual(column(data, "correct"), wanted.independent.correct);
  });

  for (const link of ["linear", "logit"])
    it(`fits the same ${link} relation of accuracy to distance`, async () => {
      const fit = model.distanceAccuracy("ecoType", { link });
      assert.deepEqual(fit.coefficients.index, wanted[link].terms);
      for (const name of ["estimate", "stdError", "statistic", "pValue"])
        assertClose(column(fit.coefficients, name), wanted[link][name], 1e-6, name);
      const distances = await nnErrMap(model, ids, tile);
      const { warnings } = await withWarnings(() => distances.calc((distance) => fit.predict(distance)).values());
      assert.equal(warnings.length, 1);
      assert.match(warnings[0], /not change significantly/);
    });

  it("maps the same sites and distances", async () => {
    assertClose(
      await ids.values(),
      wanted.map.siteID.map((id) => id ?? NaN),
      0,
    );
    const distances = wanted.map.distance.map((distance) => distance ?? NaN);
    assertClose(await (await nnErrMap(model, ids, tile)).values(), distances, 1e-5);
    assertClose(await (await model.map(tile, { layers: "distance" })).values(), distances, 1e-5);
  });

  it("counts the same frequencies, which join back to the sites", async () => {
    const counts = await frequency(ids);
    assert.deepEqual(Object.fromEntries(counts.values.map(([value, count]) => [value, count])), wanted.frequency);
    const joined = merge({ left: counts.rename({ value: "siteID" }), right: sites, on: ["siteID"], how: "inner" });
    assert.equal(joined.shape[0], counts.shape[0]);
  });

  it("imputes each site's class", async () => {
    const classOf = new Map(column(sites, "siteID").map((id, row) => [id, column(sites, "ecoType")[row]]));
    const imputed = await impute(ids, sites, undefined, { fx: "siteID ~ ecoType + slope" });
    assert.deepEqual(
      await pixels(imputed, "ecoType"),
      wanted.map.siteID.map((id) => classOf.get(id) ?? null),
    );
  });
});
