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
import type { CrossValidation } from "../cross-validate";
import { byScore, measureOf, type ValidationSetup } from "../setup";

/** The rows on which all are scored. Maps alone need no folds. */
export type Trial = Pick<ValidationSetup, "tested" | "observed" | "units" | "design" | "scheme" | "caveats">;

/** A model or a map, with its predictions of each response. They follow the trial's `tested`. */
export interface Entrant<Best, Report> {
  name: string;
  subject: Best;
  predicted: Float64Array[];
  report(): Report;
  /** More columns of its row in the table. */
  figures?: { values: Record<string, number>; shown: Record<string, string> };
}

export interface Contender<Best, Report> extends Entrant<Best, Report> {
  score: number;
  /** The score in each bootstrap resample. */
  resampled: Float64Array;
}

/** The scores of several models or maps on the same plots, and whether they differ by more than chance. */
export class Comparison<Best = Specification, Report = CrossValidation> extends Described {
  /** The model with the best score, ready to `fit`, or the map. See `differences` for whether its lead is real. */
  readonly best: Best;
  /** How many plots some model or map could not be scored on, and so counted for none. */
  readonly missing: number;
  /** What the scores measure, such as "R²". */
  readonly measure: string;
  /** The confidence level of the intervals. */
  readonly level: number;
  private readonly setup: Trial;
  private readonly ranked: readonly Contender<Best, Report>[];
  private readonly scores: Figures;
  private readonly gaps: Figures;
  private readonly remarks: readonly (string | false)[];

  /** @internal */
  constructor(
    setup: Trial,
    contenders: readonly Contender<Best, Report>[],
    bootstrap: Bootstrap,
    leftOut?: { count: number; text: string },
  ) {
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
    const isRefitted = "folds" in setup;
    this.best = ranked[0].subject;
    this.missing = leftOut?.count ?? unscored;
    this.measure = measureOf(setup);
    this.level = bootstrap.level;
    this.setup = setup;
    this.ranked = ranked;
    this.scores = {
      corner: leftOut ? "name" : "model",
      index: ranked.map(({ name }) => name),
      columns: ["score", "lower", "upper", ...Object.keys(ranked[0].figures?.values ?? {})],
      rows: ranked.map(({ score, resampled, figures }) => ({
        score,
        ...bootstrap.interval(resampled),
        ...figures?.values,
      })),
    };
    this.gaps = {
      index: pairs.map(({ a, b }) => `${a} - ${b}`),
      columns: ["difference", "lower", "upper", "significant"],
      rows: pairs,
    };
    this.remarks = [
      `${quote(ranked[0].name)} scores best, ` +
        (rivals.length ? `but not clearly better than ${listOf(rivals)}.` : "and is clearly better than the others."),
      `The ${formatNumber(100 * this.level)}% intervals resample the ${setup.units ? "groups or blocks" : "rows"} that were tested.` +
        (isRefitted
          ? ` They allow neither for refitting${pairs.length > 1 ? " nor for the number of pairs" : " nor for other folds"}.`
          : pairs.length > 1
            ? " They do not allow for the number of pairs."
            : ""),
      leftOut?.text ??
        (unscored > 0 &&
          `${counted(unscored, "row")} that some model could not predict had to be left out for all models.`),
      ...setup.caveats,
    ];
  }

  /**
   * A row for each model or map, best first: `score`, and the `lower` and `upper` ends of its interval. Where there are
   * maps, also `rmse`, `mae`, `bias` and `slope`, or `kappa`; and `n`.
   */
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

  /** The full report on one model or map, by its name. Where there are maps, it is on the plots that all share. */
  of(model: string): Report {
    checkValue("of", "the model's name", model, is.text);
    const names = this.ranked.map(({ name }) => name);
    const found = this.ranked.find(({ name }) => name === matchName(model, names));
    if (!found) throw new OptionError(`The comparison has no model ${quote(model)}. ${suggestion(model, names)}`);
    return found.report();
  }

  /** @internal */
  describe(): Description {
    const rows = this.scores.rows.map((row, rank) => ({ ...row, ...this.ranked[rank].figures?.shown }));
    return {
      title: `Comparison by ${this.measure} (${this.setup.scheme})`,
      blocks: [knownBlock({ ...this.scores, rows }), knownBlock(this.gaps, "Differences"), ...notes(...this.remarks)],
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
