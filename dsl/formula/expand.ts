import type { FormulaError } from "../common/errors";
import { errorAt, FORMULA_LIMITS, type Node, type NodeOf, type Span } from "../expression/syntax";

/** Distinct terms in order. A term is the sorted numbers of its variables, and its key is those joined. */
type Terms = Map<string, number[]>;

/** A short formula can cross large sets that merge into few terms, so the work has a limit as well as the result. */
const MOST_STEPS = 5_000_000;

/**
 * Expands a formula's right side as R does, with main effects first, then pairs, and so on. `variablesOf` numbers the
 * variables that a name, a call or a dot stands for.
 */
export function expandTerms(
  text: string,
  right: Node,
  variablesOf: (node: Node) => number[],
): { terms: number[][]; intercept: boolean } {
  let intercept = true;
  let steps = 0;

  const tooMany = (place: Span): FormulaError =>
    errorAt(
      text,
      place,
      `this expands past the limit of ${FORMULA_LIMITS.terms.toLocaleString("en")} terms. Use fewer interactions.`,
    );

  function add(terms: Terms, term: number[], place: Span): void {
    terms.set(term.join(), term);
    steps += term.length;
    if (terms.size > FORMULA_LIMITS.terms || steps > MOST_STEPS) throw tooMany(place);
  }

  function interact(left: Terms, right: Terms, place: Span): Terms {
    const terms: Terms = new Map();
    for (const a of left.values()) for (const b of right.values()) add(terms, union(a, b), place);
    return terms;
  }

  /** `isAdded` is false under a minus sign, where 1 removes the intercept and 0 restores it. */
  function expand(node: Node, isAdded: boolean): Terms {
    const terms: Terms = new Map();
    if (node.kind === "group") return expand(node.inner, isAdded);
    if (node.kind === "chain") return expandChain(node, isAdded);
    if (node.kind === "prefix" && node.symbol === "+") return expand(node.operand, isAdded);
    if (node.kind === "prefix") expand(node.operand, !isAdded);
    else if (node.kind === "constant") intercept = (node.value === 1) === isAdded;
    else for (const variable of variablesOf(node)) add(terms, [variable], node);
    return terms;
  }

  function expandChain(node: NodeOf<"chain">, isAdded: boolean): Terms {
    let terms = expand(node.operands[0], isAdded);
    for (const [place, { symbol }] of node.operators.entries()) {
      const operand = node.operands[place + 1];
      if (symbol === "^") return crossWithItself(terms, (operand as NodeOf<"constant">).value as number, node);
      const others = expand(operand, symbol === "-" ? !isAdded : isAdded);
      if (symbol === "-") for (const key of others.keys()) terms.delete(key);
      else if (symbol === ":") terms = interact(terms, others, node);
      else {
        const products = symbol === "*" ? interact(terms, others, node).values() : [];
        for (const term of [...others.values(), ...products]) add(terms, term, node);
      }
    }
    return terms;
  }

  function crossWithItself(base: Terms, power: number, place: Span): Terms {
    let terms = base;
    for (let order = 1; order < Math.min(power, base.size); order++) terms = interact(base, terms, place);
    return terms;
  }

  const terms = [...expand(right, true).values()].sort((a, b) => a.length - b.length);
  return { terms, intercept };
}

/** Merges two sorted lists, without repeats. */
function union(a: readonly number[], b: readonly number[]): number[] {
  const merged: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const least = Math.min(a[i] ?? Infinity, b[j] ?? Infinity);
    merged.push(least);
    if (a[i] === least) i++;
    if (b[j] === least) j++;
  }
  return merged;
}
