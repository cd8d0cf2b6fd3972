import type { Columns } from "../common/columns";
import { warn } from "../common/warn";
import { counted } from "../common/wording";
import type { Neighbors } from "../neighbors/neighbor-index";
import { restrictingColumns, type Restriction } from "../neighbors/restricted/restriction";
import { type Count, countKey } from "./predictor-columns";
import type { TrainingData } from "./training-data";

/** The plots that `within` and `maxDistance` allow to be a row's neighbours. */
export interface Donors extends Restriction {
  /** Such as `of the same "soil" and within 500 m`. */
  wording: string;
  /** Of the places in `reach`, before longitude and latitude became axes through the globe. */
  crs: string | null;
}

const [FEW, NONE] = ["few", "none"].map((name) => countKey("donors", name));

/** Predictors of the training rows as queries: followed by their class and coordinates, where those restrict donors. */
export function asQueries({ x: own, donors }: TrainingData, x: Columns = own): Columns {
  return [...x, ...restrictingColumns(donors)];
}

/** Whether a query lacks nothing, so that only a restriction can leave it without neighbours. */
function isComplete(queries: Columns, query: number): boolean {
  for (const column of queries) if (!Number.isFinite(column[query])) return false;
  return true;
}

/** Counts the complete queries that have fewer than `k` neighbours, and those that have none. */
export function countShortLists(queries: Columns, { rows, k: depth }: Neighbors, k: number, count: Count): void {
  let [few, none] = [0, 0];
  for (let query = 0, at = 0; at < rows.length; query++, at += depth) {
    if (rows[at + k - 1] >= 0) continue;
    if (rows[at] >= 0) few++;
    else if (isComplete(queries, query)) none++;
  }
  count(FEW, few);
  count(NONE, none);
}

/** Warns of what `countShortLists` counted. */
export function warnOfShortLists(counts: ReadonlyMap<string, number>, donors: Donors, k: number, noun: string): void {
  const [few, none] = [counts.get(FEW), counts.get(NONE)];
  if (few)
    warn({
      code: "few-donors",
      text: `Fewer than ${k} donors for ${counted(few, noun)}: only plots ${donors.wording} can be donors, and all of those are used.`,
    });
  if (none)
    warn({
      code: "no-donors",
      text:
        `No donor for ${counted(none, noun)}: no plot ${donors.wording} is available, so there is no prediction.` +
        (donors.reach ? " Use a larger maxDistance, or check the coordinates and their CRS." : ""),
    });
}

/** Counts the short lists of a table's batches, and warns of them once. It does nothing without a restriction. */
export class ShortLists {
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly donors: Donors | undefined,
    private readonly k: number,
  ) {}

  add(queries: Columns, neighbors: Neighbors | undefined): this {
    const { counts } = this;
    if (this.donors)
      countShortLists(queries, neighbors!, this.k, (key, count) => counts.set(key, (counts.get(key) ?? 0) + count));
    return this;
  }

  warn(noun: "row" | "training row" | "cell"): void {
    if (this.donors) warnOfShortLists(this.counts, this.donors, this.k, noun);
  }
}
