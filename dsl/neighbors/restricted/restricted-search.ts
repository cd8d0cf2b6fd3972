import { type Columns, pick } from "../../common/columns";
import { emptyNeighbors } from "../exclusion";
import type { NeighborIndex, Neighbors, Search } from "../neighbor-index";
import { eachVicinity, isInReach, type Vicinity } from "./vicinities";
import { restrictingColumns, type Restriction } from "./restriction";

/** The most neighbours to hold at once, whatever the depth of a search. */
const BATCH_CELLS = 2 ** 20;

/** The index's own search, if there is no restriction. */
export function restrictedSearch(index: NeighborIndex, predictorCount: number, restriction?: Restriction): Search {
  return restriction ? new RestrictedSearch(index, predictorCount, restriction) : index;
}

/** One call of `nearest`, and its answer so far. */
interface Request {
  predictors: Columns;
  places: Columns;
  heldOut?: Int32Array;
  answer: Neighbors;
}

/** Sorts the queries into groups that share their candidates, and searches among those alone. */
class RestrictedSearch implements Search {
  readonly rowCount: number;
  readonly mayRunShort = true;
  private readonly rowsByClass: Int32Array[];
  /** For the rows of whole classes, which every window meets again. */
  private readonly searches = new Map<Int32Array, Search>();

  constructor(
    private readonly index: NeighborIndex,
    private readonly predictorCount: number,
    private readonly restriction: Restriction,
  ) {
    this.rowCount = index.rowCount;
    this.rowsByClass = positionsByClass(restriction.classes ?? new Float64Array(index.rowCount));
  }

  nearest(queries: Columns, k: number, heldOut?: Int32Array): Neighbors {
    const { predictorCount, restriction, rowsByClass } = this;
    if (queries.length !== predictorCount + restrictingColumns(restriction).length)
      throw new RangeError("The queries of a restricted search must bring their class and coordinates.");
    const { classes, reach } = restriction;
    const request: Request = {
      predictors: queries.slice(0, predictorCount),
      places: queries.slice(predictorCount + (classes ? 1 : 0)),
      heldOut,
      answer: emptyNeighbors(queries[0].length, k),
    };
    const own = classes ? queries[predictorCount] : new Float64Array(queries[0].length);
    positionsByClass(own).forEach((members, code) => {
      const rows = rowsByClass[code];
      if (!members.length || !rows?.length) return;
      const settle = (vicinity: Vicinity): void =>
        this.settle(request, vicinity, vicinity.rows === rows ? this.ofClass(rows) : this.index.among(vicinity.rows));
      if (reach) eachVicinity(reach, request.places, members, rows, settle);
      else settle({ queries: members, rows, doubtful: 0 });
    });
    return request.answer;
  }

  private ofClass(rows: Int32Array): Search {
    if (!this.searches.has(rows)) this.searches.set(rows, this.index.among(rows));
    return this.searches.get(rows)!;
  }

  /** Searches ever deeper for the queries whose nearest rows are out of their reach. */
  private settle(request: Request, { queries, rows, doubtful }: Vicinity, search: Search): void {
    const { predictors, heldOut, answer } = request;
    const enough = Math.min(rows.length, answer.k + doubtful);
    // About half of the doubtful rows are in reach of any one query.
    const likely = Math.ceil((answer.k + 1) / (1 - doubtful / rows.length / 2));
    let pending = queries;
    for (let wanted = likely; pending.length; wanted *= 3) {
      const depth = Math.min(wanted, enough);
      const size = Math.ceil(BATCH_CELLS / depth);
      const short: number[] = [];
      for (let start = 0; start < pending.length; start += size) {
        const batch = pending.subarray(start, start + size);
        const found = search.nearest(
          predictors.map((column) => pick(column, batch)),
          depth,
          heldOut && batch.map((query) => heldOut[query]),
        );
        if (doubtful) this.keepInReach(request, batch, rows, found, short);
        else keepAll(answer, batch, rows, found);
      }
      pending = Int32Array.from(depth < enough ? short : []);
    }
  }

  /** Adds to `short` the queries that are left with fewer than k. */
  private keepInReach(request: Request, batch: Int32Array, rows: Int32Array, found: Neighbors, short: number[]): void {
    const { places, answer } = request;
    const [{ k }, depth, reach] = [answer, found.k, this.restriction.reach!];
    for (let i = 0; i < batch.length; i++) {
      if (found.rows[i * depth] < 0) continue;
      const query = batch[i];
      let kept = 0;
      for (let at = i * depth; at < (i + 1) * depth && kept < k; at++) {
        const row = rows[found.rows[at]];
        if (!isInReach(reach, row, places, query)) continue;
        answer.rows[query * k + kept] = row;
        answer.distances[query * k + kept++] = found.distances[at];
      }
      if (kept < k) short.push(query);
    }
  }
}

function keepAll(answer: Neighbors, batch: Int32Array, rows: Int32Array, found: Neighbors): void {
  const { k, rows: keptRows, distances: keptDistances } = answer;
  const { k: depth, rows: foundRows, distances } = found;
  for (let i = 0, from = 0; i < batch.length; i++, from += depth) {
    if (foundRows[from] < 0) continue;
    for (let rank = 0, to = batch[i] * k; rank < depth; rank++) {
      keptRows[to + rank] = rows[foundRows[from + rank]];
      keptDistances[to + rank] = distances[from + rank];
    }
  }
}

/** The positions of each class's members, in order. `NaN` is of no class. */
function positionsByClass(codes: Float64Array): Int32Array[] {
  let last = -1;
  for (let at = 0; at < codes.length; at++) if (codes[at] > last) last = codes[at];
  const counts = new Int32Array(last + 1);
  for (let at = 0; at < codes.length; at++) if (codes[at] >= 0) counts[codes[at] | 0]++;
  const positions = new Int32Array(codes.length);
  const next = new Int32Array(last + 1);
  for (let code = 1; code <= last; code++) next[code] = next[code - 1] + counts[code - 1];
  for (let at = 0; at < codes.length; at++) if (codes[at] >= 0) positions[next[codes[at] | 0]++] = at;
  return Array.from(next, (end, code) => positions.subarray(end - counts[code], end));
}
