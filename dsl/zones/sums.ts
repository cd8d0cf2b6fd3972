import { DataError } from "../common/errors";
import { counted } from "../common/wording";
import { CellList } from "../geometry/cell-list";
import { classHectares, hectaresWithData, sumsAroundGaps } from "./cell-sums";
import type { ZoneCells } from "./cover";

/** One band's sums over the cells where it has data, by zone. */
export interface BandSums {
  /** The cells' covered shares. */
  cells: Float64Array;
  hectares: Float64Array;
  /** Values times hectares. */
  totals: Float64Array;
  /** For a band of classes: the hectares of each value that was met. */
  classes: Map<number, Float64Array>;
}

const MOST_CLASSES = 5000;
const MOST_CLASS_SUMS = 20_000_000;

/** A window is summed in one go, so all the passes of a thread can share one list. */
let sharedList: CellList | undefined;

/** A zone's part of that list. */
interface Listed extends Pick<ZoneCells, "allShares" | "allHectares"> {
  zone: number;
  start: number;
  end: number;
}

/** One window's sums for each zone, on their way from a thread to `ZoneSums`. */
export class WindowSums {
  /** For each zone: its position and cells; each band's three sums, count of classes, and those with their hectares; its hectares. */
  private readonly numbers: number[] = [];
  /** Zones wait here to be summed a band at a time, as all the bands would not fit in the processor's cache. */
  private readonly list = (sharedList ??= new CellList());
  private readonly waiting: Listed[] = [];

  constructor(
    private readonly pixels: readonly Float64Array[],
    private readonly isClass: readonly boolean[],
  ) {
    this.list.count = 0;
  }

  add(zone: number, cells: ZoneCells): void {
    const { list } = this;
    if (list.count + cells.count > list.at.length) this.sumWaiting();
    const { allShares, allHectares } = cells;
    this.waiting.push({ zone, start: list.count, end: list.count + cells.count, allShares, allHectares });
    list.append(cells);
  }

  packed(): Float64Array {
    this.sumWaiting();
    return new Float64Array(this.numbers);
  }

  private sumWaiting(): void {
    const { list, pixels } = this;
    const zones = this.waiting.splice(0);
    const totals = new Float64Array(zones.length * pixels.length);
    pixels.forEach((values, band) => {
      list.values.set(values);
      zones.forEach(({ start, end }, turn) => (totals[turn * pixels.length + band] = list.total(start, end)));
    });
    zones.forEach((zone, turn) => this.pack(zone, totals.subarray(turn * pixels.length)));
    list.count = 0;
  }

  /** A total is `NaN` if a cell lacks data. */
  private pack({ zone, start, end, allShares, allHectares }: Listed, totals: Float64Array): void {
    const { numbers, pixels, isClass, list } = this;
    const [at, shares, hectares] = [
      list.at.subarray(start),
      list.shares.subarray(start),
      list.hectares.subarray(start),
    ];
    const cells = { count: end - start, at, shares, hectares };
    numbers.push(zone, allShares);
    let withData = pixels.length ? NaN : 0;
    for (let band = 0; band < pixels.length; band++) {
      const values = pixels[band];
      const total = totals[band];
      const hasGaps = Number.isNaN(total);
      const sums = hasGaps ? sumsAroundGaps(values, cells) : [allShares, allHectares, total];
      if (!hasGaps || pixels.length === 1) withData = sums[1];
      const classes = isClass[band] ? classHectares(values, cells) : undefined;
      numbers.push(sums[0], sums[1], sums[2], classes?.size ?? 0);
      classes?.forEach((classArea, value) => numbers.push(value, classArea));
    }
    numbers.push(Number.isNaN(withData) ? hectaresWithData(pixels, cells) : withData);
  }
}

/** Sums for each zone, over the windows added so far. */
export class ZoneSums {
  readonly bands: BandSums[];
  /** Where any band has data. */
  readonly hectares: Float64Array;
  /** The covered shares of all its cells, with data or without. */
  readonly cellsOnGrid: Float64Array;
  private classCount = 0;

  /** `tooManyClasses` words the error for the band that passes the limit. */
  constructor(
    private readonly zoneCount: number,
    isClass: readonly boolean[],
    private readonly tooManyClasses: (band: number) => string = () => "Choose fewer bands of classes.",
  ) {
    const zeros = (): Float64Array => new Float64Array(zoneCount);
    this.hectares = zeros();
    this.cellsOnGrid = zeros();
    this.bands = isClass.map(() => ({ cells: zeros(), hectares: zeros(), totals: zeros(), classes: new Map() }));
  }

  add(packed: Float64Array): void {
    for (let at = 0; at < packed.length;) {
      const zone = packed[at++];
      this.cellsOnGrid[zone] += packed[at++];
      this.bands.forEach(({ cells, hectares, totals, classes }, band) => {
        cells[zone] += packed[at++];
        hectares[zone] += packed[at++];
        totals[zone] += packed[at++];
        for (let left = packed[at++]; left > 0; left--) {
          const value = packed[at++];
          (classes.get(value) ?? this.newClass(band, value))[zone] += packed[at++];
        }
      });
      this.hectares[zone] += packed[at++];
    }
  }

  private newClass(band: number, value: number): Float64Array {
    const most = Math.min(MOST_CLASSES, Math.floor(MOST_CLASS_SUMS / this.zoneCount));
    if (++this.classCount > most)
      throw new DataError(
        `The zones hold more than ${counted(most, "class", "classes")}, which is the limit for ` +
          `${counted(this.zoneCount, "zone")}. ${this.tooManyClasses(band)}`,
      );
    const hectares = new Float64Array(this.zoneCount);
    this.bands[band].classes.set(value, hectares);
    return hectares;
  }
}
