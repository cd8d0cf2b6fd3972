import { labelText } from "../common/columns";
import type { Block } from "../common/description";
import { counted, quote } from "../common/wording";
import type { DataFrame } from "../table/danfo";
import { toFrame } from "../table/frame";
import { figureBlock, notes, type Figures } from "./figures";
import { scoreText } from "./known-digits";
import { classMeasures, confusionCounts, ratio } from "./measures";
import type { Pairs } from "./pairs";

const mostClassesShown = 20;

export const classNames = ({ levels = [] }: Pairs): string[] => levels.map(labelText);

export function confusionFrame(names: readonly string[], counts: readonly (readonly number[])[]): DataFrame {
  return toFrame(
    names.map((name, column) => [name, counts.map((row) => row[column])]),
    names,
  );
}

export function classFigures(pairs: Pairs): Figures {
  const { observed, predicted, correct } = classMeasures(pairs);
  const counts = classMeasures({ ...pairs, design: undefined });
  const rows = Array.from(correct, (hits, level) => ({
    usersAccuracy: ratio(hits, predicted[level]),
    producersAccuracy: ratio(hits, observed[level]),
    predicted: counts.predicted[level],
    observed: counts.observed[level],
  }));
  const columns = ["usersAccuracy", "producersAccuracy", "predicted", "observed"];
  return { corner: "class", index: classNames(pairs), columns, rows };
}

export function classBlocks(pairs: Pairs): Block[] {
  const names = classNames(pairs);
  if (names.length > mostClassesShown)
    return notes(`${quote(pairs.name)} has ${counted(names.length, "class", "classes")}: see confusion for each.`);
  const title = `${pairs.name}, predicted (rows) against observed (columns)`;
  const figures = classFigures(pairs);
  const rows = figures.rows.map((row) => ({
    ...row,
    usersAccuracy: scoreText(Number(row.usersAccuracy)),
    producersAccuracy: scoreText(Number(row.producersAccuracy)),
  }));
  return [
    { kind: "table", title, columns: names, index: names, rows: confusionCounts(pairs) },
    { ...figureBlock({ ...figures, rows }, `${pairs.name}, by class`), rounded: true },
  ];
}
