// How often the interval of R² from a few plots holds the R² of the model's whole map.
import { lm } from "../../dsl";
import { Random } from "../../dsl/common/random";
import { mean, sum, sumOfSquares } from "../../dsl/numeric/statistics";
import { withWarnings } from "../support/checks";
import { type Check, percent } from "./checks";
import { draw, fitTo, inMemory, nearest, type World } from "./samples";

export async function r2Coverage(worlds: World[], repeats: number, specify, plots = 30) {
  const held = [];
  for (const [seed, world] of worlds.entries()) {
    const { grid, actual, bands, cells, raster } = await inMemory(world);
    for (let repeat = 0; repeat < repeats; repeat++)
      await withWarnings(async () => {
        const model = fitTo(
          grid,
          [{ actual, bands, cells: draw(cells, plots, new Random(seed + 1, repeat)) }],
          specify,
        );
        const mapped = await (await model.map(raster, { threads: 1 })).values();
        const truth = 1 - sum(mapped.map((value, cell) => (value - actual[cell]) ** 2)) / sumOfSquares(actual);
        const { intervals } = model.accuracy();
        const [lower, upper] = ["lower", "upper"].map((name) => intervals.column(name).values[0]);
        held.push(Number(lower <= truth && truth <= upper));
      });
  }
  return mean(held);
}

export async function* scoreChecks(worlds: World[], repeats: number): AsyncIterable<Check> {
  for (const [name, specify] of Object.entries({
    "`knn`, k = 5": nearest(5),
    "`knn`, k = 1": nearest(1),
    "`lm`": (formula) => lm(formula),
  })) {
    const value = await r2Coverage(worlds, repeats, specify);
    yield { name, samples: worlds.length * repeats, value, least: 0.92, format: percent };
  }
}
