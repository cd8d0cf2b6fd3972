// Maps of the Oregon plots, and of simulated embeddings.
const { oregon, settings, standin, timed } = require("../job.cjs");

const { impute, knn, readRaster, readTable } = standin;
const { threads, out } = settings;

module.exports = {
  async euclideanMap() {
    const { plots, fx } = await oregon();
    const { k, scene, layer } = settings;
    const map = async () =>
      knn(fx, { k })
        .fit(plots)
        .map(await readRaster(scene), { out, threads, layers: layer });
    return { seconds: (await timed(map))[0] };
  },

  async embeddingMap() {
    const plots = await readTable(settings.plots);
    const map = async () =>
      knn("height ~ .", { k: 5 })
        .fit(plots)
        .map(await readRaster(settings.scene), { out, threads });
    return { seconds: (await timed(map))[0] };
  },

  async forestMap() {
    const { plots, fx } = await oregon();
    const model = knn(fx, { method: "randomForest", ntree: 500, mtry: 4, threads }).fit(plots);
    const map = async () => model.map(await readRaster(settings.scene), { out, threads });
    return { seconds: (await timed(map))[0] };
  },

  async impute() {
    const { plots } = await oregon();
    const options = { index: true, x: plots.columns.slice(18, 28), threads };
    const join = async () => impute(await readRaster(settings.ids), plots, out, options);
    return { seconds: (await timed(join))[0] };
  },

  async gnnMap() {
    const { plots, terms, species } = await oregon();
    const map = async () =>
      knn(`${species.join(" + ")} ~ ${terms}`, { method: "gnn", k: 7 })
        .fit(plots)
        .map(await readRaster(settings.scene), { out, threads });
    return { seconds: (await timed(map))[0] };
  },
};
