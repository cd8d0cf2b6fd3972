import { pick, type Columns } from "../../common/columns";
import { Described } from "../../common/described";
import type { Description } from "../../common/description";
import { agreementMeasures, type AgreementMeasures } from "./measures";
import { mean } from "../../numeric/statistics";
import type { DataFrame } from "../../table/danfo";
import { figureBlock, figureFrame, notes, type Figures } from "../../accuracy/figures";
import { hexagonMembers } from "./hexagons";
import type { Pairs } from "../../accuracy/pairs";

/** One variable at one scale. */
export interface AgreementScale {
  variable: string;
  unit?: string;
  /** The distance between hexagons' centres, or 0 for the plots themselves. */
  size: number;
  observed: Float64Array;
  predicted: Float64Array;
  measures: AgreementMeasures;
}

/** How well predictions agree with observations, plot by plot and as means over ever larger areas. */
export class Agreement extends Described {
  /** @internal */
  readonly scales: readonly AgreementScale[];
  private readonly caveats: readonly (string | false)[];

  /** @internal */
  constructor(scales: readonly AgreementScale[], caveats: readonly (string | false)[]) {
    super();
    this.scales = scales;
    this.caveats = caveats;
  }

  /**
   * A row for each variable at each scale, such as `height` for plots and `height.5000` for hexagons: `variable`,
   * `size` (0 for plots), `n`, `ac`, `acSystematic`, `acUnsystematic`, `ks`, `slope` and `intercept`.
   */
  get table(): DataFrame {
    const figures = this.figures();
    return figureFrame({ ...figures, columns: ["variable", "size", ...figures.columns] });
  }

  /** @internal */
  describe(): Description {
    const figures = this.figures();
    const index = this.scales.map(({ variable, size }) => `${variable}, ${size ? `hexagons of ${size}` : "plots"}`);
    return {
      title: "Agreement",
      blocks: [
        figureBlock({ ...figures, index }),
        ...notes(
          "Perfect agreement has ac 1 and ks 0. A low acSystematic means bias, and a low acUnsystematic means scatter.",
          ...this.caveats,
        ),
      ],
    };
  }

  private figures(): Figures {
    return {
      index: this.scales.map(({ variable, size }) => (size ? `${variable}.${size}` : variable)),
      columns: ["n", "ac", "acSystematic", "acUnsystematic", "ks", "slope", "intercept"],
      rows: this.scales.map(({ variable, size, measures }) => ({ variable, size, ...measures })),
    };
  }
}

function scaleOf(variable: string, size: number, observed: Float64Array, predicted: Float64Array): AgreementScale {
  return { variable, size, observed, predicted, measures: agreementMeasures(observed, predicted) };
}

export function plotScale({ name, observed, predicted }: Pairs): AgreementScale {
  return scaleOf(name, 0, observed, predicted);
}

/** Means in the hexagons that hold at least `minPlots`. `x` and `y` locate the input rows of `pairs`. */
export function hexagonScale(pairs: Pairs, [x, y]: Columns, size: number, minPlots: number): AgreementScale {
  const members = hexagonMembers(pick(x, pairs.rows), pick(y, pairs.rows), size);
  const kept = members.filter((plots) => plots.length >= minPlots);
  const means = (values: Float64Array): Float64Array => Float64Array.from(kept, (plots) => mean(pick(values, plots)));
  return scaleOf(pairs.name, size, means(pairs.observed), means(pairs.predicted));
}
