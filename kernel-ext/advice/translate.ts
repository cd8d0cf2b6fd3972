import type { CheckedCell } from "./checked-cell";
import { SYNTAX, type Place, type SyntaxRule } from "./foreign-syntax";
import { outline } from "./source-text";

/** Rules rewrite each other's results, so this bounds the work on any text. */
const MOST_REWRITES = 100;

/** A statement of R or Python in TypeScript, with what differs. It has no `code` if part of it has no translation. */
export function translate(statement: string, cell: CheckedCell): { says: string[]; code?: string } | undefined {
  const [says, notes] = [new Map<SyntaxRule, string>(), new Set<string>()];
  let rewrites = 0;

  function rewriteOnce(text: string, place: Place): string | undefined {
    const shape = outline(text);
    for (const rule of SYNTAX)
      for (const match of shape.matchAll(rule.pattern)) {
        const groups = [...match.indices!].map((range) => (range ? text.slice(...range) : ""));
        const written = rule.write(groups, place);
        if (typeof written === "object") notes.add(written.note);
        if (typeof written !== "string" || written === groups[0]) continue;
        if (!says.has(rule))
          says.set(
            rule,
            rule.says.replace(/\$(\d)/g, (_, group) => groups[group]),
          );
        const after = text.slice(match.index + groups[0].length);
        const needsBrackets = written.startsWith("await ") && /^[.[$]/.test(after);
        const before = text.slice(0, match.index);
        return (
          (written.startsWith("await ") ? before.replace(/await\s+$/, "") : before) +
          (needsBrackets ? `(${written})` : written) +
          after
        );
      }
    return undefined;
  }

  function rewrite(text: string, bracket: string): string {
    for (
      let next;
      rewrites < MOST_REWRITES && (next = rewriteOnce(text, { cell, bracket, isForeign: rewrites > 0 })) !== undefined;
      rewrites++
    )
      text = next;
    for (const { 1: opening, 2: inside, index } of [...outline(text).matchAll(/([([{])(·+)/g)].reverse()) {
      const end = index + 1 + inside.length;
      text = text.slice(0, index + 1) + rewrite(text.slice(index + 1, end), opening) + text.slice(end);
    }
    return text;
  }

  const code = rewrite(statement, "");
  if (notes.size) return { says: [...notes] };
  return says.size ? { says: [...says.values()], code } : undefined;
}
