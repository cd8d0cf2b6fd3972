// How often estimateZones warns of a design or of clusters that were not given, where it should and where it should not.
import { createRaster, estimateZones } from "../../dsl";
import { Random } from "../../dsl/common/random";
import { mean } from "../../dsl/numeric/statistics";
import { withWarnings } from "../support/checks";
import { type Check, percent } from "./checks";
import { draw, fitTo, inMemory, richerHalf, type World } from "./samples";
import { rareSpecies } from "./stands";

type Land = Awaited<ReturnType<typeof inMemory>>;
type Sampler = (land: Land) => { visits(random: Random): object[]; mask? };

const ofCells = ({ actual, bands }: Land, cells: number[]): object[] => [{ actual, bands, cells }];

export const atRandom: Sampler = (land) => ({ visits: (random) => ofCells(land, draw(land.cells, 300, random)) });

/** A square grid of about 280 plots, from a random corner. */
const onGrid: Sampler = (land) => ({
  visits(random) {
    const { width } = land.grid;
    const step = Math.round(width / 17);
    const [across, down] = [random.below(step), random.below(step)];
    const isOnGrid = (cell) => (cell % width) % step === across && Math.floor(cell / width) % step === down;
    return ofCells(land, land.cells.filter(isOnGrid));
  },
});

/** An estate of eight small parcels, with 150 plots at random in it, or else in a corner of each parcel. */
export const onParcels =
  (areClustered: boolean): Sampler =>
  (land) => {
    const { width } = land.grid;
    const squareOf = (cell, side) =>
      [cell % width, Math.floor(cell / width)].map((at) => Math.floor((at * side) / width));
    const owned = new Set(["0,1", "1,8", "3,4", "4,11", "7,0", "8,7", "11,3", "11,11"]);
    const cells = land.cells.filter((cell) => owned.has(`${squareOf(cell, 12)}`));
    const corners = cells.filter((cell) => squareOf(cell, 60).every((at) => at % 5 === 0));
    const kept = new Set(cells);
    return {
      mask: createRaster({ ...land.grid, bands: { owned: land.actual.map((_, cell) => Number(kept.has(cell))) } }),
      visits: (random) =>
        ofCells(
          land,
          areClustered ? draw(corners, Math.floor(0.8 * corners.length), random) : draw(cells, 150, random),
        ),
    };
  };

/** The share of samples with a warning that matches. */
export async function warningRate(worlds: World[], repeats: number, sampler: Sampler, pattern: RegExp) {
  const warned = [];
  for (const [seed, world] of worlds.entries()) {
    const land = await inMemory(world);
    const { visits, mask } = sampler(land);
    for (let repeat = 0; repeat < repeats; repeat++) {
      const { warnings } = await withWarnings(() =>
        estimateZones(fitTo(land.grid, visits(new Random(seed + 1, repeat))), land.raster, { mask, threads: 1 }),
      );
      warned.push(Number(warnings.some((warning) => pattern.test(warning))));
    }
  }
  return mean(warned);
}

export async function* warningChecks(forests, repeats: number): AsyncIterable<Check> {
  const [design, clusters] = [/not a representative sample/, /lie in clusters, but/];
  const [often, seldom] = [{ least: 0.6 }, { most: 0.049 }];
  const rare = await Promise.all(forests.map(rareSpecies));
  const rows: [string, World[], Sampler, RegExp, object][] = [
    ["Of a design: twice the plots in the richer half", forests, richerHalf, design, often],
    ["Of a design: random plots", forests, atRandom, design, seldom],
    ["Of a design: random plots, and a rare species", rare, atRandom, design, seldom],
    ["Of a design: plots on a grid", forests, onGrid, design, seldom],
    ["Of clusters: random plots on scattered parcels, with `mask`", forests, onParcels(false), clusters, seldom],
    ["Of clusters: plots in one corner of each parcel", forests, onParcels(true), clusters, often],
  ];
  for (const [name, worlds, sampler, pattern, bounds] of rows) {
    const value = await warningRate(worlds, repeats, sampler, pattern);
    yield { name, samples: worlds.length * repeats, value, format: percent, ...bounds };
  }
}
