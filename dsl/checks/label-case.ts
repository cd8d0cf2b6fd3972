import { range } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import { quote } from "../common/wording";
import type { Fault } from "./finding";
import type { Subject } from "./subject";

/** Through upper case, so that ß meets SS. */
export const foldedLabel = (label: string): string =>
  label.normalize().toUpperCase().toLowerCase().trim().replace(/\s+/g, " ");

/** Labels that differ only in letter case or spacing. The rows are those without the commonest spelling. */
export function labelCase(subject: Subject): Fault[] {
  return subject.used.flatMap((name): Fault[] => {
    if (subject.numbers(name)) return [];
    const cells = subject.table.cells(name);
    const spellings = [...rowsByKey(cells)].flatMap(([label, rows]) =>
      typeof label === "string" ? { label, rows } : [],
    );
    // Codes that each name one row, such as "aB3" and "Ab3", are meant to differ.
    if (spellings.length > Math.max(50, 0.9 * cells.length)) return [];
    const clashes = [...rowsByKey(spellings.map(({ label }) => foldedLabel(label))).values()]
      .filter((members) => members.length > 1)
      .map((members) => members.map((member) => spellings[member]).sort((a, b) => b.rows.length - a.rows.length));
    if (!clashes.length) return [];
    const listed = range(Math.min(clashes.length, 5)).map((i) =>
      clashes[i].map(({ label }) => quote(label)).join(" and "),
    );
    const more = clashes.length > listed.length ? `; and ${clashes.length - listed.length} more` : "";
    const isSpaced = clashes.some(
      (clash) => new Set(clash.map(({ label }) => label.normalize().toUpperCase())).size > 1,
    );
    const rows = clashes.flatMap((clash) => clash.slice(1).flatMap(({ rows }) => rows)).sort((a, b) => a - b);
    const message =
      `Column ${quote(name)} has labels that differ only in case${isSpaced ? " or spacing" : ""}, and each counts as a ` +
      `class of its own: ${listed.join("; ")}${more}. Spell each class one way.`;
    return [{ kind: "labelCase", seriousness: "serious", column: name, rows, message }];
  });
}
