import { runWork, type WorkOptions } from "../../common/work";
import type { Predictors } from "../data";
import { joinShared, sharedArray } from "../threads/shared-arrays";

/** A numeric predictor, sorted once for all trees. */
export interface Ranking {
  /** Each row's place in the sorted order. No two rows share a place. */
  places: Int32Array;
  /** For each place, two numbers: its row, then the first place with the same value. */
  entries: Int32Array;
}

export interface RankedPredictors extends Predictors {
  /** `null` for a category. */
  rankings: (Ranking | null)[];
}

export function rankPredictors({ columns, levelCounts }: Predictors, options: WorkOptions): RankedPredictors {
  const rankings = runWork("Sorting predictors", columns.length, options, (work) =>
    columns.map((values, column) => {
      work.check();
      return levelCounts[column] ? null : rank(values);
    }),
  );
  return { columns: columns.map((values) => joinShared(Float64Array, [values])), levelCounts, rankings };
}

function rank(values: Float64Array): Ranking {
  const sorted = values.slice().sort();
  const places = sharedArray(Int32Array, values.length);
  const entries = sharedArray(Int32Array, 2 * values.length);
  const tiesSeen = new Int32Array(values.length);
  for (let row = 0; row < values.length; row++) {
    let first = 0;
    for (let span = values.length; span > 1; span -= span >> 1)
      first += (span >> 1) & -Number(sorted[first + (span >> 1) - 1] < values[row]);
    const place = first + tiesSeen[first]++;
    places[row] = place;
    entries[2 * place] = row;
    entries[2 * place + 1] = first;
  }
  return { places, entries };
}
