// What our jobs share. `standin` is the built package of the checkout that is being timed.
const fs = require("node:fs");

const settings = JSON.parse(process.argv[3]);
const standin = require(settings.checkout);
const { readTable } = standin;

// Much of the library is loaded on first use. The times leave out loading, as they leave out the peers' imports.
for (const file of fs.readdirSync(`${settings.checkout}/dist/dsl`, { recursive: true }))
  if (file.endsWith(".js") && !/worker/.test(file)) require(`${settings.checkout}/dist/dsl/${file}`);

async function timed(work) {
  const start = performance.now();
  const result = await work();
  return [(performance.now() - start) / 1000, result];
}

async function oregon() {
  const plots = await readTable(settings.plots, { id: "FCID" });
  const [terms, species] = [plots.columns.slice(0, 18).join(" + "), plots.columns.slice(18)];
  return { plots, terms, species, fx: `PSME_COV ~ ${terms}` };
}

/** A file of float64, one column after another, as the columns x0, x1 and so on. */
function simulatedTable(file) {
  const values = new Float64Array(new Uint8Array(fs.readFileSync(file)).buffer);
  const rows = values.length / settings.predictors;
  const column = (_, j) => [`x${j}`, values.subarray(j * rows, (j + 1) * rows)];
  return Object.fromEntries(Array.from({ length: settings.predictors }, column));
}

module.exports = { oregon, settings, simulatedTable, standin, timed };
