// Classes and angles that a formula takes for plain numbers.
import { areFewCodes, codesText, columnHints, mayBeClasses, MOST_CODES, namesAngle } from "../common/kinds";
import { adviceFor, option } from "../common/message";
import { warn } from "../common/warn";
import { quote } from "../common/wording";
import { spellName } from "../expression/deparse";
import type { Expression } from "../expression/bind";
import type { Table } from "../table/table";
import { isIdColumn } from "./ids";
import type { Subject } from "./subject";

/** The columns that some variables are, with no function round them. */
const plainColumns = (variables: readonly Expression[]): string[] => [
  ...new Set(
    variables.flatMap(({ columns: [name], expression }) => (name && expression === spellName(name) ? name : [])),
  ),
];

/** Those of some variables that are angles as they stand. A column that is only named as one must also reach past 2π. */
export function plainAngles(table: Table, variables: readonly Expression[]): string[] {
  return plainColumns(variables).filter((name) => {
    const cells = table.cells(name);
    const kind = columnHints.get(cells)?.kind;
    if (kind) return kind === "angle";
    return namesAngle(name) && cells.some((cell) => typeof cell === "number" && Math.abs(cell) > 2 * Math.PI);
  });
}

/** Such as "sin(aspect * pi / 180) + cos(aspect * pi / 180)". */
export const sineAndCosine = (name: string): string =>
  ["sin", "cos"].map((part) => `${part}(${spellName(name)} * pi / 180)`).join(" + ");

/** A column's distinct values, if they look like class codes. */
function codesIn(subject: Subject, name: string): Set<number> | undefined {
  const values = mayBeClasses(name, columnHints.get(subject.table.cells(name))) && subject.numbers(name)?.values;
  if (!values) return undefined;
  const distinct = new Set<number>();
  for (let row = 0; row < values.length && distinct.size <= MOST_CODES; row++)
    if (!Number.isNaN(values[row])) distinct.add(values[row]);
  return areFewCodes(distinct) && !isIdColumn(subject, name) ? distinct : undefined;
}

/** `averages` says whether the model averages its responses. */
export function warnOfKinds(subject: Subject, averages = true): void {
  const responses = plainColumns(subject.responses);
  for (const name of new Set([...responses, ...plainColumns(subject.predictors)])) {
    const codes = codesIn(subject, name);
    // Two codes predict as well as two classes do.
    if (!codes || (codes.size === 2 && !responses.includes(name))) continue;
    const spelt = spellName(name);
    const swap = subject.swept.includes(name) ? `, as in ~ . - ${spelt} + factor(${spelt})` : "";
    warn({
      code: "likely-classes",
      about: name,
      text: `${quote(name)} looks like class codes (${codesText(codes)}), but the model treats them as amounts.`,
      advice: `If they are classes, write factor(${spelt}) in the formula${swap}, or ${adviceFor("reading-option", "read the file with")} ${option({ factors: [name] })}. If they are amounts, write I(${spelt}).`,
      severity: "serious",
    });
  }
  for (const name of averages ? plainAngles(subject.table, subject.responses) : [])
    warn({
      code: "angle-response",
      about: name,
      text: `The response ${quote(name)} is an angle, and this model averages it as a number, so that 350° and 10° give 180°.`,
      advice: `Predict ${sineAndCosine(name)} instead, or use knn with k = 1.`,
      severity: "serious",
    });
}
