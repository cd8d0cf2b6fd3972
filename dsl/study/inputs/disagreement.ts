// Whether a table's column says at the plots what the band of its name says.
import { isMissing, labelFinder, range } from "../../common/columns";
import { formatCell } from "../../common/description-text";
import { option } from "../../common/message";
import { warn } from "../../common/warn";
import { counted, listOf, quote } from "../../common/wording";
import { standardDeviation } from "../../numeric/statistics";
import type { Cell, NamedCells } from "../../table/cells";
import { rowName } from "../../table/column";
import type { Table } from "../../table/table";

/** A few plots on the edge of a cell may have been read from the next one. */
const TOLERATED_SHARE = 0.05;

/** For each number, the step of its last digit, as far as all of them show a fixed count of decimals or of digits. */
function roundingSteps(values: readonly number[]): number[] {
  const spelt = values.map((value) => {
    const [digits, power] = Number(value.toPrecision(12)).toExponential().split("e");
    return { count: digits.replace(/\D/g, "").length, power: Number(power) };
  });
  const some = spelt.filter((_, row) => values[row] !== 0);
  const mostDigits = some.reduce((most, { count }) => Math.max(most, count), 1);
  const finest = some.reduce(
    (least, { count, power }) => Math.min(least, power - count + 1),
    some.length ? Infinity : 0,
  );
  return spelt.map(({ power }, row) => 10 ** Math.max(finest, values[row] ? power - mostDigits + 1 : finest));
}

/** The positions at which two lists differ by more than rounding, the worst first; none if those are few and slight. */
function differing(own: readonly Cell[], read: readonly Cell[]): number[] {
  const all = range(own.length);
  if (![...own, ...read].every((cell) => typeof cell === "number")) {
    const rows = all.filter((row) => labelFinder([own[row]!])(read[row]!) === undefined);
    return rows.length > TOLERATED_SHARE * own.length ? rows : [];
  }
  const [a, b] = [own, read] as number[][];
  const [steps, spread] = [roundingSteps(a), standardDeviation(b) || 0];
  const bandStep = b.every(Number.isInteger) ? 1 : 0;
  const gap = (row: number): number => Math.abs(a[row] - b[row]);
  const slack = (row: number): number => Math.max(steps[row], bandStep, 0.01 * spread, 1e-6 * Math.abs(b[row]));
  const rows = all.filter((row) => gap(row) >= slack(row)).sort((one, other) => gap(other) - gap(one));
  return rows.length > TOLERATED_SHARE * own.length || (rows.length && gap(rows[0]) > 3 * spread) ? rows : [];
}

/** Warns, once for all, of the columns that differ from what was `read` from the rasters at the same rows. */
export function warnOfDisagreement(table: Table, read: readonly NamedCells[]): void {
  const faults = read.flatMap(([name, cells]) => {
    const own = table.cells(name);
    const rows = range(table.rowCount).filter((row) => !isMissing(own[row]) && !isMissing(cells[row]));
    const worst = differing(
      rows.map((row) => own[row]),
      rows.map((row) => cells[row]),
    );
    if (!worst.length) return [];
    const row = rows[worst[0]];
    const example =
      `${quote(name)} differs at ${worst.length} of ${counted(rows.length, "plot")}: ${rowName(table.ids, row)} has ` +
      `${formatCell(own[row])}, and its cell ${formatCell(cells[row])}`;
    return [{ name, example }];
  });
  if (!faults.length) return;
  const more = faults.length > 1 ? ` The same is true of ${listOf(faults.slice(1).map(({ name }) => name))}.` : "";
  warn({
    code: "table-disagrees",
    severity: "serious",
    text:
      `The table and the rasters disagree. ${faults[0].example}.${more} The model learns from the table but maps the ` +
      `rasters: check their units and dates, and the plots' ${option("crs")}. To use the rasters' values, give ${option({ extract: true })}.`,
  });
}
