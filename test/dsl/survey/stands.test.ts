import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { estimateZones, knn, rasterize } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";
import { mean, sum } from "../../../dsl/numeric/statistics";
import { estimateFromMap } from "../../../dsl/survey/estimate-zones";
import { richerHalf, simulatedBiomass } from "../../coverage/samples";
import { r2Coverage } from "../../coverage/scores";
import { standCoverage } from "../../coverage/stands";
import { atRandom, onParcels, warningRate } from "../../coverage/warnings";
import { assertClose, withWarnings } from "../../support/checks";
import { column } from "../../support/frames";
import { figure, model, plots, predictors, stands, TERMS } from "./landscape";

// The simulations are small versions of `npm run test:coverage`.
const forest = simulatedBiomass(3, 100);

describe("the adjusted EBLUP", () => {
  it("takes a stand's own plots out of its map mean, and out of each other's predictions", async () => {
    const estimates = await estimateZones(model, predictors, stands);
    const { variables, members, zones } = estimates.content.survey;
    const { predicted, mapMeans } = variables[0].apart();
    const { observed } = variables[0];
    const { ids } = model.training.table;
    const [zone, plot, weight] = ["zone", "plot", "weight"].map((name) => column(estimates.weights, name));
    const expected = zones.ids.map((id, at) => {
      const others = range(zone.length).filter((i) => zone[i] === id && !members[at].includes(ids.indexOf(plot[i])));
      return sum(others.map((i) => weight[i] * observed[ids.indexOf(plot[i])])) / sum(others.map((i) => weight[i]));
    });
    assertClose(mapMeans[0], expected, 1e-9);
    const groups = ids.map((_, row) => members.findIndex((rows) => rows.includes(row)));
    assertClose(predicted, column(model.predictIndependent({ groups }), "biomass"), 1e-9);
  });

  it('is the two tables\' textbook EBLUP with eblup: "textbook"', async () => {
    const textbook = await estimateZones(model, predictors, stands, { eblup: "textbook", estimator: "eblup" });
    const { variables, members, zones } = textbook.content.survey;
    const [{ observed, predicted, mapMeans }] = variables;
    const tables = {
      plots: members.flatMap((rows, zone) =>
        rows.map((row) => ({ zone, observed: observed[row], predicted: predicted[row] })),
      ),
      zones: zones.ids.map((_, zone) => ({ zone, mapMean: mapMeans[0][zone], pixels: zones.cells[zone] })),
    };
    for (const name of ["estimate", "stdError"])
      assertClose(figure(textbook, name), figure(estimateZones(tables, { estimator: "eblup" }), name), 1e-6);
    const adjusted = await estimateZones(model, predictors, stands, { estimator: "eblup" });
    assert.notDeepEqual(figure(adjusted, "estimate"), figure(textbook, "estimate"));
  });

  it("is the same from a written map, with polygons or a band of IDs", async () => {
    const both = knn(`biomass + forestType ~ ${TERMS}`, { k: 5 }).fit(plots);
    const written = await both.map(predictors);
    for (const zones of [stands, rasterize(stands, predictors)]) {
      const [read, mapped] = [
        await estimateFromMap(both, { written, predictors }, zones, {}),
        await estimateZones(both, predictors, zones),
      ];
      for (const name of ["estimate", "stdError"]) assertClose(figure(read, name), figure(mapped, name), 1e-5);
    }
  });

  it("holds under a design, and its totals add up", async () => {
    const { coverage, bias } = await standCoverage([forest], { repeats: 6, isStratified: true });
    assert.ok(coverage >= 0.9 && Math.abs(bias) < 0.03, `${coverage}, ${bias}`);
  });

  it("is wider where the errors are", () => {
    const random = new Random(1);
    const zones = range(100).map((zone) => ({ zone, mapMean: 10 + zone, pixels: 100 }));
    const plots = zones.flatMap(({ zone, mapMean }) =>
      range(3).map(() => ({ zone, predicted: mapMean, observed: mapMean + Math.sqrt(mapMean) * random.normal() })),
    );
    const errors = figure(estimateZones({ plots, zones }, { eblup: "adjusted" }), "stdError");
    assert.ok(mean(errors.slice(-10)) > 1.5 * mean(errors.slice(0, 10)));
  });
});

it("gives no error of 0 where a zone's plots are all 0", () => {
  const values = { bare: [0, 0, 0, 0], wooded: [0, 30, 40, 0] };
  const plots = Object.entries(values).flatMap(([zone, list]) =>
    list.map((observed) => ({ zone, observed, predicted: observed / 2, share: 1 })),
  );
  const zones = { zone: ["bare", "wooded"], mapMean: [0, 10], pixels: [50, 50] };
  for (const options of [{ estimator: "direct" }, { estimator: "difference" }, { denominator: "share" }] as const)
    assertClose(figure(estimateZones({ plots, zones }, options), "stdError")[0], Math.sqrt(1250) / 6);
  assert.ok(figure(estimateZones({ plots, zones }, { estimator: "eblup" }), "stdError")[0] > 0);
  const none = plots.map((plot) => ({ ...plot, observed: 0, predicted: 0 }));
  for (const estimator of ["direct", "difference", "eblup"] as const) {
    const estimates = estimateZones({ plots: none, zones }, { estimator });
    assert.ok(
      estimates.content.measures[0].zones.every(({ stdError }) => Number.isNaN(stdError)),
      estimator,
    );
  }
});

it("is sure of a zone without plots when the map is an exact line of the observed value", () => {
  const plots = range(12).map((at) => ({ zone: at % 3, observed: 2 * at + 4, predicted: at }));
  const zones = { zone: [0, 1, 2, 3], mapMean: [4, 5, 6, 8], pixels: [50, 50, 50, 50] };
  const estimates = estimateZones({ plots, zones }, { estimator: "eblup" });
  assertClose(figure(estimates, "estimate"), [12, 14, 16, 20]);
  assert.ok(figure(estimates, "stdError").every((error) => error < 1e-5));
});

it("warns of a design that was not given, and names its options", async () => {
  assert.equal(
    await warningRate([forest], 3, richerHalf, /not a representative sample.*strata.*strataAreas.*sampleWeights/),
    1,
  );
  assert.equal(await warningRate([forest], 3, atRandom, /./), 0);
});

it("tells scattered parcels from clusters", async () => {
  assert.equal(await warningRate([simulatedBiomass(3, 150)], 2, onParcels(false), /lie in clusters, but/), 0);
  assert.equal(await warningRate([simulatedBiomass(3, 150)], 2, onParcels(true), /lie in clusters, but/), 1);
});

it("holds R² with 30 plots in 92% of samples", async () => {
  const { result } = await withWarnings(() =>
    r2Coverage([simulatedBiomass(3, 50)], 50, (formula) => knn(formula, { k: 5 })),
  );
  assert.ok(result >= 0.92, `${result}`);
});
