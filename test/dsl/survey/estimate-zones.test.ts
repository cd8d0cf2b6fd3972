import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import {
  concat,
  createRaster,
  estimateZones,
  gbm,
  knn,
  lm,
  points,
  randomForest,
  simulateLandscape,
  zonal,
} from "../../../dsl";
import { mean, standardDeviation, sum } from "../../../dsl/numeric/statistics";
import { derive } from "../../../dsl/raster/operation";
import { shiftOp } from "../../../dsl/raster/prepare/shift";
import { assertClose, holds, withWarnings } from "../../support/checks";
import { column, GRID } from "../../support/frames";
import { box, figure, model, plots, predictors, stands, TERMS, truth, zonesOf } from "./landscape";

const halves = zonesOf({ west: box(0, 0, 30, 60), east: box(30, 0, 60, 60) });
const isWest = plots.x.map((x) => x < predictors.transform[0] + 900);
const mapOf = (fitted, options) => fitted.map(predictors, { precision: "float64", ...options });

describe("estimateZones with a model", () => {
  it("corrects the map's mean by the independent errors of the zone's plots, for every model", async () => {
    const formula = `biomass ~ ${TERMS}`;
    const others = [
      knn(formula, { k: 3, method: "msn" }),
      lm(formula),
      randomForest(formula, { ntree: 40 }),
      gbm(formula, { ntree: 20 }),
    ];
    for (const fitted of [model, ...others.map((other) => other.fit(plots))]) {
      const { result, warnings } = await withWarnings(() => estimateZones(fitted, predictors, halves));
      const [{ observed, predicted }] = fitted.accuracy().variables;
      const errors = observed.map((value, row) => value - predicted[row]).filter((_, row) => isWest[row]);
      const mapMean = column(await zonal(await mapOf(fitted), halves), "biomass")[0];
      assertClose(
        ["hectares", "n", "mapMean", "estimate", "stdError"].map((name) => figure(result, name)[0]),
        [162, errors.length, mapMean, mapMean + mean(errors), standardDeviation(errors) / Math.sqrt(errors.length)],
      );
      assert.deepEqual(warnings, []);
    }
  });

  it("has the promised columns, and a summary that opens with the answer", async () => {
    const whole = await estimateZones(model, predictors);
    const columns =
      "zone variable hectares n mapMean estimate stdError lower upper total totalStdError estimator covered unit area areaUnit totalUnit";
    assert.equal(whole.table.columns.join(" "), columns);
    assert.match(
      whole.summary(),
      /^Estimates of biomass for 1 zone, from 150 plots\n\nzone +estimate +unit +lower +upper/,
    );
    // A standard error of a few units warrants one decimal.
    assert.match(whole.summary(), /\nall +\d+\.\d +t\/ha +(\d+\.\d +){2}\d\.\d +\d+ /);
    assert.match(
      whole.summary(),
      /placed at random[^]*The precision gained by using the map equals that of \d+ more plots for biomass.*in t for biomass/,
    );
    const alone = await estimateZones(model, predictors, undefined, { estimator: "direct" });
    assertClose(whole.worth.values, [150 * (figure(alone, "stdError")[0] / figure(whole, "stdError")[0]) ** 2 - 150]);
  });

  it("gives a partition's zones that add up to the whole", async () => {
    const whole = await estimateZones(model, predictors);
    const cut = fc.double({ min: 1, max: 59, noNaN: true });
    const property = fc.asyncProperty(cut, cut, async (top, bottom) => {
      const parts = zonesOf({ a: [0, 0, top, 0, bottom, 60, 0, 60], b: [top, 0, 70, -5, 70, 60, bottom, 60] });
      const { result } = await withWarnings(() => estimateZones(model, predictors, parts));
      const [hectares, means] = [figure(result, "hectares"), figure(result, "mapMean")];
      assertClose([sum(hectares), sum(figure(result, "n"))], [324, 150]);
      assertClose((hectares[0] * means[0] + hectares[1] * means[1]) / 324, figure(whole, "mapMean")[0]);
    });
    await holds(property, 10);
  });

  it("gives the same on any number of threads, and wherever the windows' edges fall", async () => {
    const results = [];
    for (const [margin, threads] of [
      [0, 1],
      [230, 1],
      [230, 2],
    ]) {
      const width = 60 + margin;
      const shifted = async (band) => {
        const values = await predictors.values(band);
        const inner = (cell) => [Math.floor(cell / width) - margin, (cell % width) - margin];
        return Float64Array.from({ length: width * width }, (_, cell) => {
          const [row, across] = inner(cell);
          return row >= 0 && across >= 0 ? values[60 * row + across] : values[0];
        });
      };
      const bands = Object.fromEntries(
        await Promise.all(TERMS.split(" + ").map(async (band) => [band, await shifted(band)])),
      );
      const t = predictors.transform;
      const transform = [t[0] - 30 * margin, 30, 0, t[3] + 30 * margin, 0, -30];
      const raster = createRaster({ width, height: width, transform, crs: predictors.crs, bands });
      // Costly enough to go to threads.
      const slow = derive(shiftOp, { left: 0, top: 0 }, [raster], { bands: raster.bandInfo, cost: 100 });
      results.push(await estimateZones(model, threads > 1 ? slow : raster, stands, { threads }));
    }
    assert.deepEqual(
      [results[2].table.values, results[2].weights.values],
      [results[1].table.values, results[1].weights.values],
    );
    for (const name of ["n", "mapMean", "estimate", "stdError"])
      assertClose(figure(results[1], name), figure(results[0], name), 1e-6);
    assertClose(results[1].weights.values, results[0].weights.values);
  });

  it("takes a band of IDs, or polygons and plots in other systems, alike", async () => {
    const side = Array.from({ length: 3600 }, (_, cell) => (cell % 60 < 30 ? 1 : 2));
    const band = createRaster({
      ...predictors.grid,
      bands: {
        side: {
          values: side,
          levels: new Map([
            [1, "west"],
            [2, "east"],
          ]),
        },
      },
    });
    const wanted = await estimateZones(model, predictors, halves);
    assert.deepEqual(figure(await estimateZones(model, predictors, band), "zone"), ["west", "east"]);
    assertClose(figure(await estimateZones(model, predictors, band), "estimate"), figure(wanted, "estimate"));
    const moved = model.specification.fit(plots.toCrs("EPSG:4326"));
    assertClose(
      figure(await estimateZones(moved, predictors, halves.toCrs("EPSG:3857")), "estimate"),
      figure(wanted, "estimate"),
      1e-5,
    );
  });

  it("gives each class a share, within 0 and 1, and never a certain one", async () => {
    const classes = knn(`forestType ~ ${TERMS}`, { k: 5 }).fit(plots);
    const estimates = await estimateZones(classes, predictors, stands);
    const mapped = await zonal(await mapOf(classes), stands);
    const count = classes.classes.length;
    assert.deepEqual(figure(estimates, "variable").slice(0, count), mapped.columns.slice(1));
    assertClose(
      figure(estimates, "mapMean"),
      mapped.values.flatMap((row) => row.slice(1)),
    );
    const [shares, lower, upper] = ["estimate", "lower", "upper"].map((name) => figure(estimates, name));
    assert.ok(
      shares.every((share, row) => lower[row] >= 0 && lower[row] <= share && share <= upper[row] && upper[row] <= 1),
    );
    assert.ok(figure(estimates, "stdError").every((error, row) => error > 0.005 && upper[row] > lower[row]));
    for (let zone = 0; zone < stands.length; zone++)
      assertClose(sum(shares.slice(zone * count, (zone + 1) * count)), 1);
    assertClose(sum(figure(estimates, "total")), 324);
  });

  it("counts neither the cells nor the plots that are masked, or lie in no zone", async () => {
    const mask = truth.select("height").calc((height) => Number(height > 15));
    const tall = column(plots.data, "height").filter((height, row) => height > 15 && isWest[row]).length;
    const estimates = await estimateZones(model, predictors, zonesOf({ west: box(0, 0, 30, 60) }), { mask });
    assertClose(figure(estimates, "hectares"), [162 * column(await zonal(mask, halves), "value")[0]]);
    assert.deepEqual(figure(estimates, "n"), [tall]);
    assert.match(estimates.summary(), new RegExp(`Not counted: ${150 - tall} plots`));
  });

  it("lets zones overlap without counting a plot twice in the model, and gives nothing for one outside", async () => {
    const small = Object.fromEntries(
      [0, 1, 2, 3, 4, 5].flatMap((i) =>
        [0, 1, 2, 3, 4, 5].map((j) => [`s${i}${j}`, box(10 * i, 10 * j, 10 * i + 10, 10 * j + 10)]),
      ),
    );
    const apart = await estimateZones(model, predictors, zonesOf(small));
    const mixed = await estimateZones(
      model,
      predictors,
      zonesOf({ ...small, all: box(0, 0, 60, 60), far: box(90, 90, 99, 99) }),
    );
    assertClose(figure(mixed, "stdError").slice(0, 36), figure(apart, "stdError"));
    assert.deepEqual(figure(mixed, "n").slice(36), [150, 0]);
    assert.deepEqual(mixed.table.values.at(-1), [
      "far",
      "biomass",
      0,
      0,
      ...Array(7).fill(NaN),
      null,
      0,
      "t/ha",
      0,
      "ha",
      "t",
    ]);
    assert.match(mixed.summary(), /No cell with data in 1 zone: "far"/);
  });

  it("gives a logarithm no total, and estimates its column on request", async () => {
    const logged = lm(`log(biomass + 1) ~ ${TERMS}`).fit(plots);
    const asIs = await estimateZones(logged, predictors);
    assert.deepEqual(figure(asIs, "total"), [NaN]);
    assert.match(asIs.summary(), /has no total: name its column in variables/);
    const undone = await estimateZones(logged, predictors, { variables: "biomass" });
    assertClose(figure(undone, "mapMean"), [mean((await (await mapOf(logged)).values()).map(Math.expm1))]);
    const both = await estimateZones(logged, predictors, { variables: ["log(biomass + 1)", "biomass"] });
    const noUnits = [null, figure(asIs, "hectares")[0], "ha", null];
    assert.deepEqual(both.table.values, [[...asIs.table.values[0], ...noUnits], ...undone.table.values]);
    const actual = mean(await truth.values("biomass"));
    assert.ok(figure(undone, "lower")[0] < actual && actual < figure(undone, "upper")[0]);
    await assert.rejects(estimateZones(logged, predictors, { variables: "height" }), /predicts only its responses/);
  });

  it("gains nothing from visiting every plot twice", async () => {
    const twice = points(concat({ dfList: [plots.data, plots.data], axis: 0 }), { crs: plots.crs });
    const [once, again] = await Promise.all(
      [plots, twice].map((each) => estimateZones(knn(`biomass ~ ${TERMS}`).fit(each), predictors, halves)),
    );
    for (const name of ["n", "estimate", "stdError"]) assertClose(figure(again, name), figure(once, name));
  });

  it("warns of clusters until groups names them, and then has wider intervals", async () => {
    const clustered = model.specification.fit(simulateLandscape({ size: 60, plots: 60, clusters: 6 }).plots);
    const { result: naive, warnings } = await withWarnings(() => estimateZones(clustered, predictors));
    assert.match(warnings[0], /lie in clusters.*groups/);
    const grouped = await withWarnings(() => estimateZones(clustered, predictors, { groups: "cluster" }));
    assert.deepEqual(grouped.warnings, []);
    assert.ok(figure(grouped.result, "stdError")[0] > 2 * figure(naive, "stdError")[0]);
  });

  it("says what is wrong with plots that have no coordinates, or lie elsewhere, and with a ring that crosses itself", async () => {
    const renamed = model.specification.fit(plots.data.rename({ x: "across", y: "up" }));
    await assert.rejects(estimateZones(renamed, predictors, halves), /have no coordinates.*coordinates/);
    const whole = await withWarnings(() => estimateZones(renamed, predictors));
    assert.match(whole.warnings[0], /all were treated as a sample of this map/);
    const named = await estimateZones(renamed, predictors, { coordinates: ["across", "up"] });
    assert.deepEqual(whole.result.table.values, named.table.values);

    const bands = Object.fromEntries(TERMS.split(" + ").map((band) => [band, column(plots.data, band).slice(0, 4)]));
    const elsewhere = await withWarnings(() =>
      estimateZones(model, createRaster({ ...GRID, width: 2, height: 2, bands })),
    );
    assert.match(elsewhere.warnings[0], /no plot lies in any zone/);
    assert.deepEqual([figure(elsewhere.result, "estimator"), figure(elsewhere.result, "stdError")], [["map"], [NaN]]);

    const bowTie = await withWarnings(() =>
      estimateZones(model, predictors, zonesOf({ tie: [0, 0, 60, 60, 60, 0, 0, 60] })),
    );
    assert.match(bowTie.warnings[0], /crosses itself/);
    assertClose(figure(bowTie.result, "hectares"), [162]);
    await assert.rejects(estimateZones(model, predictors, plots), /the zones must be Polygons/);
    await assert.rejects(estimateZones(model.specification, predictors), /must be a fitted model/);
  });
});
