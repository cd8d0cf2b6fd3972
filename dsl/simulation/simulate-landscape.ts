import { pick, type Label } from "../common/columns";
import { checkOptions, checkValue, is } from "../common/options";
import { Random } from "../common/random";
import { createRaster } from "../raster/create-raster";
import type { Grid } from "../raster/grid";
import type { Raster } from "../raster/raster";
import type { DataFrame } from "../table/danfo";
import { frameOf } from "../table/frame";
import { Points } from "../table/points";
import type { Polygons } from "../table/polygons";
import { Table } from "../table/table";
import { CELL_METRES, type Field } from "./fields";
import { FOREST_TYPES, simulateForest } from "./forest";
import { clusteredCells, scatteredCells } from "./place-plots";
import { simulateReflectance } from "./reflectance";
import { standPolygons } from "./stand-polygons";
import { simulateStands, type StandAt } from "./stands";
import { simulateTerrain } from "./terrain";
import { type Canopies, simulateTrees } from "./trees";

/** Options of `simulateLandscape`. */
export interface LandscapeOptions {
  /** Cells of 30 m along each side, from 2 to 2,000. Default 200. */
  size?: number;
  /** How many plots to measure, each in a cell of its own. Default 300, or every cell if there are fewer. */
  plots?: number;
  /** Gathers the plots into this many tight clusters, numbered in a column `cluster`. Default: scattered at random. */
  clusters?: number;
  /** With `size`, it settles the landscape, whatever the plots. Default 1. */
  seed?: number;
}

/** A simulated forest, whose truth is known in every pixel. */
export interface Landscape {
  /** `elevation` (m), `slope` (°), `northness`, `wetness`, and the reflectances `blue` `green` `red` `nir` `swir1` `swir2`. */
  predictors: Raster;
  /** `height` (m), `cover` (%), `biomass` (t/ha) and `forestType` (broadleaf, conifer, mixed or wetland). */
  truth: Raster;
  /** `plotID` (from 1, and also the index), `x`, `y`, and the value of every band of both rasters. */
  plots: Points;
  /** The patches of one history, which cover the landscape: `standID` (from 1, and also the index) and `age` (years). */
  readonly stands: Polygons;
  /**
   * The plots' trees: `plotID`, `species`, `dbh` (cm), `height` (m), `volume` (m³), `biomass` (t), and `perHectare`, the
   * trees that each stands for. They add up to the plot's biomass, and to 1.5 m³ for each tonne of it.
   */
  readonly trees: DataFrame;
}

const CRS = "EPSG:32611";
const PREDICTOR_UNITS = { elevation: "m", slope: "degrees" };
const TRUTH_UNITS = { height: "m", cover: "%", biomass: "t/ha" };
const [WEST, NORTH] = [500_000, 5_600_000];

/** To the precision of a measurement. Adding 0 turns −0 into 0. */
const measured = (name: string, field: Field, decimals: number): [string, Field] => [
  name,
  field.map((value) => Math.round(value * 10 ** decimals) / 10 ** decimals + 0),
];

/**
 * Simulates a mountain forest: rasters of terrain and reflectance, rasters of the truth, stands, and field plots with their trees.
 * Part of the truth varies smoothly with a soil that no predictor shows, as in a real forest.
 * @example const { predictors, truth, plots } = simulateLandscape()
 */
export function simulateLandscape(options: LandscapeOptions = {}): Landscape {
  const caller = "simulateLandscape";
  checkOptions(caller, options, {
    size: is.integer(2, 2000),
    plots: is.integer(1),
    clusters: is.integer(1),
    seed: is.seed,
  });
  const { size = 200, plots: count = Math.min(300, size * size), clusters, seed = 1 } = options;
  checkValue(caller, "plots (at most one for each cell)", count, is.integer(1, size * size));
  if (clusters) checkValue(caller, "clusters (at most one for each plot)", clusters, is.integer(1, count));

  const terrain = simulateTerrain(size, new Random(seed, 1));
  const forestRandom = new Random(seed, 2);
  const standAt = simulateStands(size, forestRandom);
  const forest = simulateForest(size, terrain, standAt, forestRandom);
  const predictors = [
    measured("elevation", terrain.elevation, 1),
    measured("slope", terrain.slope, 1),
    measured("northness", terrain.northness, 3),
    measured("wetness", terrain.wetness, 2),
    ...simulateReflectance(size, terrain, forest, new Random(seed, 3)).map(([name, field]) => measured(name, field, 4)),
  ];
  const amounts = (["height", "cover", "biomass"] as const).map((name) => measured(name, forest[name], 1));
  const forestType = {
    values: forest.type.map((position) => position + 1),
    levels: new Map(FOREST_TYPES.map((label, position) => [position + 1, label])),
  };

  const random = new Random(seed, 4);
  const cells = clusters ? clusteredCells(size, count, clusters, random) : scatteredCells(size, count, random);
  const ids = cells.map((_, row) => row + 1);
  const x = Float64Array.from(cells, (cell) => WEST + ((cell % size) + 0.5) * CELL_METRES);
  const y = Float64Array.from(cells, (cell) => NORTH - (Math.floor(cell / size) + 0.5) * CELL_METRES);
  const columns: [string, ArrayLike<Label>][] = Object.entries({ plotID: ids, x, y });
  if (clusters) columns.push(["cluster", cells.map((_, row) => (row % clusters) + 1)]);
  for (const [name, field] of [...predictors, ...amounts]) columns.push([name, pick(field, cells)]);
  columns.push(["forestType", cells.map((cell) => FOREST_TYPES[forest.type[cell]])]);

  const grid: Grid = { width: size, height: size, transform: [WEST, CELL_METRES, 0, NORTH, 0, -CELL_METRES], crs: CRS };
  const fields = Object.fromEntries(amounts);
  const landscape = {
    predictors: createRaster({ ...grid, bands: Object.fromEntries(predictors), units: PREDICTOR_UNITS }),
    truth: createRaster({ ...grid, bands: { ...fields, forestType }, units: TRUTH_UNITS }),
    plots: new Points(frameOf(new Table(columns, ids).withUnits({ ...PREDICTOR_UNITS, ...TRUTH_UNITS })), x, y, CRS),
  };
  const [height, biomass, coniferShare] = [fields.height, fields.biomass, forest.coniferShare].map((field) =>
    pick(field, cells),
  );
  return withInventory(landscape, standAt, { cells, height, biomass, coniferShare }, seed);
}

/** Stands and trees are made when first asked for. This is a function apart, so that the fields are not kept for them. */
function withInventory(
  landscape: Omit<Landscape, "stands" | "trees">,
  standAt: StandAt,
  canopies: Canopies,
  seed: number,
): Landscape {
  let stands: Polygons | undefined;
  let trees: DataFrame | undefined;
  return {
    ...landscape,
    get stands() {
      return (stands ??= standPolygons(standAt, landscape.truth.grid));
    },
    get trees() {
      return (trees ??= simulateTrees(canopies, seed));
    },
  };
}
