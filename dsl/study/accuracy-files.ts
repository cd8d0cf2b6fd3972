// A study's accuracy as tables for a spreadsheet.
import { classFigures, classNames } from "../accuracy/class-tables";
import { AREA_UNITS } from "../common/units";
import { confusionCounts } from "../accuracy/measures";
import type { AccuracyReport, ReportVariable } from "../accuracy/report";
import type { NamedCells } from "../table/cells";
import type { DataFrame } from "../table/danfo";
import { toFrame } from "../table/frame";
import { toTable } from "../table/table";
import type { MappedArea } from "./mapped-area";

interface TableFile {
  name: string;
  table: DataFrame;
  holds: string;
}

export function accuracyTable(accuracy: AccuracyReport): DataFrame {
  const [measures, intervals] = [accuracy.table, accuracy.intervals].map((frame) => toTable(frame, "runStudy"));
  return toFrame([
    ["variable", measures.ids],
    ...measures.names.map((name): NamedCells => [name, measures.cells(name)]),
    ...["lower", "upper"].map((name): NamedCells => [name, intervals.cells(name)]),
  ]);
}

function confusionTable(pairs: ReportVariable): DataFrame {
  const [names, counts] = [classNames(pairs), confusionCounts(pairs)];
  return toFrame([
    ["predicted (rows) / observed (columns)", names],
    ...names.map((name, seen): NamedCells => [name, counts.map((row) => row[seen])]),
  ]);
}

function classAreaTable(classes: readonly ReportVariable[], { hectares, unit, classShares }: MappedArea): DataFrame {
  const rows = classes.flatMap((pairs) => {
    const { index, rows } = classFigures(pairs);
    return classShares.get(pairs.name)!.map((share, level) => ({
      variable: pairs.name,
      class: index[level],
      mappedHectares: share * hectares,
      ...(unit === AREA_UNITS.acre && { mappedAcres: (share * hectares) / unit.hectares }),
      mappedShare: share,
      ...rows[level],
    }));
  });
  return toFrame(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name as "class"])]));
}

export function accuracyFiles(accuracy: AccuracyReport, area: MappedArea): TableFile[] {
  const classes = accuracy.variables.filter(({ levels }) => levels);
  const holds = "Each response's accuracy, with the 95% interval of its R² or overall accuracy.";
  const files = [{ name: "accuracy.csv", table: accuracyTable(accuracy), holds }];
  if (!classes.length) return files;
  const stems = classes.map(({ name }) => name.replace(/[^\p{L}\p{N}]+/gu, "_").slice(0, 60));
  const areDistinct = new Set(stems.map((stem) => stem.toLowerCase())).size === stems.length;
  const matrices = classes.map((pairs, at) => ({
    name: classes.length > 1 ? `confusion-${areDistinct ? stems[at] : at + 1}.csv` : "confusion.csv",
    table: confusionTable(pairs),
    holds: `The confusion matrix of ${pairs.name}, in numbers of plots.`,
  }));
  const table = classAreaTable(classes, area);
  return [
    ...files,
    ...matrices,
    { name: "class-areas.csv", table, holds: "Each class's mapped area, and its accuracy." },
  ];
}
