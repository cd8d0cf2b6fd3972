import { labelText, range, type Column, type Label } from "../common/columns";
import { FormulaError } from "../common/errors";
import { columnHints, type Domain } from "../common/kinds";
import { applyOperator } from "../expression/arithmetic";
import { evaluate, frozen, LOGICAL, type ColumnSource } from "../expression/evaluate";
import { evaluateAgain, withUndefinedRows } from "./evaluate";
import { matchLevels, type UnseenLabel } from "./match-levels";
import type { ResolvedFormula, Term } from "./resolve";
import { FORMULA_LIMITS } from "../expression/syntax";

/** How a fitted model turns a table or raster window into columns of numbers. Saved models store it. */
export interface Design {
  /** The columns or bands that it reads. */
  sources: string[];
  variables: DesignVariable[];
  columns: DesignColumn[];
}

export interface DesignVariable {
  label: string;
  expression: string;
  columns: string[];
  /** The categories seen in training. */
  levels?: Label[];
  /** The codes of its column's labels, so that a raster of codes needs no legend. It needs no version of its own. */
  domain?: Domain;
}

export interface DesignColumn {
  name: string;
  /** Its term's label. */
  term: string;
  /** Present when the column holds positions among these categories. */
  levels?: Label[];
  /** The column is the product of these: variables, or indicators of one level. The intercept has none. */
  parts: { variable: number; level?: number }[];
}

const INTERCEPT = "(Intercept)";

/** The most numbers in a training matrix: 2 GB of them. */
const MOST_VALUES = 250_000_000;

/**
 * Learns the categories of the training rows. "dummy" lays out R's model matrix, with treatment contrasts. "native" has
 * no intercept, keeps a categorical term as one column, and counts a comparison as 0 or 1.
 */
export function fitDesign(
  resolved: ResolvedFormula,
  source: ColumnSource,
  rowCount: number,
  coding: "native" | "dummy",
): Design {
  const variables = resolved.variables.map(({ label, ...bound }): DesignVariable => {
    const { expression, columns } = frozen(bound, source, rowCount);
    const column = evaluate({ expression, columns }, source, rowCount);
    const isNumeric = !column.levels || (column.levels === LOGICAL && coding === "native");
    if (isNumeric) return { label, expression, columns };
    const levels = levelsInUse(column as Required<Column>);
    const domain = columns.length === 1 ? columnHints.get(source(columns[0], true))?.domain : undefined;
    const hasItsLabels = domain?.some(([, own]) => levels.includes(own));
    return { label, expression, columns, levels, ...(hasItsLabels && { domain }) };
  });
  const hasIntercept = coding === "dummy" && resolved.intercept;
  const columns: DesignColumn[] = hasIntercept ? [{ name: INTERCEPT, term: INTERCEPT, parts: [] }] : [];
  const dropsFirstLevel = coding === "dummy" ? contrastRule(resolved) : () => false;

  for (const [position, term] of resolved.terms.entries()) {
    const [first] = term.variables;
    if (coding === "native" && term.variables.length === 1) {
      const { levels } = variables[first];
      const name = resolved.variables[first].name;
      const isTaken = resolved.variables.some((other) => other.label === name && other.label !== term.label);
      columns.push({
        name: isTaken ? term.label : name,
        term: term.label,
        ...(levels && { levels }),
        parts: [{ variable: first }],
      });
      continue;
    }
    const choices = term.variables.map((variable): DesignColumn["parts"] => {
      const { levels } = variables[variable];
      if (!levels) return [{ variable }];
      const indicators = range(levels.length).map((level) => ({ variable, level }));
      // A lone level keeps its constant column, so that the model reports it rather than losing the term.
      return dropsFirstLevel(position, variable) && levels.length > 1 ? indicators.slice(1) : indicators;
    });
    checkWidth(term, columns.length + choices.reduce((count, each) => count * each.length, 1), rowCount);
    for (const parts of combinations(choices)) {
      const names = parts.map(({ variable, level }) => {
        const { label, levels } = variables[variable];
        return level === undefined ? label : label + labelText(levels![level]);
      });
      columns.push({ name: names.join(":"), term: term.label, parts });
    }
  }
  return { sources: sourcesOf(variables), variables, columns };
}

