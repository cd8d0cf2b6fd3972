// How often the intervals of a simulated forest's own stands hold, above all in the stands with the highest estimates.
import { createRaster, estimateZones, lm, randomForest, zonal } from "../../dsl";
import { pick, range } from "../../dsl/common/columns";
import { Random } from "../../dsl/common/random";
import { mean, sum } from "../../dsl/numeric/statistics";
import { withWarnings } from "../support/checks";
import { type Check, percent } from "./checks";
import { draw, fitTo, inMemory, nearest, richerHalf, type simulatedBiomass } from "./samples";

type Forest = ReturnType<typeof simulatedBiomass>;

/** The biomass of conifers in the lowest cells where they grow, which are a tenth of the land. Elsewhere it is 0. */
export async function rareSpecies(forest: Forest): Promise<Forest> {
  const { truths, predictors } = forest;
  const [type, biomass] = [await truths.values("forestType"), await truths.values("biomass")];
  const elevation = await predictors.values("elevation");
  const [conifer] = [...truths.levels("forestType")].find(([, label]) => label === "conifer");
  const cells = range(type.length).filter((cell) => type[cell] === conifer);
  const lowest = new Set(cells.sort((a, b) => elevation[a] - elevation[b]).slice(0, type.length / 10));
  const rare = biomass.map((value, cell) => (lowest.has(cell) ? value : 0));
  return { ...forest, truth: createRaster({ ...truths.grid, bands: { rare } }) };
}

interface Trial {
  repeats: number;
  plots?: number;
  specify?: Parameters<typeof fitTo>[2];
  isStratified?: boolean;
  options?: object;
}

/** Over all samples: the coverage of all stands and of the `top` tenth, the RMSE over the map's, and the bias of the total. */
export async function standCoverage(
  forests: Forest[],
  { repeats, plots = 300, specify, isStratified, options }: Trial,
) {
  const trials = [];
  for (const [seed, forest] of forests.entries()) {
    const land = await inMemory(forest);
    const { actual, bands, cells, grid, raster } = land;
    const means = (await zonal(forest.truth, forest.stands)).column(forest.truth.bands[0]).values;
    const { design, visits } = isStratified
      ? richerHalf(land)
      : { design: {}, visits: (random) => [{ actual, bands, cells: draw(cells, plots, random) }] };
    for (let repeat = 0; repeat < repeats; repeat++) {
      const { result } = await withWarnings(() => {
        const model = fitTo(grid, visits(new Random(seed + 1, repeat)), specify);
        return estimateZones(model, raster, forest.stands, { ...design, ...options, threads: 1 });
      });
      const { measures, survey } = result.content;
      const stands = measures[0].zones
        .map((stand, at) => ({ ...stand, truth: means[at], hectares: survey.zones.hectares[at] }))
        .sort((a, b) => b.estimate - a.estimate);
      const held = stands.map(({ lower, upper, truth }) => Number(lower <= truth && truth <= upper));
      const squares = (name) => mean(stands.map((stand) => (stand[name] - stand.truth) ** 2));
      const total = (name) => sum(stands.map((stand) => stand[name] * stand.hectares));
      const top = mean(pick(held, range(Math.round(held.length / 10))));
      trials.push([mean(held), top, squares("estimate"), squares("mapMean"), total("estimate") / total("truth") - 1]);
    }
  }
  const [coverage, top, squares, mapSquares, bias] = range(5).map((at) => mean(trials.map((trial) => trial[at])));
  return { coverage, top, rmseRatio: Math.sqrt(squares / mapSquares), bias };
}

export async function* standChecks(forests: Forest[], repeats: number): AsyncIterable<Check> {
  const samples = forests.length * repeats;
  const share = (name, value, least, most = 1): Check => ({ name, samples, value, least, most, format: percent });
  const ratio = (name, value): Check => ({ name, samples, value, most: 1, format: (each) => each.toFixed(2) });
  const biomass = await standCoverage(forests, { repeats });
  yield share("Biomass: all stands", biomass.coverage, 0.92, 0.98);
  yield share("Biomass: the tenth of stands with the highest estimates", biomass.top, 0.89);
  const rare = await standCoverage(await Promise.all(forests.map(rareSpecies)), { repeats });
  yield share("A rare species: all stands", rare.coverage, 0.9);
  yield share("A rare species: the tenth with the highest estimates", rare.top, 0.75);
  yield ratio("RMSE of the estimates over that of the map's means, k = 5", biomass.rmseRatio);
  yield ratio("The same, k = 1", (await standCoverage(forests, { repeats, specify: nearest(1) })).rmseRatio);
  const stratified = await standCoverage(forests, { repeats, isStratified: true });
  yield share("Twice the plots in the richer half, design given: all stands", stratified.coverage, 0.9);
  yield share("The same: bias of the sum of the stands' totals", stratified.bias, -0.03, 0.03);
  const few = Math.ceil(repeats / 2);
  const others = { lm, randomForest: (formula: string) => randomForest(formula, { ntree: 50 }) };
  for (const [name, specify] of Object.entries(others)) {
    const { coverage } = await standCoverage(forests, { repeats: few, specify });
    yield { ...share(`Biomass by \`${name}\`: all stands`, coverage, 0.9, 0.98), samples: forests.length * few };
  }
}
