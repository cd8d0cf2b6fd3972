import { labelText, type Label } from "../../dsl/common/columns";

/** Invisible. Plotly's SVG export would otherwise take text such as `R&D;` for an entity, and make a broken file. */
const JOINER = "\u2060";

/** Users' text, safe from Plotly's tags and entities, from its `%{…}` templates and from TeX. */
export function escapeText(label: Label): string {
  return labelText(label)
    .replace(/\p{Cc}/gu, " ")
    .replace(/&(?=#?\w+;)/g, `&${JOINER}`)
    .replace(/[&<>$]|(?<=%)\{/g, (char) => `&#${char.charCodeAt(0)};`);
}

export function unescapeText(text: string): string {
  return text.replaceAll(JOINER, "").replace(/&#(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)));
}

/** As `escapeText`, cut to fit a tick or a legend. The middle goes, since long names often differ at the end. */
export function shortText(label: Label, most = 28): string {
  const chars = [...labelText(label)];
  if (chars.length <= most) return escapeText(label);
  const tail = Math.floor(most / 3);
  return escapeText([...chars.slice(0, most - tail - 1), "…", ...chars.slice(-tail)].join(""));
}

/** About how many pixels the longest of some escaped labels takes. */
export function textWidth(texts: readonly string[]): number {
  return 7 * texts.reduce((most, text) => Math.max(most, unescapeText(text).length), 0);
}

/** A statistic to three significant digits, with a true minus sign. */
export function rounded(value: number): string {
  const size = Math.abs(value);
  const text =
    size >= 1e3 && size < 1e9
      ? Math.round(value).toLocaleString("en")
      : size > 0 && (size < 1e-3 || size >= 1e9)
        ? value.toExponential(1)
        : String(Number(value.toPrecision(3)));
  return text.replace(/^-/, "−");
}

/** Escaped text as lines of about `letters` letters, broken at spaces. */
export function wrap(text: string, letters: number): string[] {
  const lines: string[] = [];
  for (const word of text ? text.split(" ") : []) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && unescapeText(longer).length <= letters) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
