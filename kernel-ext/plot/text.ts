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

/** Helvetica's widths, as shares of the font's size, rounded up. */
function letterWidth(letter: string): number {
  if (" .,:;'!|/ijltfI[]".includes(letter)) return 0.29;
  if ("()-r".includes(letter)) return 0.34;
  if (/[mwMW%@…]|[^\u0020-\u2e7f]/u.test(letter)) return letter === "w" ? 0.74 : 1;
  return /\p{Lu}/u.test(letter) ? 0.73 : 0.57;
}

/** About how many pixels the longest line of some escaped labels takes. */
export function textWidth(texts: readonly string[], size = 12): number {
  const widthOf = (line: string): number => [...unescapeText(line)].reduce((sum, each) => sum + letterWidth(each), 0);
  return size * texts.flatMap((text) => text.split("<br>")).reduce((most, line) => Math.max(most, widthOf(line)), 0);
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

/** Escaped text as lines of at most `width` pixels, broken at spaces. */
export function wrap(text: string, width: number, size = 12): string[] {
  const lines: string[] = [];
  for (const word of text ? text.split(" ") : []) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && textWidth([longer], size) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
