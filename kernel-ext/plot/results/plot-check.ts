import type { PlotCheck } from "../../../dsl/checks/check-plots";
import type { FindingKind } from "../../../dsl/checks/finding";
import { foldedLabel } from "../../../dsl/checks/label-case";
import { valueAt, type Numbers } from "../../../dsl/checks/numbers";
import { compareLabels, pick, range, type Label } from "../../../dsl/common/columns";
import { formatNumber } from "../../../dsl/common/description-text";
import { rowsByKey } from "../../../dsl/common/group-by";
import { Random, scramble } from "../../../dsl/common/random";
import { counted } from "../../../dsl/common/wording";
import { barsPanel } from "../charts/rows";
import { BLUE, ORANGE, seriesColor } from "../colors";
import { axesAround, PLACE_HOVER } from "../maps/map-axes";
import { axis, dots, dotStyle, hover, labelAxis, limitsOf, named, rowsToDraw } from "../marks";
import { noteOf, type Panel, type Picture } from "../picture";
import type { PlotlyTrace } from "../plotly";
import { escapeText, shortText } from "../text";

const MOST_COLUMNS = 16;
const MOST_DOTS = 300;
const MOST_LABELS = 24;

/** How a row that a check found is marked. Of several, the first serves. */
const MARKS: { kind: FindingKind; name: string; symbol: string }[] = [
  { kind: "fillValue", name: "Fill value", symbol: "x" },
  { kind: "summaryRows", name: "Summary row", symbol: "diamond" },
  { kind: "outliers", name: "Outlier", symbol: "circle-open" },
  { kind: "idAsNumber", name: "ID as a number", symbol: "circle" },
  { kind: "repeatedPlots", name: "Repeated plot", symbol: "circle" },
  { kind: "revisits", name: "Same coordinates", symbol: "circle" },
];

/** Every column's values side by side, the labels that clash, and the plots on the ground, with what was found marked. */
export function plotCheckPicture(check: PlotCheck): Picture {
  const { subject, faults } = check;
  const isAtFault = (name: string): boolean => faults.some(({ column }) => column === name);
  const numbers = subject.used.flatMap((name) => subject.numbers(name) ?? []);
  const shown = [...numbers]
    .sort((a, b) => Number(isAtFault(b.name)) - Number(isAtFault(a.name)))
    .slice(0, MOST_COLUMNS);
  const clashing = faults.flatMap(({ kind, column }) => (kind === "labelCase" ? column! : [])).slice(0, 2);
  const map = mapPanel(check);
  const panels = [
    ...(shown.length
      ? [
          valuesPanel(
            check,
            numbers.filter((column) => shown.includes(column)),
          ),
        ]
      : []),
    ...(clashing.length || shown.length ? clashing : subject.used.slice(0, 2)).map((name) => labelsPanel(check, name)),
    ...(map ? [map] : []),
  ];
  // Each mark has one place in the legend, whichever panels use it.
  const listed = new Set<unknown>();
  for (const trace of panels.flatMap(({ traces }) => traces).filter(({ showlegend }) => showlegend)) {
    trace.showlegend = !listed.has(trace.name);
    listed.add(trace.name);
  }
  const note = noteOf(
    `${counted(subject.table.rowCount, "row")}: ${check.verdict}`,
    shown.length < numbers.length && `${shown.length} of ${numbers.length} columns of numbers drawn`,
    subject.table.rowCount > MOST_DOTS &&
      shown.length > 0 &&
      `at most ${MOST_DOTS} points of each kind for each column`,
  );
  return { title: "Checks on the plots", note, panels, columns: Math.min(2, panels.length) };
}

/** The rows of each mark, in one column or (without one) in any. Those of −1 have none. */
function rowsByMark({ subject, faults }: PlotCheck, name?: string): [mark: number, rows: number[]][] {
  const marks = new Int8Array(subject.table.rowCount).fill(-1);
  for (const [mark, { kind }] of [...MARKS.entries()].reverse())
    for (const fault of faults.filter((each) => each.kind === kind)) {
      const isOwn = fault.column === name;
      if (kind === "idAsNumber" && isOwn) marks.fill(mark);
      const applies =
        kind === "revisits" ? !name : !name || isOwn || kind === "summaryRows" || kind === "repeatedPlots";
      if (applies) for (const row of fault.rows) marks[row] = mark;
    }
  const depth = (mark: number): number => (mark < 0 ? MARKS.length : mark);
  return [...rowsByKey(marks)].sort(([a], [b]) => depth(b) - depth(a));
}

function markStyle(mark: number, count: number): Partial<PlotlyTrace> {
  if (mark < 0) return { marker: { ...dotStyle(Math.max(151, count)), opacity: 0.45 } };
  const { name, symbol } = MARKS[mark];
  const color = seriesColor(Math.min(mark + 1, 4 + Number(mark === 3)));
  const marker =
    symbol === "circle" ? dotStyle(151, color) : { color, symbol, size: 9, line: { width: Number(mark === 2) * 2 } };
  return { ...named(name), marker };
}

