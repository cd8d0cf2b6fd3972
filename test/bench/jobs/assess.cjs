// The accuracy of a map that already exists.
const fs = require("node:fs");
const { settings, standin, timed } = require("../job.cjs");

const { accuracy, points, readRaster } = standin;

module.exports = {
  async assess() {
    const { width, height, transform: t, crs } = await readRaster(settings.scene);
    const rows = JSON.parse(fs.readFileSync(settings.plots, "utf8")).map(([across, down, value]) => ({
      x: t[0] + across * width * t[1],
      y: t[3] + down * height * t[5],
      value,
    }));
    const plots = points(rows, { crs });
    const [seconds, figures] = await timed(async () => {
      const options = { variable: "value", band: 0, threads: settings.threads };
      const { rmse, missing } = await accuracy(plots, await readRaster(settings.scene), options);
      return { rmse, n: plots.length - missing };
    });
    return { seconds, ...figures };
  },
};
