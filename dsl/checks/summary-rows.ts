import { isMissing, pick, range } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import { standardDeviation } from "../numeric/statistics";
import { type Fault, rowsText } from "./finding";
import { namesThings } from "./ids";
import { lastDigitOf } from "./numbers";
import type { Subject } from "./subject";

const TOTAL =
  /^(?:.+ )?(?:sub-?)?total(?:s|es?)? ?:?$|^(?:sum|summe|somme|gesamt|mean|average|avg|moyenne|mittelwert) ?:?$/i;
/** These may also be classes, such as the aspect N, so they count only next to a row that is already found. */
const OTHER_STATISTIC = /^(?:n|count|sd|se|std\.? ?dev\.?|stdev|var|variance|median|min|minimum|max|maximum) ?:?$/i;

const MOST_COLUMNS = 12;
/** How many rows at each end are compared with the rest. */
const END_ROWS = 3;
/** A row is reported only if a real plot would match as closely less often than this. */
const RISK = 1e-5;

/** Rows of totals or means: those labelled so, and those at either end that equal the sum or mean of the rest. */
export function summaryRows(subject: Subject, dropped: readonly number[] = []): { rows: number[]; faults: Fault[] } {
  const all = findRows(subject);
  const rows = all.filter((row) => !dropped.includes(row));
  if (!rows.length) return { rows: all, faults: [] };
  const [seem, plots, them] = rows.length > 1 ? ["seem", "plots", "them"] : ["seems", "a plot", "it"];
  const where = rowsText(subject.table, rows);
  const message =
    `${where[0].toUpperCase()}${where.slice(1)} ${seem} to summarise other rows, as totals or means do, ` +
    `but would count as ${plots}. Remove ${them} from the table.`;
  return { rows: all, faults: [{ kind: "summaryRows", seriousness: "serious", column: null, rows, message }] };
}

function findRows(subject: Subject): number[] {
  const { table } = subject;
  const columns = [...new Set([...subject.used, ...table.names])]
    .filter((name) => !namesThings(name))
    .slice(0, MOST_COLUMNS)
    .flatMap((name) => subject.numbers(name)?.values ?? []);
  // A row's label is its ID or, if that is no text, its first cell with anything in it.
  const cells = table.names.map((name) => table.cells(name));
  const labels = table.ids.map((id, row) => {
    const label = typeof id === "string" ? id : cells.find((column) => !isMissing(column[row]))?.[row];
    return typeof label === "string" ? label.trim() : "";
  });

  const found = new Set<number>();
  const labelled = subject.rowsWhere((row) => TOTAL.test(labels[row]));
  const uses = rowsByKey(labelled.map((row) => labels[row]));
  labelled.forEach((row, at) => {
    // A label that recurs may be a class, such as a total harvest, so its row must also sum up the rows above it.
    const start = at ? labelled[at - 1] + 1 : 0;
    const above = range(row - start).map((offset) => start + offset);
    if (uses.get(labels[row])!.length === 1 || summarises(columns, row, above)) found.add(row);
  });

  for (const isFromEnd of [true, false]) {
    const rows = subject.rowsWhere((row) => !found.has(row));
    if (isFromEnd) rows.reverse();
    for (let count = 1; count <= END_ROWS && count < rows.length; count++) {
      const rest = rows.slice(count);
      for (const row of rows.slice(0, count)) if (summarises(columns, row, rest)) found.add(row);
    }
  }

  // The loop also visits the rows that it adds.
  for (const row of found)
    for (const next of [row - 1, row + 1]) if (OTHER_STATISTIC.test(labels[next] ?? "")) found.add(next);
  return 2 * found.size > table.rowCount ? [] : [...found].sort((a, b) => a - b);
}

/** Whether three quarters of a row's numbers, and at least two, are the sum or mean of the other rows, as rounded. */
function summarises(columns: readonly Float64Array[], row: number, others: readonly number[]): boolean {
  let [matches, misses, chance] = [0, 0, 1];
  for (const column of columns) {
    const value = column[row];
    if (Number.isNaN(value)) continue;
    let [total, count] = [0, 0];
    for (let i = 0; i < others.length; i++)
      if (!Number.isNaN(column[others[i]])) {
        total += column[others[i]];
        count++;
      }
    const [mean, digit] = [total / count, lastDigitOf(value)];
    const tolerance = Math.max(0.55 * digit, 1e-6 * Math.abs(value));
    // A sum may be of values that had more digits than the table shows.
    const isSum = Math.abs(value - total) <= Math.max(tolerance, 0.003 * Math.abs(value));
    if (!isSum && !(Math.abs(value - mean) <= tolerance)) {
      if (4 * ++misses > columns.length) return false;
      continue;
    }
    const values = pick(column, others).filter((each) => !Number.isNaN(each));
    const spread = standardDeviation(values);
    if (!(spread > 0)) continue;
    matches++;
    // Coarse rounding, or a value that other rows share, makes a match likely by chance.
    const shared = values.filter((each) => each === value).length / count;
    chance *= Math.min(1, Math.max(digit / Math.max(spread, Math.abs(value - mean)), shared));
  }
  return matches >= Math.max(2, 3 * misses) && chance < RISK;
}
