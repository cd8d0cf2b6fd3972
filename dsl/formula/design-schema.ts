import { z } from "zod";
import { FormulaError } from "../common/errors";
import type { Design, DesignColumn, DesignVariable } from "./design";
import { parseExpression } from "../expression/parse";
import { checkVariable } from "../expression/check";
import { FORMULA_LIMITS, nodesIn } from "../expression/syntax";

const position = z.number().int().nonnegative();
const levels = z.array(z.union([z.string(), z.number(), z.boolean()])).optional();

const domain = z.array(z.tuple([z.number(), z.string()])).optional();

const variableSchema = z
  .object({ label: z.string(), expression: z.string(), columns: z.array(z.string()).min(1), levels, domain })
  .refine(isComputable, "is not an expression of its columns");

const columnSchema = z.object({
  name: z.string(),
  term: z.string(),
  levels,
  parts: z.array(z.object({ variable: position, level: position.optional() })),
});

/** Checks a design that was read from a file, so that using it can neither fail nor read out of bounds. */
export const designSchema: z.ZodType<Design> = z
  .object({
    sources: z.array(z.string()),
    variables: z.array(variableSchema).max(FORMULA_LIMITS.terms),
    columns: z.array(columnSchema).max(FORMULA_LIMITS.columns),
  })
  .refine(({ sources, variables }) => {
    const listed = new Set(sources);
    return variables.every(({ columns }) => columns.every((column) => listed.has(column)));
  }, "reads a column that is not among its sources")
  .refine(
    ({ variables, columns }) => columns.every((column) => suitsVariables(column, variables)),
    "has a column that does not suit its variables",
  );

function isComputable({ expression, columns }: DesignVariable): boolean {
  try {
    const node = parseExpression(expression);
    checkVariable(expression, node);
    const names = nodesIn(node).flatMap((each) => (each.kind === "name" ? [each.name] : []));
    return (
      names.every((name) => name === "pi" || columns.includes(name)) && columns.every((name) => names.includes(name))
    );
  } catch (error) {
    if (error instanceof FormulaError) return false;
    throw error;
  }
}

function suitsVariables({ levels, parts }: DesignColumn, variables: DesignVariable[]): boolean {
  if (parts.some(({ variable }) => variable >= variables.length)) return false;
  const levelCounts = parts.map(({ variable }) => variables[variable].levels?.length);
  if (levels) return parts.length === 1 && parts[0].level === undefined && levelCounts[0] === levels.length;
  return parts.every(({ level }, place) =>
    level === undefined ? levelCounts[place] === undefined : level < (levelCounts[place] ?? 0),
  );
}
