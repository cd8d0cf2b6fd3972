import type { Cell } from "../cells";
import { numberOf } from "../spelling";

export type DecimalMark = "." | ",";

/** Digits in threes, parted by a space, an apostrophe or the mark that is not the decimal one. */
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}([,\s'’])\d{3}(?:\1\d{3})*(?:\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([.\s'’])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
};

/** "1,234" and "1.234" are numbers under either mark, a thousandfold apart. */
const TWO_FACED = /^[+\-−]?[1-9]\d{0,2}[.,]\d{3}$/;

export const isTwoFaced = (text: string): boolean => TWO_FACED.test(text);

/** The number that text spells with this decimal mark, if it spells one. */
export function parseNumber(text: string, decimal: DecimalMark): number | undefined {
  const plain = decimal === "." ? numberOf(text) : text.includes(".") ? undefined : numberOf(text.replace(",", "."));
  if (plain !== undefined) return plain;
  if (text.startsWith("−") && !text.startsWith("−−")) return parseNumber(`-${text.slice(1)}`, decimal);
  const grouping = GROUPED[decimal].exec(text)?.[1];
  return grouping === undefined ? undefined : Number(text.replaceAll(grouping, "").replace(",", "."));
}

/** Whether a cell is a number, or spells one with either mark. */
export function isNumeric(cell: Cell | undefined): boolean {
  if (typeof cell !== "string") return typeof cell === "number";
  return (parseNumber(cell, ".") ?? parseNumber(cell, ",")) !== undefined;
}

export const isYear = (cell: Cell): boolean => /^(19|20)\d\d$/.test(String(cell));

/** What a column's text shows of its decimal mark. */
export interface MarkEvidence {
  /** The mark that most of its unmistakable numbers use. */
  mark?: DecimalMark;
  /** A number that reads differently under each mark. */
  twoFaced?: string;
  /** Whether some whole number has no mark, and all such are under 1,000, as where thousands are marked. */
  hasOnlySmallWholes?: boolean;
}

export function markEvidence(cells: readonly Cell[]): MarkEvidence {
  const votes = { ".": 0, ",": 0, words: 0, numbers: 0 };
  let twoFaced: string | undefined;
  let largestWhole = -1;
  // A thousand clear votes settle it.
  for (let row = 0; row < cells.length && votes["."] + votes[","] < 1000; row++) {
    const cell = cells[row];
    if (typeof cell !== "string") continue;
    if (!cell.includes(".") && !cell.includes(",")) {
      const whole = numberOf(cell);
      votes[whole === undefined ? "words" : "numbers"]++;
      if (whole !== undefined) largestWhole = Math.max(largestWhole, Math.abs(whole));
    } else if (isTwoFaced(cell)) {
      votes.numbers++;
      if (!twoFaced?.includes(",")) twoFaced = cell;
    } else if (parseNumber(cell, ".") !== undefined) votes["."]++;
    else votes[parseNumber(cell, ",") === undefined ? "words" : ","]++;
  }
  const mark = votes[","] > votes["."] ? "," : votes["."] ? "." : undefined;
  // A stray number among labels says nothing about the file.
  return votes.words > votes.numbers + votes["."] + votes[","]
    ? {}
    : { mark, twoFaced, hasOnlySmallWholes: largestWhole >= 0 && largestWhole < 1000 };
}

/**
 * A column's decimal mark: by its own numbers, else by the other columns', else by the separator. `undefined` where it
 * holds a number such as "1,234" and nothing tells which way to read it.
 */
export function decimalMark(
  own: MarkEvidence,
  marksInFile: ReadonlySet<DecimalMark>,
  separator?: string,
): DecimalMark | undefined {
  if (own.mark || !own.twoFaced) return own.mark ?? ".";
  const [hasPoints, hasCommas] = [marksInFile.has("."), marksInFile.has(",")];
  if (own.twoFaced.includes(".")) return hasCommas ? undefined : ".";
  if (hasPoints) return hasCommas || separator === ";" ? undefined : ".";
  return hasCommas || separator === ";" ? "," : undefined;
}
