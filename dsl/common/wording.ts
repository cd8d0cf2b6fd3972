import { distance } from "fastest-levenshtein";
import { withoutSecrets } from "./secrets";

const LONGEST = { word: 300, message: 1500 };

/** A message as it may be shown: its URLs lose their secrets, and a very long word or text loses its middle. */
export function fitToShow(message: string): string {
  const shortened = (text: string, most: number): string =>
    text.length > most ? `${text.slice(0, 0.6 * most)} ... ${text.slice(-0.3 * most)}` : text;
  const safe = message.split('"').map(withoutSecrets).join('"');
  return shortened(
    safe.replace(/\S+/g, (word) => shortened(word, LONGEST.word)),
    LONGEST.message,
  );
}

/** A value as a message quotes it. */
export function quote(value: unknown): string {
  if (typeof value === "string") {
    const text = withoutSecrets(value);
    return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text);
  }
  if (typeof value === "function") return "a function";
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return "a list";
  if (typeof value !== "object" || value === null) return String(value);
  return typeof (value as PromiseLike<unknown>).then === "function" ? "a promise (add await)" : "an object";
}

/** The first few values, quoted: `"a", "b" and 3 more`. */
export function listOf(values: Iterable<unknown>, most = 8): string {
  const all = [...values];
  const shown = all.slice(0, most).map(quote).join(", ");
  return all.length > most ? `${shown} and ${(all.length - most).toLocaleString("en")} more` : shown;
}

/** `1 row`, `3,005 rows`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  // The first call of toLocaleString takes tens of milliseconds, to load its tables.
  const digits = Number.isSafeInteger(count)
    ? String(count).replace(/\B(?=(\d{3})+$)/g, ",")
    : count.toLocaleString("en");
  return `${digits} ${count === 1 ? noun : plural}`;
}

/** The candidate that a mistyped name most likely meant, if any is near. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    const [a, b] = [name.toLowerCase(), candidate.toLowerCase()];
    const swapped = a.length === b.length && [...a].sort().join() === [...b].sort().join();
    const gap = distance(a, b) - (swapped && a !== b ? 1 : 0);
    if (gap < bestDistance) [best, bestDistance] = [candidate, gap];
  }
  return best;
}

/** What to say after an unknown name: the near one, or else the choices. */
export function suggestion(name: string, candidates: readonly string[]): string {
  const near = nearestName(name, candidates);
  if (near !== undefined) return `Did you mean ${quote(near)}?`;
  return candidates.length ? `Choose from ${listOf(candidates, 20)}.` : "There are none.";
}

/** The candidate that is the name itself, or else the only one that differs from it by letter case alone. */
export function matchName(name: string, candidates: readonly string[]): string | undefined {
  if (candidates.includes(name)) return name;
  const alike = candidates.filter((candidate) => candidate.toLowerCase() === name.toLowerCase());
  return alike.length === 1 ? alike[0] : undefined;
}

/** A distance to two significant digits. */
export const roughly = (distance: number): string =>
  Number(distance.toPrecision(2)).toLocaleString("en", { maximumFractionDigits: 8 });

/** The lower-case words of a column's or band's name: `landCover_2019` gives "land" and "cover". */
export function wordsInName(name: string, { withNumbers = false } = {}): string[] {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").toLowerCase();
  return spaced.match(withNumbers ? /\p{L}+|\d+/gu : /\p{L}+/gu) ?? [];
}
