import { range } from "../common/columns";
import { markUnit } from "../common/kinds";
import { Random } from "../common/random";
import { sum } from "../numeric/statistics";
import type { DataFrame } from "../table/danfo";
import { toFrame } from "../table/frame";

/** The plots' cells, and what their trees must agree with. */
export type Canopies = Record<"cells" | "height" | "biomass" | "coniferShare", ArrayLike<number>>;

const UNITS: Record<string, string> = { dbh: "cm", height: "m", volume: "m3", biomass: "t", perHectare: "trees/ha" };
const COLUMNS = ["plotID", "species", "dbh", "height", "volume", "biomass", "perHectare"] as const;

type Tree = Record<Exclude<(typeof COLUMNS)[number], "species">, number> & { species: string };

/** Cubic metres of stem for each tonne of tree. */
const VOLUME_OF_A_TONNE = 1.5;
/** A stem's volume over that of a cylinder as wide and as tall. */
const FORM = 0.45;
/** The basal area, in m² a hectare, that each measured tree stands for, roughly: as with a prism, large ones are favoured. */
const BASAL_AREA_FACTOR = 2;
/** The landscape has used the streams below this. */
const FIRST_STREAM = 100;

const tenths = (value: number): number => Math.round(10 * value) / 10;

function treesOf(plots: Canopies, row: number, random: Random): Tree[] {
  const [canopy, coniferShare, volume] = [
    plots.height[row],
    plots.coniferShare[row],
    plots.biomass[row] * VOLUME_OF_A_TONNE,
  ];
  const count = Math.ceil(volume / (FORM * canopy * BASAL_AREA_FACTOR)) || 0;
  const stems = range(count).map(() => {
    const species = (random.next() < coniferShare ? ["pine", "spruce"] : ["aspen", "birch"])[random.below(2)];
    const height = tenths(Math.max(1.4, 0.92 * canopy * Math.exp(0.14 * random.normal())));
    const dbh = tenths(0.75 * height ** 1.15 * Math.exp(0.15 * random.normal()));
    return { species, height, dbh, section: Math.PI * (dbh / 200) ** 2 };
  });
  const basalArea = volume / (FORM * sum(stems.map(({ height }) => height)));
  return stems.map(({ section, ...stem }) => {
    const own = FORM * section * stem.height;
    return { plotID: row + 1, ...stem, volume: own, biomass: own / VOLUME_OF_A_TONNE, perHectare: basalArea / section };
  });
}

/** The measured trees of each plot. Their biomass adds up to the plot's, and a cell always has the same ones. */
export function simulateTrees(plots: Canopies, seed: number): DataFrame {
  const trees = range(plots.cells.length).flatMap((row) =>
    treesOf(plots, row, new Random(seed, FIRST_STREAM + plots.cells[row])),
  );
  return toFrame(
    COLUMNS.map((name) => [
      name,
      markUnit(
        trees.map((tree) => tree[name]),
        UNITS[name],
      ),
    ]),
  );
}
