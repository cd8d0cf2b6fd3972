import type { Ranking } from "./ranks";

/** Some rows in a predictor's order. A cut may fall only between rows whose keys differ. */
export class Lineup {
  readonly rows: Int32Array;
  readonly keys: Int32Array;
  count = 0;
  /** A bit for each place, and a bit for each word of those that is in use. Both are left clear. */
  private readonly marks: Int32Array;
  private readonly markedWords: Int32Array;

  constructor(rowCount: number) {
    this.rows = new Int32Array(rowCount);
    this.keys = new Int32Array(rowCount);
    this.marks = new Int32Array((rowCount >> 5) + 1);
    this.markedWords = new Int32Array((rowCount >> 10) + 1);
  }

  /** Sorts without comparing: it marks each row's place, then reads the marks back in order. */
  sort(members: Int32Array, start: number, end: number, { places, entries }: Ranking): void {
    const { rows, keys, marks, markedWords } = this;
    for (let i = start; i < end; i++) {
      const place = places[members[i]];
      marks[place >> 5] |= 1 << place;
      markedWords[place >> 10] |= 1 << (place >> 5);
    }
    let count = 0;
    for (let group = 0; count < end - start; group++) {
      for (let words = markedWords[group]; words; words &= words - 1) {
        const word = (group << 5) + lowest(words);
        for (let bits = marks[word]; bits; bits &= bits - 1) {
          const entry = ((word << 5) + lowest(bits)) << 1;
          rows[count] = entries[entry];
          keys[count++] = entries[entry + 1];
        }
        marks[word] = 0;
      }
      markedWords[group] = 0;
    }
    this.count = count;
  }
}

/** The position of the lowest bit that is set. */
function lowest(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