/** Near the median the scale is even. Far from it, it is logarithmic, so that −9999 does not flatten the rest. */
const FARTHEST = 10_000;
const squeezed = (spreads: number): number => Math.asinh(Math.max(-FARTHEST, Math.min(FARTHEST, spreads)));

function valuesPanel(check: PlotCheck, columns: readonly Numbers[]): Panel {
  const { ids } = check.subject.table;
  const traces = columns.flatMap(({ name, values }, position) => {
    const groups = rowsByMark(check, name).map(([mark, rows]) => ({
      mark,
      rows: rows.filter((row) => !Number.isNaN(values[row])),
    }));
    const usual = groups.flatMap(({ mark, rows }) => (mark < 0 || mark > 2 ? rows : []));
    const sorted = pick(values, usual).sort();
    const middle = valueAt(sorted, 0.5) ?? 0;
    const spread = (valueAt(sorted, 0.9) - valueAt(sorted, 0.1)) / 2.56 || (sorted.at(-1)! - sorted[0]) / 2 || 1;
    return groups.map(({ mark, rows: all }) => {
      const rows = new Random(1).shuffle(all).slice(0, MOST_DOTS);
      const x = rows.map((row) => Number(squeezed((values[row] - middle) / spread).toFixed(3)));
      const y = rows.map((row) => position + (scramble(row + 1) % 28) / 100);
      const text = rows.map((row) => `row ${escapeText(ids[row])}: ${formatNumber(values[row])}`);
      return dots(x, y, { ...markStyle(mark, rows.length), text, hovertemplate: hover(escapeText(name), "%{text}") });
    });
  });
  const widest = Math.max(squeezed(4), ...traces.map(({ x }) => Math.max(0, ...(x as number[]).map(Math.abs))));
  const steps = widest > squeezed(300) ? [10, 1000] : widest > squeezed(30) ? [3, 10, 100] : [1, 3, 10];
  const ticks = [0, ...steps, ...steps.map((step) => -step)];
  const ticktext = ticks.map((tick) => String(tick).replace("-", "−"));
  return {
    title: "Values",
    traces,
    x: axis("Robust standard deviations from the median", {
      tickvals: ticks.map(squeezed),
      ticktext,
      range: [-1.08 * widest, 1.08 * widest],
    }),
    y: labelAxis(
      "",
      columns.map(({ name }) => name),
      "down",
    ),
    aspect: 0.3,
    minHeight: Math.max(150, 26 * columns.length),
  };
}

function labelsPanel({ subject, faults }: PlotCheck, name: string): Panel {
  const cells = subject.table.cells(name);
  const stray = new Set(
    faults.find(({ kind, column }) => kind === "labelCase" && column === name)?.rows.map((row) => cells[row]),
  );
  const folded = new Set([...stray].map((label) => foldedLabel(String(label))));
  const clashes = (label: Label): number => Number(folded.has(foldedLabel(String(label))));
  const all = [...rowsByKey(cells)].flatMap(([label, { length }]) => (label === null ? [] : { label, count: length }));
  const bars = all
    .sort((a, b) => clashes(b.label) - clashes(a.label) || compareLabels(a.label, b.label))
    .slice(0, MOST_LABELS);
  const rows = {
    noun: "",
    measure: "Rows",
    labels: bars.map(({ label }) => label),
    values: bars.map(({ count }) => count),
  };
  return {
    ...barsPanel(
      rows,
      bars.map(({ label }) => (stray.has(label) ? ORANGE : BLUE)),
    ),
    title: `Labels of ${shortText(name)}`,
    note: noteOf(
      stray.size > 0 && "The rarer spellings are orange",
      bars.length < all.length && `${bars.length} of ${all.length} drawn`,
    ),
  };
}

function mapPanel(check: PlotCheck): Panel | undefined {
  const { table, location } = check.subject;
  if (!location) return undefined;
  // A row of totals, or a fill value for a coordinate, would shrink the plots to a dot.
  const astray = new Set(
    check.faults.flatMap(({ kind, column, rows }) => {
      const values = kind === "fillValue" && check.subject.numbers(column!)!.values;
      if (values) return rows.filter((row) => values[row] === location.x[row] || values[row] === location.y[row]);
      return kind === "summaryRows" ? rows : [];
    }),
  );
  const placed = range(table.rowCount).filter((row) => !astray.has(row));
  const traces = rowsByMark(check).flatMap(([mark, all]) => {
    const { rows } = rowsToDraw(all.filter((row) => !astray.has(row)));
    const more = {
      text: rows.map((row) => escapeText(table.ids[row])),
      hovertemplate: hover("row %{text}", PLACE_HOVER),
    };
    return rows.length
      ? dots(pick(location.x, rows), pick(location.y, rows), { ...markStyle(mark, rows.length), ...more })
      : [];
  });
  const isClustered = check.faults.some(({ kind }) => kind === "clustering");
  const axes = axesAround(limitsOf(pick(location.x, placed)), limitsOf(pick(location.y, placed)), location.crs);
  return { ...axes, traces, title: isClustered ? "Plot locations, which are clustered" : "Plot locations" };
}
