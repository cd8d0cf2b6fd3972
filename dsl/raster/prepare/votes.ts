/** A search of so few values is quicker than a Map. */
const FEW = 16;
/** Weights that differ by less are equal but for rounding. */
const NOISE = 1e-7;

/** Finds the value with most weight. Of equals, the one that got there first. `NaN` has no vote. */
export class Votes {
  private readonly values = new Float64Array(FEW);
  private readonly weights = new Float64Array(FEW);
  private readonly others = new Map<number, number>();
  private count = 0;
  private winner = NaN;
  private most = 0;

  add(value: number, weight: number): void {
    if (Number.isNaN(value)) return;
    let place = 0;
    while (place < this.count && this.values[place] !== value) place++;
    let total = weight;
    if (place === FEW) this.others.set(value, (total += this.others.get(value) ?? 0));
    else {
      if (place < this.count) total += this.weights[place];
      else this.values[this.count++] = value;
      this.weights[place] = total;
    }
    if (total <= this.most + NOISE) return;
    this.most = total;
    this.winner = value;
  }

  /** Gives the winner, and starts again. */
  take(): number {
    const { winner } = this;
    if (this.others.size) this.others.clear();
    this.count = this.most = 0;
    this.winner = NaN;
    return winner;
  }
}
