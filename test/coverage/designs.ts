// How often the whole map's interval holds under a stratified design, and how often an interval of change does.
import { createRaster, estimateZones } from "../../dsl";
import { pick } from "../../dsl/common/columns";
import { Random } from "../../dsl/common/random";
import { mean } from "../../dsl/numeric/statistics";
import { withWarnings } from "../support/checks";
import { draw, fitTo, inMemory, named, richerHalf, type World } from "./samples";

function summed(trials) {
  return {
    coverage: mean(trials.map(([{ lower, upper }, truth]) => Number(lower <= truth && truth <= upper))),
    bias: mean(trials.map(([{ estimate }, truth]) => estimate / truth - 1)),
    stdError: mean(trials.map(([{ stdError }]) => stdError)),
  };
}

const wholeOf = ({ content }) => content.measures[0].zones[0];

/** 200 plots in the richer half and 100 in the poorer, with the design `given` and `ignored`. */
export async function stratifiedCoverage(worlds: World[], repeats: number) {
  const trials = { given: [], ignored: [] };
  for (const [seed, world] of worlds.entries()) {
    const land = await inMemory(world);
    const [{ grid, raster }, truth] = [land, mean(pick(land.actual, land.cells))];
    const { design, visits } = richerHalf(land);
    for (let repeat = 0; repeat < repeats; repeat++) {
      const random = new Random(seed + 1, repeat);
      await withWarnings(async () => {
        const model = fitTo(grid, visits(random));
        trials.given.push([wholeOf(await estimateZones(model, raster, { ...design, threads: 1 })), truth]);
        trials.ignored.push([wholeOf(await estimateZones(model, raster, { threads: 1 })), truth]);
      });
    }
  }
  return { given: summed(trials.given), ignored: summed(trials.ignored) };
}

/** 200 plots a year, of which the share `remeasured` are the same. The forest grows, and one square in ten is replaced by another. */
export async function changeCoverage(worlds: World[], repeats: number, remeasured: number) {
  const trials = [];
  for (const [seed, world] of worlds.entries()) {
    const { grid, actual, bands, cells } = await inMemory(world);
    const noise = new Random(seed + 1, 1e6);
    const isReplaced = (cell) =>
      (Math.floor(cell / grid.width / 10) * 3 + Math.floor((cell % grid.width) / 10)) % 10 === 0;
    const sourceOf = (cell) => (isReplaced(cell) ? cells[(cell + (cells.length >> 1)) % cells.length] : cell);
    const [grown, ...later] = [actual, ...bands].map((values) =>
      values.map((value, cell) => (Number.isNaN(actual[cell]) ? value : values[sourceOf(cell)])),
    );
    const after = { actual: grown.map((value) => value * (1.1 + 0.05 * noise.normal())), bands: later };
    const truth = mean(pick(after.actual, cells)) - mean(pick(actual, cells));
    const years = {
      2015: createRaster({ ...grid, bands: named(bands) }),
      2022: createRaster({ ...grid, bands: named(later) }),
    };
    for (let repeat = 0; repeat < repeats; repeat++) {
      const drawn = draw(cells, 400 - 200 * remeasured, new Random(seed + 1, repeat));
      await withWarnings(async () => {
        const model = fitTo(grid, [
          { actual, bands, year: 2015, cells: drawn.slice(0, 200) },
          { ...after, year: 2022, cells: drawn.slice(-200) },
        ]);
        trials.push([wholeOf((await estimateZones(model, years, { threads: 1 })).change(2015, 2022)), truth]);
      });
    }
  }
  return summed(trials);
}

/** Prints the table of docs/api/zones.md, and says whether each coverage is within its bounds. */
export async function printDesigns(worlds: World[], repeats = 100): Promise<boolean> {
  const { given, ignored } = await stratifiedCoverage(worlds, repeats);
  const rows = [
    ["Mean, twice the plots in the richer half, design ignored", ignored],
    ["The same, design given", given],
    ["Change, remeasured plots", await changeCoverage(worlds, repeats, 1)],
    ["Change, half of them remeasured", await changeCoverage(worlds, repeats, 0.5)],
    ["Change, fresh plots", await changeCoverage(worlds, repeats, 0)],
  ] as const;
  const isMet = (row) => row === ignored || (row.coverage >= 0.92 && row.coverage <= 0.98);
  console.log("\n| Estimate for the whole map | Coverage | Bias | Standard error, t/ha |\n| --- | --- | --- | --- |");
  for (const [name, row] of rows) {
    const coverage = `${(100 * row.coverage).toFixed(0)}%${isMet(row) ? "" : " **missed**"}`;
    console.log(`| ${name} | ${coverage} | ${(100 * row.bias).toFixed(1)}% | ${row.stdError.toPrecision(2)} |`);
  }
  return rows.every(([, row]) => isMet(row));
}
