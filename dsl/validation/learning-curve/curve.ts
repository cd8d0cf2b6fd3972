import { figureBlock, figureFrame, notes, type Figures } from "../../accuracy/figures";
import { Described } from "../../common/described";
import type { Description } from "../../common/description";
import { counted } from "../../common/wording";
import type { Specification } from "../../models/specification";
import type { DataFrame } from "../../table/danfo";
import { withShortScores } from "../chosen";
import { withShortRmse } from "../rmse-columns";
import { measureOf, type ValidationSetup } from "../setup";

/** A model's cross-validated accuracy against the number of plots that it was trained on. */
export class LearningCurve extends Described {
  /** What the scores measure, such as "R²". */
  readonly measure: string;
  private readonly figures: Figures;
  private readonly title: string;
  private readonly caveats: (string | false | undefined)[];

  /** @internal `unscored` test rows could not be predicted at some size. */
  constructor(
    setup: ValidationSetup,
    rows: readonly Record<string, number>[],
    { label, choice }: Specification,
    repeats: number,
    unscored: number,
  ) {
    super();
    this.measure = measureOf(setup);
    this.figures = { index: rows.map((_, row) => row), columns: Object.keys(rows[0]), rows };
    this.title = `Learning curve of ${label} (${setup.scheme})`;
    this.caveats = [
      `The score is the ${this.measure} when training on n plots` +
        (repeats > 1
          ? `. Figures are means of ${repeats} random draws, and scoreSd is the standard deviation between draws.`
          : "."),
      unscored > 0 &&
        `${counted(unscored, "test row")} could not be predicted from some draw, and ${unscored > 1 ? "are" : "is"} left out at every size.`,
      ...setup.caveats,
      choice,
    ];
  }

  /**
   * A row for each size: the number of plots `n`, the mean `score` of the draws, its standard deviation `scoreSd`, and
   * the mean `rmse`. With several numbers, each has its own, such as `rmse_height`.
   */
  get table(): DataFrame {
    return figureFrame(this.figures);
  }

  /** @internal */
  describe(): Description {
    const { columns, rows } = withShortScores(this.figures);
    const shown = rows.map((row) => withShortRmse({ ...row, scoreSd: Number(Number(row.scoreSd).toFixed(3)) }));
    const table = { corner: "n", index: rows.map(({ n }) => Number(n)), columns: columns.slice(1), rows: shown };
    return { title: this.title, blocks: [figureBlock(table), ...notes(...this.caveats)] };
  }
}
