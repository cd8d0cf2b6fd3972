// British Columbia's plots against a coarser, biased copy of the lidar height in another CRS. GDAL writes the copy and
// reads it back, and the wanted figures are worked out here from what it reads.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { accuracy, compare, estimateArea, estimateZones, lm, points, readPolygons, readRaster } from "../../../dsl";
import { assertClose, scratchFolder, withWarnings } from "../../support/checks";
import { cell, column } from "../../support/frames";
import { needsAll, needsProgram } from "../../support/programs";
import { needsShared, shared } from "../../support/shared";

const run = (command, input?) =>
  execFileSync(command[0], command.slice(1), { encoding: "utf8", input }).trim().split("\n");
const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
const covariance = (a, b) => (sum(a.map((value, at) => value * b[at])) - sum(a) * mean(b)) / (a.length - 1);

test(
  "each verb gives the figures that follow from GDAL's reading",
  needsAll(needsShared, needsProgram("gdalwarp")),
  async () => {
    const folder = scratchFolder();
    const file = (name) => path.join(folder, name);
    const lidar = shared("data/british-columbia/rasters/ALS_metrics_p95.tif");
    const sample = run([
      "ogr2ogr",
      "-f",
      "CSV",
      "/vsistdout/",
      shared("data/british-columbia/sample/sampled_reference.shp"),
    ]);
    const sites = sample.slice(1).map((line) => line.split(",").map(Number));
    const valuesIn = (raster) =>
      run(
        ["gdallocationinfo", "-valonly", "-l_srs", "EPSG:26910", raster],
        sites.map(([x, y]) => `${x} ${y}\n`).join(""),
      ).map(Number);
    const copy = (name, side, low, high) => {
      run([
        "gdalwarp",
        "-q",
        "-t_srs",
        "EPSG:3005",
        "-tr",
        side,
        side,
        "-r",
        "average",
        "-dstnodata",
        "-9999",
        lidar,
        file(`${name}.vrt`),
      ]);
      run(["gdal_translate", "-q", "-scale", "0", "40", low, high, file(`${name}.vrt`), file(`${name}.tif`)]);
      return readRaster(file(`${name}.tif`));
    };
    const [glad, eth] = [await copy("glad", "60", "4", "32"), await copy("eth", "100", "8", "40")];
    const [heights, gladAt, ethAt] = [lidar, file("glad.tif"), file("eth.tif")].map(valuesIn);
    const classOf = (height) => (height >= 17 ? "tall" : "short");
    const all = sites.map(([x, y, stratum], at) => ({
      x,
      y,
      stratum,
      height: heights[at],
      glad: gladAt[at],
      eth: ethAt[at],
      truth: classOf(heights[at]),
    }));
    const plots = points(all, { crs: "EPSG:26910" });
    const on = all.filter((plot) => plot.glad > 0);
    const errorsOf = (rows, name = "glad") => rows.map((plot) => plot[name] - plot.height);
    const r2Of = (rows, errors) => {
      const observed = rows.map(({ height }) => height);
      return 1 - sum(errors.map((error) => error ** 2)) / (covariance(observed, observed) * (rows.length - 1));
    };
    const variable = "height";

    const { warnings } = await withWarnings(async () => {
      const report = await accuracy(plots, glad, { variable, by: "stratum" });
      const [errors, observed] = [errorsOf(on), on.map(({ height }) => height)];
      const slope =
        covariance(
          observed,
          on.map((plot) => plot.glad),
        ) / covariance(observed, observed);
      assertClose(
        [report.r2, report.rmse, report.mae, report.bias, report.slope],
        [
          r2Of(on, errors),
          Math.sqrt(mean(errors.map((error) => error ** 2))),
          mean(errors.map(Math.abs)),
          mean(errors),
          slope,
        ],
        1e-8,
      );
      assertClose(
        cell(report.table, "height.2", "bias"),
        mean(errorsOf(on.filter(({ stratum }) => stratum === 2))),
        1e-8,
      );
    });
    assert.deepEqual(warnings, []);

    await withWarnings(async () => {
      // With a fold for each plot, a regression on nothing predicts the mean of the other plots.
      const ours = lm("height ~ 1").fit(plots);
      const result = await compare({ glad, eth, ours }, plots, { variable, folds: all.length, resamples: 100 });
      const both = on.filter((plot) => plot.eth > 0);
      const total = sum(heights);
      const heldOut = both.map(({ height }) => (total - height) / (all.length - 1) - height);
      assertClose(
        ["glad", "eth", "ours"].map((name) => cell(result.table, name, "score")),
        [errorsOf(both), errorsOf(both, "eth"), heldOut].map((errors) => r2Of(both, errors)),
        1e-8,
      );
      assert.equal(result.missing, all.length - both.length);

      // Two stands that meet along an edge between the map's cells, so that every cell is wholly in one.
      const cells = run(["gdal_translate", "-q", "-of", "XYZ", file("glad.tif"), "/vsistdout/"])
        .map((line) => line.split(" ").map(Number))
        .filter(([, , value]) => value > 0);
      const eastings = run(
        ["gdaltransform", "-s_srs", "EPSG:26910", "-t_srs", "EPSG:3005"],
        on.map(({ x, y }) => `${x} ${y}\n`).join(""),
      ).map(parseFloat);
      const [edge, top] = [glad.transform[0] + 60 * 35, glad.transform[3]];
      const features = [-6000, 6000].map((reach) => ({
        type: "Feature",
        properties: {},
        geometry: {
          type: "Polygon",
          coordinates: [
            [
              [edge, top],
              [edge + reach, top],
              [edge + reach, top - 6000],
              [edge, top - 6000],
              [edge, top],
            ],
          ],
        },
      }));
      const crs = { type: "name", properties: { name: "EPSG:3005" } };
      fs.writeFileSync(file("stands.geojson"), JSON.stringify({ type: "FeatureCollection", crs, features }));
      const corrected = (holds) => {
        const errors = errorsOf(on.filter((_, at) => holds(eastings[at])));
        const mapMean = mean(cells.filter(([x]) => holds(x)).map(([, , value]) => value));
        return [mapMean - mean(errors), Math.sqrt(covariance(errors, errors) / errors.length)];
      };
      const figures = ({ table }) =>
        column(table, "estimate").map((estimate, at) => [estimate, column(table, "stdError")[at]]);
      const stands = await readPolygons(file("stands.geojson"));
      assertClose(
        figures(await estimateZones(glad, plots, stands, { variable })),
        [corrected((x) => x < edge), corrected((x) => x > edge)],
        1e-6,
      );
      assertClose(figures(await estimateZones(glad, plots, { variable })), [corrected(() => true)], 1e-6);

      const strata = [...new Set(all.map(({ stratum }) => stratum))];
      const strataAreas = Object.fromEntries(strata.map((stratum) => [stratum, 100 * stratum]));
      const weightOf = (plot) =>
        strataAreas[plot.stratum] / all.filter(({ stratum }) => stratum === plot.stratum).length;
      const weight = (keep) => sum(on.filter(keep).map(weightOf));
      const reference = plots.mutate({ truth: 'ifelse(truth == "tall", 2, 1)' });
      const classes = glad.calc((height) => (height >= 17 ? 2 : 1));
      const { table } = await estimateArea(classes, reference, { variable: "truth", strata: "stratum", strataAreas });
      const [tall, found] = [
        weight((plot) => plot.truth === "tall"),
        weight((plot) => plot.truth === "tall" && plot.glad >= 17),
      ];
      assertClose(
        ["share", "producersAccuracy", "usersAccuracy"].map((name) => column(table, name)[1]),
        [tall / weight(() => true), found / tall, found / weight((plot) => plot.glad >= 17)],
        1e-8,
      );
    });
  },
);
