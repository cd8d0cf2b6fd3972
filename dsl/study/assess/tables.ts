// An assessment's tables for a spreadsheet. Each has the rows of every map, best first.
import { classFigures } from "../../accuracy/class-tables";
import { figureFrame } from "../../accuracy/figures";
import { AccuracyReport } from "../../accuracy/report";
import type { NamedCells } from "../../table/cells";
import type { DataFrame } from "../../table/danfo";
import { toFrame } from "../../table/frame";
import { type Table, toTable } from "../../table/table";
import { accuracyTable } from "../accuracy-files";
import type { AssessedMap, AssessmentParts } from "./map-assessment";

const tableOf = (frame: DataFrame): Table => toTable(frame, "assessMaps");

/** With its row names as a first column. */
function withIds(name: string, frame: DataFrame): DataFrame {
  const table = tableOf(frame);
  return toFrame([[name, table.ids], ...table.names.map((own): NamedCells => [own, table.cells(own)])]);
}

function stacked(assessed: readonly AssessedMap[], frameFor: (map: AssessedMap) => DataFrame): DataFrame {
  const tables = assessed.map((map) => tableOf(frameFor(map)));
  const names = tables[0].names.filter((name) => tables.every(({ names }) => names.includes(name)));
  return toFrame([
    [names.includes("map") ? "assessed map" : "map", tables.flatMap(({ ids }, at) => ids.map(() => assessed[at].name))],
    ...names.map((name): NamedCells => [name, tables.flatMap((table) => table.cells(name))]),
  ]);
}

/** The error of every map by range of the observed value; `undefined` for classes. */
export const rangesOf = (assessed: readonly AssessedMap[]): DataFrame | undefined =>
  assessed[0].report.variables[0].levels ? undefined : stacked(assessed, ({ report }) => report.bins);

export function assessmentFiles({
  assessed,
  comparison,
}: AssessmentParts): { name: string; table: Table; holds: string }[] {
  const [{ report: first, zones }] = assessed;
  const each = (frameFor: (map: AssessedMap) => DataFrame): DataFrame => stacked(assessed, frameFor);
  const unsplit = ({ variables, options }: AccuracyReport): AccuracyReport =>
    new AccuracyReport(variables, { ...options, by: undefined });
  const files: [name: string, table: DataFrame | undefined | "", holds: string][] = [
    [
      "accuracy.csv",
      each(({ report }) => accuracyTable(unsplit(report))),
      "Each map's accuracy, with the 95% interval of its R² or overall accuracy.",
    ],
    [
      "differences.csv",
      comparison && withIds("maps", comparison.differences),
      "The paired difference between each two maps' scores.",
    ],
    ["accuracy-by-range.csv", rangesOf(assessed), "The error by range of the observed value."],
    [
      "accuracy-by-class.csv",
      first.variables[0].levels &&
        each(({ report }) => withIds("class", figureFrame(classFigures(report.variables[0])))),
      "Each class's user's and producer's accuracy.",
    ],
    [
      "accuracy-by-group.csv",
      first.options.by && each(({ report }) => report.table),
      `The accuracy by ${first.options.by}.`,
    ],
    ["residuals.csv", each(({ report }) => report.residuals), "Each plot's observed and mapped value."],
    ["means.csv", each(({ whole }) => whole.table), "Each map's own mean and its corrected mean, with the error."],
    ["zones.csv", zones && each((map) => map.zones!.table), "The same for each zone."],
  ];
  return files.flatMap(([name, frame, holds]) => (frame ? { name, table: tableOf(frame), holds } : []));
}
