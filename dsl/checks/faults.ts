import { rowsByKey } from "../common/group-by";
import { adviceFor } from "../common/message";
import { is, type Rules } from "../common/options";
import { warn } from "../common/warn";
import { listOf } from "../common/wording";
import type { Formula } from "../formula/formula";
import type { Table } from "../table/table";
import { fillValues } from "./fill-values";
import type { Fault } from "./finding";
import { formulaSlips } from "./formula-slips";
import { idsAsNumbers } from "./ids";
import { warnOfKinds } from "./kinds";
import { labelCase } from "./label-case";
import { decisiveOutliers } from "./outliers";
import { repeatedPlots } from "./repeats";
import { Subject } from "./subject";
import { summaryRows } from "./summary-rows";

/** The option of all that fits a model to a user's table. */
export interface CheckOptions {
  /** Whether to warn of what `checkPlots` finds serious, such as fill values and rows of totals. Default true. */
  check?: boolean;
}

export const checkRules: Rules<CheckOptions> = { check: is.boolean };

/** What is to be done with a table, as far as that decides what is a fault. */
export interface Use {
  /** Whether the responses are averaged. Default: unknown. */
  averages?: boolean;
  /** Whether the user has said which rows belong together. */
  isGrouped?: boolean;
  /** Whether the predictors are simply all the columns of a table. */
  takesAll?: boolean;
  /** The positions of rows that are left out anyway. */
  dropped?: readonly number[];
}

/** The serious faults, and the table without its summary rows, which would mislead any further check. */
export function faultsOf(given: Subject, use: Use = {}): { faults: Fault[]; plots: Subject } {
  const summaries = summaryRows(given, use.dropped);
  const plots = given.blanking(summaries.rows);
  const swept = use.takesAll ? plots.predictors.flatMap(({ columns }) => columns) : plots.swept;
  const fills = fillValues(plots);
  const faults = [
    ...summaries.faults,
    ...fills,
    ...decisiveOutliers(plots, fills),
    ...formulaSlips(plots),
    ...labelCase(plots),
    ...idsAsNumbers(plots, use.averages, swept),
    ...(use.isGrouped || plots.places ? [] : repeatedPlots(plots)),
  ];
  return { faults, plots };
}

/** One fill value is often in every column, and three warnings make the point. */
const MOST_OF_A_KIND = 3;

export function warnOfFaults(table: Table, formulas: readonly Formula[], use: Use): void {
  const subject = new Subject(table, formulas);
  warnOfEach(faultsOf(subject, use).faults);
  warnOfKinds(subject, use.averages);
}

export function warnOfEach(faults: readonly Fault[]): void {
  for (const alike of rowsByKey(faults.map(({ kind }) => kind)).values()) {
    const more = alike.slice(MOST_OF_A_KIND).flatMap((i) => faults[i].column ?? []);
    alike.slice(0, MOST_OF_A_KIND).forEach((i, at) => {
      const { kind: code, column, message, remedy, seriousness: severity } = faults[i];
      const rest =
        more.length && at === MOST_OF_A_KIND - 1
          ? ` The same goes for ${listOf(more)}${adviceFor("more-faults", "; checkPlots lists all")}.`
          : "";
      warn({ code, about: column ?? undefined, text: message + rest, remedy, advice: "", severity });
    });
  }
}

/** What an accuracy figure made without `groups` should say of repeated plots, where coordinates are unknown. */
export function repeatsCaveats(table: Table, formula: Formula): string[] {
  const subject = new Subject(table, [formula]);
  return subject.places ? [] : repeatedPlots(subject).map(({ message }) => message);
}
