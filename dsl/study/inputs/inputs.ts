import { PlotCheck } from "../../checks/check-plots";
import { faultsOf } from "../../checks/faults";
import { layout } from "../../checks/layout";
import { outliers } from "../../checks/outliers";
import { Subject } from "../../checks/subject";
import { Described } from "../../common/described";
import type { Description } from "../../common/description";
import { wording } from "../../common/message";
import { is } from "../../common/options";
import { type Warning, warningText } from "../../common/warn";
import type { DesignOptions } from "../../design/options";
import type { Formula } from "../../formula/formula";
import type { IndependenceOptions } from "../../holdout/holdout";
import type { Raster } from "../../raster/raster";
import type { DataFrame } from "../../table/danfo";
import { frameOf } from "../../table/frame";
import { Points } from "../../table/points";
import type { Polygons } from "../../table/polygons";
import type { Table } from "../../table/table";
import { type Account, describeAccount } from "./account";
import { studyWording } from "./messages";

/** Plots and rasters that are ready for a model, with an account of how they were made so. */
export class Inputs extends Described {
  /** The formula, with any dot spelt out as the bands. */
  readonly formula: Formula;
  /**
   * The plots that have all that the formula reads: `Points` in the rasters' CRS, or a DataFrame if they have no
   * coordinates.
   */
  readonly plots: Points | DataFrame;
  /** The bands that the formula reads, on one grid, with no data where the mask hides them. */
  readonly predictors: Raster;
  /** The zones, in the rasters' CRS or on their grid. */
  readonly zones: Polygons | Raster | undefined;
  /** The `groups` and `like` that validate these plots fairly, for `accuracy`, intervals and `folds`. */
  readonly holdout: Pick<IndependenceOptions, "groups" | "like">;
  /** The sampling design of these plots, as options for `accuracy` and `estimateZones`. It is empty if none was given. */
  readonly design: DesignOptions;
  /** The warnings that reading gave. */
  readonly warnings: readonly string[];
  /** @internal The same, with their codes and severity. */
  readonly raised: readonly Warning[];
  /** @internal */
  readonly table: Table;
  /** @internal */
  readonly account: Account;
  private checked?: PlotCheck;

  /** @internal */
  constructor(
    parts: Pick<Inputs, "formula" | "table" | "predictors" | "zones" | "holdout" | "design" | "raised" | "account">,
  ) {
    super();
    const { table } = parts;
    const { location } = table;
    this.formula = parts.formula;
    this.plots = location ? new Points(frameOf(table), location.x, location.y, location.crs) : frameOf(table);
    this.predictors = parts.predictors;
    this.zones = parts.zones;
    this.holdout = parts.holdout;
    this.design = parts.design;
    this.raised = parts.raised;
    this.warnings = parts.raised.map(warningText);
    this.table = table;
    this.account = parts.account;
  }

  /** What `checkPlots` finds in these plots, less what `holdout` has dealt with. */
  get check(): PlotCheck {
    return (this.checked ??= wording.run(studyWording(this.account.extracted), () => this.checkPlots()));
  }

  private checkPlots(): PlotCheck {
    const { groups, like } = this.holdout;
    const subject = new Subject(this.table, [this.formula]);
    const { faults, plots } = faultsOf(subject, { isGrouped: groups !== undefined });
    const isDealtWith = (kind: string): boolean => (kind === "clustering" ? Boolean(like || groups) : groups === false);
    const all = [...faults, ...layout(plots).filter(({ kind }) => !isDealtWith(kind)), ...outliers(plots, faults)];
    return new PlotCheck(subject, all);
  }

  /** @internal */
  describe(): Description {
    return describeAccount(this.account, this.table.rowCount, this.predictors, this.holdout);
  }
}

/** @internal */
export const isInputs = is.rule("what readInputs gives", (value) => value instanceof Inputs);
