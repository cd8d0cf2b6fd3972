// Comparisons in which a side may be text.
import { categorical, labelText, wholeNumberOf, type Column, type Label } from "../common/columns";
import { warn } from "../common/warn";
import { quote } from "../common/wording";
import { applyOperator, recode, type Numbers } from "./arithmetic";
import { deparse } from "./deparse";
import type { Evaluator } from "./evaluator";
import { LOGICAL, numberIn } from "./labels";
import type { Node } from "./syntax";

const isText = (node: Node): boolean => node.kind === "constant" && typeof node.value === "string";

const holdsNumbers = ({ levels }: Column): boolean =>
  !levels || (levels.length > 0 && levels.every((level) => typeof level === "number"));

/** A word equals no number, and no measurement is the smallest number there is. */
const numberOf = (label: Label): number => (Number.isNaN(Number(label)) ? -Number.MAX_VALUE : Number(label));

/** A raster holds the class "09" as 9, so those are equal. */
const identityOf = (label: Label): string => String(wholeNumberOf(label) ?? labelText(label));

/** A word that a column holds only in other capitals, or with spaces around it, is probably meant to match. */
function warnOfCase(node: Node, levels: readonly Label[], words: readonly Label[]): void {
  const plain = (label: Label): string => String(label).trim().toLowerCase();
  const held = new Set(levels);
  const absent = new Map(
    words.filter((word) => typeof word === "string" && !held.has(word)).map((word) => [plain(word), word]),
  );
  const meant = absent.size
    ? levels.find((level) => typeof level === "string" && absent.has(plain(level)) && !words.includes(level))
    : undefined;
  if (meant !== undefined)
    warn({
      code: "near-label",
      about: deparse(node),
      text: `${deparse(node)} is never ${quote(absent.get(plain(meant)))}. Did you mean ${quote(meant)}?`,
    });
}

/** A comparison of numbers with a word could never hold, so it is a mistake. */
function refuseWords(node: Node, column: Column, labels: readonly Label[], place: Node, evaluator: Evaluator): void {
  const word = labels.find((label) => typeof label === "string" && Number.isNaN(numberIn(label)));
  if (word !== undefined && column.levels) warnOfCase(node, column.levels, labels);
  if (word === undefined || !holdsNumbers(column) || column.values.every(Number.isNaN)) return;
  const advice = word === "NA" ? ` To find missing values, write is.na(${deparse(node)}).` : "";
  evaluator.fail(place, `${deparse(node)} holds numbers, so it cannot be compared with ${quote(word)}.${advice}`);
}

/** Two sides as numbers that are equal where the sides are. New data is never refused, as the fit was checked. */
export function equatable(nodes: Node[], evaluator: Evaluator, isNewData: boolean): Numbers[] {
  const sides = nodes.map((node) => evaluator.column(node, nodes.some(isText)));
  const at = nodes.findIndex(isText);
  if (at >= 0 && !isNewData) refuseWords(nodes[1 - at], sides[1 - at], sides[at].levels!, nodes[at], evaluator);
  const codes = new Map<string, number>();
  const codeOf = (label: Label): number => {
    const text = identityOf(label);
    return codes.get(text) ?? codes.set(text, codes.size).get(text)!;
  };
  const convert = sides.some(({ levels }) => !levels) ? numberOf : codeOf;
  return sides.map(({ values, levels }) => (levels ? recode(values, levels.map(convert)) : values));
}

/** Two sides as numbers that are in the sides' order: that of the numbers they spell, of one's levels, or of the alphabet. */
export function orderable(nodes: Node[], evaluator: Evaluator): Numbers[] {
  const sides = nodes.map((node) => evaluator.column(node));
  const labels = sides.flatMap(({ levels }) => levels ?? []);
  if (!labels.some((label) => Number.isNaN(numberIn(label))))
    return sides.map(({ values, levels }) => (levels ? recode(values, levels.map(numberIn)) : values));
  const at = sides.findIndex(holdsNumbers);
  if (at >= 0) {
    const word = labels.find((label) => Number.isNaN(numberIn(label)));
    evaluator.fail(nodes[1 - at], `text, such as ${quote(word)}, cannot be compared in size with numbers.`);
  }
  const all = categorical(labels).levels;
  const order = sides.find(({ levels }) => levels!.length === all.length)?.levels ?? all;
  const ranks = new Map(order.map((label, rank) => [labelText(label), rank]));
  return sides.map(({ values, levels }) =>
    recode(
      values,
      levels!.map((label) => ranks.get(labelText(label))!),
    ),
  );
}

/** `x %in% set`, which as in R is never missing. The set may be a column. */
export function membership(x: Node, set: Node, evaluator: Evaluator, isNewData: boolean): Column {
  const members = evaluator.list(set);
  const column = evaluator.column(
    x,
    members.some((member) => typeof member === "string"),
  );
  if (!isNewData) refuseWords(x, column, members, set, evaluator);
  const { values, levels } = column;
  const present = members.filter((member) => !Number.isNaN(member));
  const found = new Float64Array(values.length);
  const ifMissing = Number(present.length < members.length);
  if (levels) {
    const texts = new Set(present.map(identityOf));
    const isMember = levels.map((level) => Number(texts.has(identityOf(level))));
    for (let row = 0; row < found.length; row++) found[row] = values[row] >= 0 ? isMember[values[row]] : ifMissing;
  } else {
    const numbers = new Set(present.map(numberOf));
    for (let row = 0; row < found.length; row++)
      found[row] = Number.isNaN(values[row]) ? ifMissing : Number(numbers.has(values[row]));
  }
  return { values: found, levels: LOGICAL };
}

export const compared = (symbol: string, [a, b]: Numbers[]): Column => ({
  values: applyOperator(symbol, a, b),
  levels: LOGICAL,
});
