// The accuracy as a report shows it. The confusion matrix is left to the figure beneath.
import { classBlocks, classFigures } from "../accuracy/class-tables";
import { notes } from "../accuracy/figures";
import type { AccuracyReport, ReportVariable } from "../accuracy/report";
import type { Description, TableBlock } from "../common/description";
import { formatNumber, withSeparators } from "../common/description-text";
import type { MappedArea } from "./mapped-area";
import { areaText, percent } from "./sentences";

/** A longer table of classes scrolls. */
const MOST_CLASSES = 20;

function classTable(pairs: ReportVariable, { hectares, unit, classShares }: MappedArea): TableBlock {
  const { index, rows } = classFigures(pairs);
  const shares = classShares.get(pairs.name)!;
  const figures = (name: string): number[] => rows.map((row) => Number(row[name]));
  const shareText = (share: number): string => (Number.isNaN(share) ? "–" : percent(share));
  const all: [heading: string, values: number[], text: (value: number) => string][] = [
    [`Mapped area (${unit.symbol})`, shares.map((share) => (share * hectares) / unit.hectares), areaText],
    ["Share of the map", shares, shareText],
    ["Plots", figures("observed"), (count) => withSeparators(formatNumber(count))],
    ["User's accuracy", figures("usersAccuracy"), shareText],
    ["Producer's accuracy", figures("producersAccuracy"), shareText],
  ];
  const columns = all.slice(Number.isNaN(hectares) ? 1 : 0);
  const sortKeys = index.map((_, row) => columns.map(([, values]) => values[row]));
  return {
    kind: "table",
    title: `The classes of ${pairs.name}`,
    corner: "Class",
    columns: columns.map(([heading]) => heading),
    index,
    rows: sortKeys.map((row) => row.map((value, column) => columns[column][2](value))),
    rounded: true,
    searchable: index.length > MOST_CLASSES ? { noun: "class", sortKeys } : undefined,
  };
}

export function describeAccuracy(accuracy: AccuracyReport, area: MappedArea): Description {
  const classes = accuracy.variables.filter(({ levels }) => levels);
  // The report's own blocks are a table for each kind of response, then those of the classes, and then its notes.
  const { blocks } = accuracy.describe();
  const kinds = new Set(accuracy.variables.map(({ levels }) => Boolean(levels))).size;
  return {
    title: "",
    blocks: [
      ...blocks.slice(0, kinds),
      ...classes.map((pairs) => classTable(pairs, area)),
      ...notes(
        classes.length > 0 &&
          "User's accuracy is how often the map is right where it shows a class; a dash means that no plot was predicted as that class. " +
            "Producer's accuracy is how often it finds a class that is really there. Mapped areas are not corrected for these errors.",
      ),
      ...blocks.slice(kinds + classes.flatMap(classBlocks).length),
    ],
  };
}