function levelsInUse({ values, levels }: Required<Column>): Label[] {
  const used = new Set(values);
  const kept = levels.filter((_, code) => levels === LOGICAL || used.has(code));
  // JSON has no infinity, and labels that spell alike are one class.
  return kept.map((level) => (level === Infinity || level === -Infinity ? labelText(level) : level));
}

const sourcesOf = (variables: DesignVariable[]): string[] => [...new Set(variables.flatMap(({ columns }) => columns))];

/**
 * Says whether a categorical variable loses its first level in a term. It does when the model already spans the term
 * without it. With no intercept, the first categorical variable keeps all its levels in the intercept's place.
 */
function contrastRule({ terms, intercept }: ResolvedFormula): (term: number, variable: number) => boolean {
  let needsConstant = !intercept;
  return (position, variable) => {
    if (needsConstant) return (needsConstant = false);
    const rest = terms[position].variables.filter((other) => other !== variable);
    const spansRest = (earlier: Term): boolean => rest.every((other) => earlier.variables.includes(other));
    return !rest.length || terms.slice(0, position).some(spansRest);
  };
}

function checkWidth(term: Term, width: number, rowCount: number): void {
  const most = Math.min(FORMULA_LIMITS.columns, Math.floor(MOST_VALUES / rowCount));
  if (width > most)
    throw new FormulaError(
      `${term.label} takes the model past the limit of ${most.toLocaleString("en")} columns, as each category needs ` +
        `a column of its own. Leave it out, or merge its categories.`,
    );
}

/** Every way to take one item from each list, the first list varying fastest. */
function combinations<T>(lists: T[][]): T[][] {
  return lists.reduce<T[][]>((heads, list) => list.flatMap((item) => heads.map((head) => [...head, item])), [[]]);
}

interface DesignValues {
  /** A plain column is the source's own array, so these must not be changed. */
  columns: Float64Array[];
  /** Categories that training never saw. They are `NaN` in the columns. */
  unseen: (UnseenLabel & { variable: string })[];
  /** For each variable, in how many rows its arithmetic has no answer. */
  undefinedCounts: number[];
}

/** A design's columns for any rows. */
export function designColumns(design: Design, source: ColumnSource, rowCount: number): DesignValues {
  const unseen: DesignValues["unseen"] = [];
  const undefinedCounts: number[] = [];
  const values = design.variables.map((variable) => {
    let { domain } = variable;
    const noting: ColumnSource = (name, asLabels) => {
      const input = source(name, asLabels);
      if (input.levels && variable.columns.length === 1) domain ??= columnHints.get(input)?.domain;
      return input;
    };
    const column = withUndefinedRows(noting, (read) => evaluateAgain(variable, read, variable.levels !== undefined));
    undefinedCounts.push(column.undefinedRows.length);
    if (!variable.levels) return column.values;
    const matched = matchLevels(column, variable.levels, domain);
    unseen.push(...matched.unseen.map((each) => ({ variable: variable.label, ...each })));
    return matched.codes;
  });
  const columns = design.columns.map(({ parts }) => {
    const factors = parts.map(({ variable, level }) =>
      level === undefined ? values[variable] : applyOperator("==", values[variable], Float64Array.of(level)),
    );
    return factors.length ? factors.reduce((a, b) => applyOperator("*", a, b)) : new Float64Array(rowCount).fill(1);
  });
  return { columns, unseen, undefinedCounts };
}

/** The design with only these columns, and only the variables and sources that they need. */
export function selectDesignColumns(design: Design, keep: readonly number[]): Design {
  const kept = keep.map((position) => design.columns[position]);
  const used = [...new Set(kept.flatMap(({ parts }) => parts.map(({ variable }) => variable)))].sort((a, b) => a - b);
  const variables = used.map((position) => design.variables[position]);
  const columns = kept.map((column) => ({
    ...column,
    parts: column.parts.map((part) => ({ ...part, variable: used.indexOf(part.variable) })),
  }));
  return { sources: sourcesOf(variables), variables, columns };
}
