import { isMissing, range } from "../../common/columns";
import { rowsByKey } from "../../common/group-by";
import { type Fault, rowsText } from "../finding";
import { namesThings } from "../ids";
import { type Numbers, valueAt } from "../numbers";
import type { Subject } from "../subject";
import { Evidence } from "./evidence";
import type { Figures } from "./figures";
import { oddRows } from "./odd-rows";
import { Search } from "./search";

/** More columns than these would add cost, and little certainty. */
const MOST_COLUMNS = 8;
const MOST_GROUPINGS = 4;
const MOST_GROUPS = 300;

const LONG_TABLE = 2000;

const NOUNS: Record<keyof Figures, string> = {
  sum: "sums",
  mean: "means",
  count: "counts",
  median: "medians",
  low: "minima",
  high: "maxima",
  variance: "variances",
  sd: "standard deviations",
  populationSd: "standard deviations",
  standardError: "standard errors",
};

/** Rows that hold the totals, means or other figures of other rows. Only their numbers prove it, never their words. */
export function summaryRows(subject: Subject, dropped: readonly number[] = []): { rows: number[]; faults: Fault[] } {
  const found = searched(subject);
  const all = [...found.keys()].sort((a, b) => a - b);
  const gone = new Set(dropped);
  const rows = all.filter((row) => !gone.has(row));
  if (!rows.length) return { rows: all, faults: [] };
  const nouns = [...new Set(all.flatMap((row) => found.get(row)!.map((figure) => NOUNS[figure])))];
  const [seem, plots, them] = rows.length > 1 ? ["seem", "plots", "them"] : ["seems", "a plot", "it"];
  const where = rowsText(subject.table, rows);
  const message =
    `${where[0].toUpperCase()}${where.slice(1)} ${seem} to summarise other rows (their ${nouns.join(", ")}), ` +
    `but would count as ${plots}. Remove ${them} from the table.`;
  return { rows: all, faults: [{ kind: "summaryRows", seriousness: "serious", column: null, rows, message }] };
}

function searched(subject: Subject): Search["found"] {
  const { table } = subject;
  const columns = measurements(subject);
  if (columns.length < 2 || table.rowCount < 4) return new Map();
  const odd = oddRows(table);
  const search = new Search(new Evidence(columns), table.rowCount, odd);
  search.runs(search.remaining());
  search.runs(search.remaining().reverse());
  // A long table is searched further only if it shows some sign of more.
  const isSuspect =
    search.found.size > 0 || (odd.size > 0 && odd.size <= MOST_GROUPS) || columns.filter(hasGiant).length >= 2;
  if (table.rowCount > LONG_TABLE && !isSuspect) return search.found;
  // A grand total at either end spoils the sum of the run beside it.
  for (const rows of [search.remaining(), search.remaining().reverse()]) search.runs(rows.slice(1, 2000));
  for (const { groups, strays } of groupings(subject, odd)) for (const group of groups) search.group(group, strays);
  search.whole();
  // Those found lower the bar for any others.
  if (search.found.size) search.whole();
  return search.found;
}

const hasGiant = ({ low, high, sample }: Numbers): boolean =>
  Math.max(-low, high) > 20 * Math.max(-valueAt(sample, 0.02), valueAt(sample, 0.98));

/** The columns to judge by: those in use first, and of those the ones whose values seldom recur. */
function measurements(subject: Subject): Numbers[] {
  const varied = (names: readonly string[]): Numbers[] =>
    names
      .filter((name) => !namesThings(name))
      .slice(0, 2 * MOST_COLUMNS)
      .flatMap((name) => subject.numbers(name) ?? [])
      .filter(({ low, high }) => low < high)
      .sort((a, b) => b.variety - a.variety);
  const used = varied(subject.used);
  const others = subject.table.names.filter((name) => !subject.used.includes(name));
  return [...used, ...varied(others.slice(0, Math.max(0, 2 * (MOST_COLUMNS - used.length))))].slice(0, MOST_COLUMNS);
}

/** The rows of each label of a few columns, and the rows that might sum them from outside. */
function groupings(subject: Subject, odd: ReadonlyMap<number, unknown>): { groups: number[][]; strays: number[] }[] {
  const { table } = subject;
  const all = [{ groups: [range(table.rowCount)], strays: [] as number[] }];
  const most = Math.min(MOST_GROUPS, table.rowCount / 2);
  for (const name of table.names) {
    const cells = table.cells(name);
    if (all.length > MOST_GROUPINGS) break;
    if (new Set(cells.slice(0, 3 * MOST_GROUPS)).size > most) continue;
    if (cells.some((cell) => typeof cell === "number" && cell % 1)) continue;
    const labelled = [...rowsByKey(cells)];
    const isGroup = ([label, rows]: (typeof labelled)[number]): boolean => rows.length > 2 && !isMissing(label);
    const groups = labelled.filter(isGroup).map(([, rows]) => rows);
    const strays = new Set([...labelled.flatMap((each) => (isGroup(each) ? [] : each[1])), ...odd.keys()]);
    if (groups.length > 1 && groups.length <= most) all.push({ groups, strays: [...strays].slice(-2 * MOST_GROUPS) });
  }
  return all;
}
