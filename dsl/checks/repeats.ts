import { type Column, isMissing } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import { Random } from "../common/random";
import { option } from "../common/message";
import { counted, quote } from "../common/wording";
import { mean, median, variance } from "../numeric/statistics";
import type { Fault } from "./finding";
import { isIdColumn, namesPlots, namesThings } from "./ids";
import { distinctOf, type Numbers } from "./numbers";
import { columnsOf, type Subject } from "./subject";
import { Cloud, type Twins } from "./twins";

/** Fewer repeats than these hardly move an accuracy figure, or may be luck. */
const LEAST_SHARE = 0.1;
const LEAST_PLOTS = 5;

const MOST_COLUMNS = 12;

/** Plots that have several rows, in a table that does not say where its rows lie. */
export function repeatedPlots(subject: Subject): Fault[] {
  const predictors = tellingColumns(subject);
  if (!predictors.length) return [];
  const gappy = predictors.filter(({ values }) => values.includes(NaN));
  const complete = subject.rowsWhere((row) => gappy.every(({ values }) => !Number.isNaN(values[row])));
  const key = subject.table.names
    .filter(namesThings)
    .sort((a, b) => Number(namesPlots(b)) - Number(namesPlots(a)))
    .find((name) => repeatsBy(subject, name, complete, predictors));
  if (key !== undefined) return [keyedFault(subject, key, complete)];

  const sample = new Cloud(predictors, complete).sample();
  const found = sample.flatMap((twins) => twins ?? []);
  const certain = found.filter(({ isCertain }) => isCertain);
  const repeats = found.length >= 0.4 * sample.length ? found : certain;
  const plots = new Set(repeats.map(({ row, twins }) => Math.min(row, ...twins))).size;
  if (plots < LEAST_PLOTS || repeats.length < LEAST_SHARE * sample.length) return [];
  // Near-duplicate rows inflate accuracy only if their responses agree more than those of other neighbours.
  const responses = columnsOf(subject.responses).filter((name) => !isIdColumn(subject, name));
  const inflatesAccuracy = subject.responses.length
    ? responses.some((name) => agree(subject.column(name), repeats, responses.length))
    : certain.length >= 0.5 * sample.length;
  if (!inflatesAccuracy) return [];

  const shared = keyOf(subject, repeats, predictors);
  if (shared !== undefined) return [keyedFault(subject, shared, complete)];
  const share = Math.round((20 * found.length) / sample.length) * 5;
  const message =
    `${share < 100 ? `About ${share}%` : "All or nearly all"} of the rows repeat another row's predictors, exactly or nearly, as remeasured ` +
    `plots would. ${CONSEQUENCE} ${option("groups")}. Give it a column that names each row's plot.`;
  const rows = [...new Set(found.flatMap(({ row, twins }) => [row, ...twins]))].sort((a, b) => a - b);
  return [{ kind: "repeatedPlots", seriousness: "serious", column: null, rows, message }];
}

const CONSEQUENCE =
  "A row is then predicted from its own repeats, so accuracy is overestimated and intervals are too narrow, unless you give";

/** The numeric predictors that can tell plots apart. One of a few values, such as the year, may tell only visits apart. */
function tellingColumns(subject: Subject): Numbers[] {
  const names = subject.formulas.length ? columnsOf(subject.predictors) : subject.used;
  const all = names.flatMap((name) => (isIdColumn(subject, name) ? [] : (subject.numbers(name) ?? [])));
  const fine = all.filter(({ variety }) => variety > 8);
  return (fine.length >= 2 ? fine : all.filter(({ variety }) => variety > 1)).slice(0, MOST_COLUMNS);
}

/** The rows of each label that has several. */
function repeatedIn(subject: Subject, name: string, rows: readonly number[]): number[][] {
  const cells = subject.table.cells(name);
  return [...rowsByKey(rows.map((row) => cells[row]))].flatMap(([label, members]) =>
    members.length > 1 && !isMissing(label) ? [members.map((member) => rows[member])] : [],
  );
}

/** Whether an ID repeats among rows that are alike. Plots numbered anew in each stand are not, nor those of a county. */
function repeatsBy(subject: Subject, name: string, rows: readonly number[], predictors: readonly Numbers[]): boolean {
  const numbers = subject.numbers(name);
  if (numbers && (distinctOf(numbers.sorted).length === numbers.sorted.length || !isIdColumn(subject, name)))
    return false;
  const groups = repeatedIn(subject, name, rows);
  const count = groups.reduce((total, { length }) => total + length, 0);
  if (groups.length < LEAST_PLOTS || count < LEAST_SHARE * rows.length) return false;
  if (!namesPlots(name) && count > 6 * groups.length) return false;
  const random = new Random(1);
  const pairs = groups.flatMap((group) =>
    random
      .shuffle([...group])
      .slice(1)
      .map((row) => [group.find((other) => other !== row)!, row]),
  );
  const unlikeness = predictors.map(
    ({ values, sample }) => mean(pairs.map(([a, b]) => (values[a] - values[b]) ** 2)) / (2 * variance(sample)),
  );
  // With few pairs to go by, they must be more alike.
  const limit = (namesPlots(name) ? 0.5 : 0.05) * Math.min(1, pairs.length / 30);
  return median(unlikeness) < limit;
}

/** Whether twins differ in a response much less than a row and its nearest other neighbour do. */
function agree({ values, levels }: Column, repeats: readonly Twins[], tries: number): boolean {
  const gap = (a: number, b: number): number =>
    levels ? Number(values[a] !== values[b]) : Math.abs(values[a] - values[b]);
  let [wins, losses] = [0, 0];
  for (const { row, twins, stranger } of repeats) {
    // Each plot votes once, however many of its rows are in the sample.
    const weight = 1 / (twins.length + 1);
    const [near, far] = [gap(row, twins[0]), gap(row, stranger)];
    if (near < far) wins += weight;
    if (near > far) losses += weight;
  }
  // A sign test, stricter the more responses are tried.
  return wins - losses > (2 + Math.log10(tries)) * Math.sqrt(wins + losses) && wins > 2 * losses;
}

/** A column whose labels twins share, and their other neighbours do not. */
function keyOf(subject: Subject, repeats: readonly Twins[], predictors: readonly Numbers[]): string | undefined {
  const used = new Set(subject.formulas.length ? subject.used : predictors.map(({ name }) => name));
  return subject.table.names.find((name) => {
    if (used.has(name) || subject.numbers(name)?.isWhole === false) return false;
    const cells = subject.table.cells(name);
    const parted = repeats.filter(
      ({ row, twins, stranger }) => cells[row] === cells[twins[0]] && cells[row] !== cells[stranger],
    );
    return parted.length >= 0.9 * repeats.length && new Set(cells).size >= cells.length / 8;
  });
}

function keyedFault(subject: Subject, column: string, complete: readonly number[]): Fault {
  const groups = repeatedIn(subject, column, complete);
  const rows = groups.flat().sort((a, b) => a - b);
  const message =
    `${counted(rows.length, "row")} are repeats of ${counted(groups.length, "plot")}, according to column ${quote(column)}. ` +
    `${CONSEQUENCE} ${option({ groups: column })}.`;
  return { kind: "repeatedPlots", seriousness: "serious", column, rows, message };
}
