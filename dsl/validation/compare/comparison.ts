import { figureBlock, figureFrame, notes, type Figures } from "../../accuracy/figures";
import { Described } from "../../common/described";
import { scoreText } from "../../accuracy/known-digits";
import type { Description, TableBlock } from "../../common/description";
import { formatNumber } from "../../common/description-text";
import { OptionError } from "../../common/errors";
import { checkValue, is } from "../../common/options";
import { counted, listOf, matchName, quote, suggestion } from "../../common/wording";
import type { Specification } from "../../models/specification";
import type { DataFrame } from "../../table/danfo";
import type { Bootstrap } from "./bootstrap";
import { CrossValidation } from "../cross-validate";
import { byScore, measureOf, type ValidationSetup } from "../setup";

export interface Contender {
  name: string;
  specification: Specification;
  predicted: Float64Array[];
  score: number;
  /** The score in each bootstrap resample. */
  resampled: Float64Array;
}

/** The scores of several models on the same folds, and whether they differ by more than chance. */
export class Comparison extends Described {
  /** The model with the best score, ready to `fit`. See `differences` for whether its lead is real. */
  readonly best: Specification;
  /** What the scores measure, such as "R²". */
  readonly measure: string;
  /** The confidence level of the intervals. */
  readonly level: number;
  private readonly setup: ValidationSetup;
  private readonly ranked: readonly Contender[];
  private readonly scores: Figures;
  private readonly gaps: Figures;
  private readonly remarks: readonly (string | false)[];

  /** @internal */
  constructor(setup: ValidationSetup, contenders: readonly Contender[], bootstrap: Bootstrap) {
    super();
    const ranked = [...contenders].sort(byScore);
    const pairs = ranked.flatMap((a, rank) =>
      ranked.slice(rank + 1).map((b) => {
        const limits = bootstrap.interval(a.resampled.map((score, resample) => score - b.resampled[resample]));
        return { a: a.name, b: b.name, difference: a.score - b.score, ...limits, significant: limits.lower > 0 };
      }),
    );
    const rivals = pairs.filter(({ a, significant }) => a === ranked[0].name && !significant).map(({ b }) => b);
    const unscored = setup.tested.length - bootstrap.entryCount;
    this.best = ranked[0].specification;
    this.measure = measureOf(setup);
    this.level = bootstrap.level;
    this.setup = setup;
    this.ranked = ranked;
    this.scores = {
      corner: "model",
      index: ranked.map(({ name }) => name),
      columns: ["score", "lower", "upper"],
      rows: ranked.map(({ score, resampled }) => ({ score, ...bootstrap.interval(resampled) })),
    };
    this.gaps = {
      index: pairs.map(({ a, b }) => `${a} - ${b}`),
      columns: ["difference", "lower", "upper", "significant"],
      rows: pairs,
    };
    this.remarks = [
      `${quote(ranked[0].name)} scores best, ` +
        (rivals.length ? `but not clearly better than ${listOf(rivals)}.` : "and clearly so."),
      `The ${formatNumber(100 * this.level)}% intervals resample the ${setup.units ? "groups or blocks" : "rows"} ` +
        `that were tested. They allow neither for refitting${pairs.length > 1 ? " nor for the number of pairs" : " nor for other folds"}.`,
      unscored > 0 && `${counted(unscored, "row")} that some model could not predict counted for none of them.`,
      ...setup.caveats,
    ];
  }

  /** A row for each model, best first: `score`, and the `lower` and `upper` ends of its interval. */
  get table(): DataFrame {
    return figureFrame(this.scores);
  }

  /**
   * A row for each pair, such as `"msn - euclidean"`, the better model first: `difference`, `lower`, `upper`, and
   * `significant` where the interval lies above 0. Both models meet the same resamples, so this is far sharper than
   * seeing whether their own intervals overlap.
   */
  get differences(): DataFrame {
    return figureFrame(this.gaps);
  }

  /** The full cross-validation of one model, by its name. */
  of(model: string): CrossValidation {
    checkValue("of", "the model's name", model, is.text);
    const names = this.ranked.map(({ name }) => name);
    const found = this.ranked.find(({ name }) => name === matchName(model, names));
    if (!found) throw new OptionError(`The comparison has no model ${quote(model)}. ${suggestion(model, names)}`);
    return new CrossValidation(this.setup, found.predicted, found.name, found.specification);
  }

  /** @internal */
  describe(): Description {
    return {
      title: `Comparison by ${this.measure} (${this.setup.scheme})`,
      blocks: [knownBlock(this.scores), knownBlock(this.gaps, "Differences"), ...notes(...this.remarks)],
    };
  }
}

/** Each row to as many digits as its interval warrants. */
function knownBlock(figures: Figures, title?: string): TableBlock {
  const rows = figures.rows.map((row) => {
    const interval = { lower: Number(row.lower), upper: Number(row.upper) };
    const shown = Object.entries(row).map(([name, cell]) => [
      name,
      typeof cell === "number" ? scoreText(cell, interval) : cell,
    ]);
    return Object.fromEntries(shown);
  });
  return { ...figureBlock({ ...figures, rows }, title), rounded: true };
}
