import type { Variable } from "../formula/resolve";
import { spellName } from "../expression/deparse";

const INVERSES = {
  log: Math.exp,
  log1p: Math.expm1,
  log10: (value: number): number => 10 ** value,
  sqrt: (value: number): number => Math.max(0, value) ** 2,
};

/** A response that is a function of one column, to which a constant may have been added. */
export interface Transform {
  name: keyof typeof INVERSES;
  added: number;
}

/** How a response such as `log(volume + 1)` was made of a column, if it can be undone. */
export function transformOf({ expression }: Variable, column: string): Transform | undefined {
  const [, name, inner, added = 0] = /^(\w+)\((.+?)(?: \+ ([\d.e+-]+))?\)$/.exec(expression) ?? [];
  const isKnown = Object.hasOwn(INVERSES, name) && inner === spellName(column);
  return isKnown ? { name: name as Transform["name"], added: Number(added) } : undefined;
}

export function undo(values: Float64Array, transform: Transform | undefined): Float64Array {
  return transform ? values.map((value) => INVERSES[transform.name](value) - transform.added) : values;
}

/** Whether a response is a logarithm or a root, whose sum over an area means nothing. */
export const isTransformed = ({ expression }: Variable): boolean => /\b(log(1p|10)?|sqrt)\(/.test(expression);
