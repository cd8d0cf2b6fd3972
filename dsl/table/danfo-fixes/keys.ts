import { isMissing } from "../../common/columns";
import { unusedName } from "../cells";

/** The rows that share a key. */
export interface KeyGroup {
  /** The key as Danfo spells it, made distinct. */
  label: string;
  key: unknown[];
  rows: unknown[][];
}

/** Keys are equal if their parts spell alike, as 7 and "7" do. All blanks are one key. */
export const identityOf = (key: readonly unknown[]): string =>
  JSON.stringify(key.map((part) => (isMissing(part) ? null : String(part))));

/** Rows by the identity of their keys, in Danfo's order: whole numbers by size, then the others as they come. */
export function groupRows(rows: readonly unknown[][], columns: readonly number[]): Map<string, KeyGroup> {
  const groups = new Map<string, KeyGroup>();
  const byLabel: Record<string, string> = Object.create(null);
  const labels = new Set(["__proto__"]);
  for (const row of rows) {
    const key = columns.map((column) => row[column]);
    const identity = identityOf(key);
    if (!groups.has(identity)) {
      const label = unusedName(key.join("-"), labels);
      groups.set(identity, { label, key, rows: [] });
      byLabel[label] = identity;
    }
    groups.get(identity)!.rows.push(row);
  }
  return new Map(Object.values(byLabel).map((identity) => [identity, groups.get(identity)!]));
}
