// Trials of validation on clustered plots, in simulated landscapes whose true error is known.
import { crossValidate, knn, simulateLandscape } from "../../dsl";
import { mean } from "../../dsl/numeric/statistics";
import { rowOf } from "../dsl/accuracy/tables";
import { withWarnings } from "../support/checks";
import { optimism, TERMS } from "./trial";

const spec = knn(`height ~ ${TERMS}`).k(5);
const rmseOf = (report) => rowOf(report.table, "height").rmse;
const rms = (errors) => Math.sqrt(mean(errors.map((error) => error ** 2)));

/** The true error of a map from clustered plots, and each way of estimating it. */
export async function mapErrors(seed) {
  const { predictors, truth, plots } = simulateLandscape({ size: 120, plots: 240, clusters: 10, seed });
  const model = spec.fit(plots);
  const map = await model.map(predictors, { layers: ["response", "applicability"], threads: 1 });
  const [mapped, applicable, heights] = [
    await map.values("height"),
    await map.values("applicable"),
    await truth.values("height"),
  ];
  const errors = mapped.map((height, cell) => height - heights[cell]);
  return {
    truth: rms(errors),
    inside: rms(errors.filter((_, cell) => applicable[cell] === 1)),
    outside: rms(errors.filter((_, cell) => applicable[cell] === 0)),
    leaveOneOut: rmseOf(model.accuracy()),
    buffered: rmseOf(model.accuracy({ buffer: 400 })),
    blocks: rmseOf(crossValidate(spec, plots, { blockSize: 1200 })),
    grouped: rmseOf(crossValidate(spec, plots, { groups: "cluster" })),
  };
}

/** The mean optimism of R² for 30 clusters: by leave-one-out, and with `like`, plot by plot and in folds. */
export async function optimismWithLike(seeds) {
  const reporters = [
    (model) => model.accuracy(),
    (model, like) => model.accuracy({ like }),
    (model, like, plots) => crossValidate(spec, plots, { like }),
  ];
  const gap = (report, seed) =>
    optimism({ plots: 300, clusters: 30, seed }, (plots, like) => {
      const model = spec.fit(plots);
      return { model, reported: report(model, like, plots).score };
    });
  return (await withWarnings(() => reporters.map((report) => mean(seeds.map((seed) => gap(report, seed)))))).result;
}
