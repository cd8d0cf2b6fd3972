import { Described } from "../common/described";
import type { Block, Description } from "../common/description";
import { DataError } from "../common/errors";
import { counted } from "../common/wording";
import { type FormulaInput, toFormula } from "../formula/formula";
import { type TableInput, toTable } from "../table/table";
import { faultsOf } from "./faults";
import type { Fault, Finding } from "./finding";
import { layout } from "./layout";
import { outliers } from "./outliers";
import { Subject } from "./subject";

/** The most findings of each seriousness that the summary prints. */
const MOST_SHOWN = { serious: 10, note: 6 };

/** What `checkPlots` found in a table. */
export class PlotCheck extends Described {
  /** Everything found, the serious first. It is empty for a clean table. */
  readonly findings: readonly Finding[];
  /** @internal */
  readonly subject: Subject;
  /** @internal */
  readonly faults: readonly Fault[];

  /** @internal */
  constructor(subject: Subject, faults: readonly Fault[]) {
    super();
    this.subject = subject;
    const rank = ({ seriousness, kind }: Fault): number =>
      seriousness === "serious" ? 0 : kind === "outliers" ? 2 : 1;
    this.faults = [...faults].sort((a, b) => rank(a) - rank(b));
    this.findings = this.faults.map(({ kind, seriousness, column, rows, message }) => ({
      kind,
      seriousness,
      column,
      rows: rows.map((row) => subject.table.ids[row]),
      message,
    }));
  }

  /** The findings that make a map or its accuracy wrong. */
  get serious(): Finding[] {
    return this.findings.filter(({ seriousness }) => seriousness === "serious");
  }

  /** @internal Such as "1 serious finding, 2 notes". */
  get verdict(): string {
    const serious = this.serious.length;
    const notes = this.findings.length - serious;
    if (!this.findings.length) return "nothing found";
    return (
      (serious ? counted(serious, "serious finding") : "nothing serious") + (notes ? `, ${counted(notes, "note")}` : "")
    );
  }

  /** @internal */
  describe(): Description {
    const { table, used } = this.subject;
    const blocks = (["serious", "note"] as const).flatMap((seriousness): Block[] => {
      const all = this.findings.filter((finding) => finding.seriousness === seriousness);
      const texts = all.slice(0, MOST_SHOWN[seriousness]).map(({ message }) => message);
      if (all.length > texts.length) texts.push(`The list in findings has ${all.length - texts.length} more.`);
      return texts.map((text) => ({ kind: "note", text: `${seriousness === "note" ? "Note" : "Serious"}: ${text}` }));
    });
    const title = `Checks on ${counted(table.rowCount, "row")} and ${counted(used.length, "column")}: ${this.verdict}`;
    return { title, blocks };
  }
}

/**
 * Looks in a table of plots for fill values, labels that differ only in case, rows of totals, repeated plots, IDs used
 * as numbers, outliers and clustering. With a formula it checks the columns that the formula uses; else all of them.
 *
 * @example checkPlots(plots, "height ~ red + nir + elevation").serious
 */
export function checkPlots(table: TableInput, fx?: FormulaInput): PlotCheck {
  const subject = new Subject(toTable(table, "checkPlots"), fx === undefined ? [] : [toFormula(fx, "checkPlots")]);
  if (!subject.table.rowCount) throw new DataError("checkPlots: the table has no rows.");
  const { faults, plots } = faultsOf(subject);
  return new PlotCheck(subject, [...faults, ...layout(plots), ...outliers(plots, faults)]);
}
