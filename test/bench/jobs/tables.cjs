// Fits, validation and search on tables.
const fs = require("node:fs");
const { oregon, settings, simulatedTable, standin, timed } = require("../job.cjs");

const { crossValidate, knn, randomForest, readTable, selectPredictors } = standin;
const { threads, out } = settings;

module.exports = {
  async forestFit() {
    const { plots, fx } = await oregon();
    const [seconds, model] = await timed(() => randomForest(fx, { ntree: 500, mtry: 4, threads }).fit(plots));
    return { seconds, r2: model.scoreIndependent() };
  },

  async independent() {
    const table = simulatedTable(settings.training);
    const [seconds, predictions] = await timed(() => knn("x0 ~ .", { k: 5, threads }).fit(table).predictIndependent());
    return { seconds, predicted: predictions.column("x0").values.filter(Number.isFinite).length };
  },

  async verbs() {
    const values = new Float64Array(new Uint8Array(fs.readFileSync(settings.trees)).buffer);
    const count = values.length / settings.names.length;
    const { toFrame } = require(`${settings.checkout}/dist/dsl/table/frame`);
    const trees = toFrame(settings.names.map((name, at) => [name, values.subarray(at * count, (at + 1) * count)]));
    const start = performance.now();
    const summary = trees
      .filter("STATUSCD == 1 & DIA >= 5")
      .mutate({ ba: "BA * TPA_UNADJ", size: "cut(DIA, c(5, 10, 20, 99))" })
      .summarise({ ba: "sum(ba)", n: "n()", top: "quantile(HT, 0.9)" }, { by: ["SPCD", "size"] })
      .arrange("desc(ba)");
    const seconds = (performance.now() - start) / 1000;
    return { seconds, rows: summary.select("-size").values };
  },

  async treeList() {
    const start = performance.now();
    const [plots, trees] = [await readTable(settings.plots), await readTable(settings.trees)];
    const tallied = standin.tally(plots, trees, {
      key: "PLT_CN",
      sum: { ba: "0.005454 * DIA^2 * TPA_UNADJ" },
      by: "SPECIES",
      where: "STATUSCD == 1",
    });
    const seconds = (performance.now() - start) / 1000;
    const totalOf = (name) => tallied.column(name).values.reduce((sum, value, row) => sum + value * (row + 1), 0);
    const names = tallied.columns.filter((name) => name.startsWith("ba"));
    return { seconds, totals: Object.fromEntries(names.map((name) => [name, totalOf(name)])) };
  },

  // The index alone, from arrays to arrays, as the peers are timed.
  async search() {
    const { linearIndex } = require(`${settings.checkout}/dist/dsl/neighbors/search/linear-index`);
    const { rawSpace } = require(`${settings.checkout}/dist/dsl/neighbors/spaces/linear`);
    const [training, queries] = [settings.training, settings.queries].map((file) =>
      Object.values(simulatedTable(file)),
    );
    const [buildSeconds, index] = await timed(() => linearIndex(rawSpace(settings.predictors), training));
    // The peers are warm from their trial on as many queries.
    index.nearest(
      queries.map((values) => values.subarray(0, values.length / 10)),
      settings.k,
    );
    const [seconds, { rows }] = await timed(() => index.nearest(queries, settings.k));
    fs.writeFileSync(out, rows);
    return { seconds, buildSeconds };
  },

  // The plots are spread evenly, at the same density whatever their number.
  async bufferedFolds() {
    const table = simulatedTable(settings.training);
    const side = 1000 * Math.sqrt(table.x0.length);
    const [x, y] = [0.7548776662, 0.569840291].map((step) => table.x0.map((_, row) => ((row * step) % 1) * side));
    const model = knn(`x0 ~ ${Object.keys(table).slice(1).join(" + ")}`, { k: 5 });
    const [seconds, { score }] = await timed(() =>
      crossValidate(model, { ...table, x, y }, { buffer: 2000 }, { threads }),
    );
    return { seconds, score };
  },

  async selectPredictors() {
    const plots = await readTable(settings.plots, { id: "ID" });
    const model = knn(`Total_BA ~ ${plots.columns.slice(0, 28).join(" + ")}`, { k: 5, aggregate: "mean" });
    // The release that has no checkPlots has no nested search either, and refuses the option.
    const options = { folds: settings.folds, threads, ...(standin.checkPlots && { nested: false }) };
    const [seconds, { predictors, table }] = await timed(() => selectPredictors(model, plots, options));
    return { seconds, predictors, steps: table.shape[0] };
  },
};
