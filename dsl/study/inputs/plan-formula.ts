// Settles which of a formula's names are columns of the plots, and which are bands.
import { FormulaError } from "../../common/errors";
import { option } from "../../common/message";
import { quote } from "../../common/wording";
import { spellName } from "../../expression/deparse";
import { Formula } from "../../formula/formula";
import { resolveFormula, type Variable } from "../../formula/resolve";
import { parseSides } from "../../formula/sides";
import { type Node, nodesIn } from "../../expression/syntax";
import { among, type Bands } from "./open-rasters";

export interface FormulaPlan {
  /** With its dot spelt out. */
  formula: Formula;
  /** The columns that the responses read. Those that the table lacks are bands. */
  responses: string[];
  /** The columns that the predictors read, in the table's spelling if it has them. */
  predictors: string[];
  /** Those of them that are used in arithmetic. */
  computed: string[];
  /** Bands that `~ .` does not use, as the table lacks them and has no coordinates. */
  passedOver: string[];
}

const namesIn = (nodes: readonly Node[]): string[] =>
  nodes.flatMap((node) => nodesIn(node)).flatMap((node) => (node.kind === "name" ? node.name : []));

const columnsOf = (variables: readonly Variable[]): string[] => [
  ...new Set(variables.flatMap(({ columns }) => columns)),
];

export function namesOf({ text }: Formula): string[] {
  const { responses, right } = parseSides(text);
  return namesIn([...responses, right]);
}

/** The text with each dot replaced by some names. */
function withoutDots(text: string, right: Node, names: readonly string[]): string {
  const sum = names.map(spellName).join(" + ");
  const dots = nodesIn(right).filter(({ kind }) => kind === "dot");
  return dots.reduceRight(
    (rest, dot) => rest.slice(0, dot.start) + (dot === right ? sum : `(${sum})`) + rest.slice(dot.end),
    text,
  );
}

export async function planFormula(
  given: Formula,
  columns: readonly string[],
  bands: Bands,
  mayHavePlaces: boolean,
): Promise<FormulaPlan> {
  const { responses: left, right } = parseSides(given.text);
  if (!left.length) throw new FormulaError(`The formula ${quote(given.text)} has no response. Name one left of the ~.`);
  const isGroup = (name: string): boolean => name.endsWith(".*");
  const hasDot = nodesIn(right).some(({ kind }) => kind === "dot");
  const lacksResponse = namesIn(left).some((name) => !isGroup(name) && !among(name, columns));
  const offered =
    hasDot || lacksResponse || namesIn([right]).some(isGroup) ? await bands.names([...columns, ...namesOf(given)]) : [];
  const known = [...columns, ...offered.filter((name) => !among(name, columns))];

  // Only the left side can be resolved yet. A mistake there is shown in the formula as it was written.
  const leftOnly = `${given.text.slice(0, right.start)}1`;
  let responses: string[];
  try {
    responses = columnsOf(resolveFormula({ text: leftOnly }, known).responses);
  } catch {
    responses = columnsOf(resolveFormula(given, known).responses);
  }
  const swept = offered.filter((name) => !among(name, responses));
  const passedOver = hasDot && !mayHavePlaces ? swept.filter((name) => !among(name, columns)) : [];
  const dotted = passedOver.length < swept.length ? swept.filter((name) => !passedOver.includes(name)) : swept;
  if (hasDot && !dotted.length)
    throw new FormulaError(
      `In a formula, ~ . means the bands that are not responses, and there are none. Check ${option("rasters")}.`,
    );
  const formula = hasDot ? new Formula(withoutDots(given.text, right, dotted)) : given;

  // A band may differ from a response by letter case alone.
  const others = known.filter((name) => !responses.includes(name));
  const unknown = namesIn([right]).filter(
    (name) => !isGroup(name) && name !== "pi" && !responses.includes(name) && !among(name, others),
  );
  const distinct = unknown.filter((name, position) => !among(name, unknown.slice(0, position)));
  const { variables } = resolveFormula(formula, [...known, ...distinct]);
  if (!variables.length)
    throw new FormulaError(`The formula ${quote(given.text)} has no predictor. Name one right of the ~.`);
  const isComputed = ({ expression, columns: [first] }: Variable): boolean =>
    expression !== spellName(first) && !/^factor\(|["']/.test(expression);
  return {
    formula,
    responses,
    predictors: columnsOf(variables),
    computed: columnsOf(variables.filter(isComputed)),
    passedOver,
  };
}
