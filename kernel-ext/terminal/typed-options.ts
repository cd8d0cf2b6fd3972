// The library advises options, as in { missing: -9999 }. On the command line that is missing=-9999.
import type { Setting } from "../../dsl/common/message";

function typed(value: unknown): string {
  if (value === undefined) return "…";
  const items = [value].flat().map(String);
  const isPlain = Array.isArray(value) ? !items.some((item) => /[,[]/.test(item)) : value?.constructor !== Object;
  if (isPlain) return items.join(",");
  const json = JSON.stringify(value);
  return /['\\]/.test(json) ? json : json.replaceAll('"', "'");
}

/** A name=value as one word of bash, PowerShell and cmd alike. PowerShell would make a list of a bare comma. */
export function typedSetting(word: string): string {
  if (/^[\p{L}\d_=.:/+…-]+$/u.test(word)) return word;
  // No spelling of these suits all three, and cmd knows only double quotes.
  return /["$`!]|\\(\\|$)/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}

/** Options as they are typed, if all of them are `parameters` of the command. */
export function asTyped(settings: readonly Setting[], parameters: readonly string[]): string | undefined {
  if (!settings.every(([name]) => parameters.includes(name))) return undefined;
  return settings.map(([name, value]) => typedSetting(`${name}=${typed(value)}`)).join(" ");
}
