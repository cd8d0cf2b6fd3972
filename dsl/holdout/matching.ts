import { pick, range } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import { Random } from "../common/random";
import { groundDistance, placeOf, PlaceTree } from "../neighbors/place-tree";
import { mean, median, quantiles } from "../numeric/statistics";
import { groupedFolds } from "../estimators/folds";
import { nestedClusters } from "../coordinates/nested-clusters";
import type { GroundCoordinates } from "../coordinates/ground";

/** The distributions are matched at this many quantiles. */
const LEVELS = 100;
const MOST_PROBED = 500;
/** Each clustering that is tried has this many times the clusters of the last. */
const CLUSTER_STEP = 1.2;

/** Ways of holding plots out so that each lies as far from those that predict it as a map's cells lie from the plots. */
export class Matching {
  /** From each of the map's cells to the nearest plot. */
  readonly fromCells: Float64Array;
  private readonly tree: PlaceTree;
  private readonly rows: number[];

  /** Rows that share a code in `groups` are always held out together. */
  constructor(
    private readonly coordinates: GroundCoordinates,
    cells: GroundCoordinates,
    private readonly groups: ArrayLike<number> = range(coordinates[0].length),
  ) {
    this.tree = new PlaceTree(coordinates);
    this.rows = range(coordinates[0].length);
    this.fromCells = cells[0].map((_, cell) => this.tree.nearest(placeOf(cells, cell)));
  }

  /** From each plot to the nearest that may predict it, when those within its `buffer` may not. */
  distancesBeyond(buffer?: Float64Array): Float64Array {
    return Float64Array.from(this.rows, (row) => this.nextBeyond(row, buffer?.[row] ?? 0));
  }

  /**
   * A buffer for each plot (NNDM; Milà and others 2022). For each quantile of the cells' distances in turn, every
   * unsettled plot loses the plots that are nearer, and those that then lie nearest to another are settled.
   */
  buffers(): Float64Array {
    const { rows } = this;
    const [buffers, distances, limits] = [new Float64Array(rows.length), this.distancesBeyond(), this.limits()];
    const steps = Math.min(LEVELS, rows.length);
    const wanted = quantiles(
      this.fromCells,
      range(steps).map((step) => step / steps),
    );
    let open = [...rows];
    wanted.forEach((least, step) => {
      for (const row of open) {
        const buffer = Math.min(least, limits[row]);
        if (distances[row] < buffer) [buffers[row], distances[row]] = [buffer, this.nextBeyond(row, buffer)];
      }
      const left = Math.round(rows.length * (1 - (step + 1) / steps));
      open = open.sort((a, b) => distances[a] - distances[b]).slice(open.length - left);
    });
    return buffers;
  }

  /**
   * The test rows of `count` folds (kNNDM; Linnenbrink and others 2024): of ever finer clusterings of the plots, down
   * to random folds, the one whose distances are nearest to the cells'.
   */
  folds(count: number, seed: number): number[][] {
    const units = [...rowsByKey(this.groups).values()];
    const centres = this.coordinates.map((axis) => Float64Array.from(units, (unit) => mean(pick(axis, unit))));
    const probed = new Random(seed).shuffle([...this.rows]).slice(0, MOST_PROBED);
    const probabilities = range(LEVELS).map((level) => (level + 0.5) / LEVELS);
    const wanted = quantiles(this.fromCells, probabilities);
    const tried = nestedClusters(centres, count, CLUSTER_STEP).map((clusters) => {
      const members = clusters.map((cluster) => cluster.flatMap((unit) => units[unit]));
      const tests = groupedFolds(members, count, seed);
      const found = quantiles(this.distancesInFolds(tests, probed), probabilities);
      // The Wasserstein distance.
      return { tests, gap: mean(found.map((distance, level) => Math.abs(distance - wanted[level]))) };
    });
    return tried.reduce((best, each) => (each.gap < best.gap ? each : best)).tests;
  }

  /** From each of `rows` to the nearest plot of another fold. */
  distancesInFolds(tests: readonly number[][], rows = this.rows): Float64Array {
    const foldOf = new Int32Array(this.rows.length);
    tests.forEach((test, fold) => test.forEach((row) => (foldOf[row] = fold)));
    return Float64Array.from(rows, (row) =>
      this.tree.nearest(placeOf(this.coordinates, row), -1, (other) => foldOf[other] === foldOf[row]),
    );
  }

  private nextBeyond(row: number, buffer: number): number {
    return this.tree.nearest(
      placeOf(this.coordinates, row),
      buffer,
      (other) => this.groups[other] === this.groups[row],
    );
  }

  /** The widest buffer of each plot: one that leaves about half of the plots to learn from. */
  private limits(): number[] {
    const others = new Random(1).shuffle([...this.rows]).slice(0, LEVELS);
    return this.rows.map((row) => {
      const place = placeOf(this.coordinates, row);
      return (1 - 1e-9) * median(others.map((other) => groundDistance(this.coordinates, other, place)));
    });
  }
}
