// Formulas that are valid, here as in R, but seldom mean what their writer did.
import { formatNumber } from "../common/description-text";
import { matchName, quote } from "../common/wording";
import { spellName } from "../expression/deparse";
import { childrenOf, type Node, nodesIn, type Span } from "../expression/syntax";
import { parseSides } from "../formula/sides";
import type { Fault } from "./finding";
import { valueAt } from "./numbers";
import type { Subject } from "./subject";

/** A stretch of a formula, what was probably meant by it, and why. */
interface Slip extends Span {
  meant: string;
  reason: string;
}

const ANGLE_NAME = /asp|slope|slp|azim|bearing|expos|deg|^lat/i;

/** One finding for each formula with slips, which gives the formula without any of them. */
export function formulaSlips(subject: Subject): Fault[] {
  return [...new Set(subject.formulas.map(({ text }) => text))].flatMap((text): Fault[] => {
    const { right } = parseSides(text);
    const all = [...splitNames(text, right, subject), ...powers(text, right), ...degrees(text, right, subject)];
    const slips = all
      .filter((slip, at) => !all.slice(0, at).some(({ start, end }) => start < slip.end && slip.start < end))
      .sort((a, b) => a.start - b.start);
    if (!slips.length) return [];
    const line = slips.reduceRight(
      (rest, { start, end, meant }) => rest.slice(0, start) + meant + rest.slice(end),
      text,
    );
    const message = `${[...new Set(slips.map(({ reason }) => reason))].join(" ")} You probably mean: ${line.trim()}`;
    return [{ kind: "formulaSlip", seriousness: "serious", column: null, rows: [], message }];
  });
}

/** The nodes outside any function, where operators join terms, in the order written. */
const termNodes = (node: Node): Node[] => [node, ...(node.kind === "call" ? [] : childrenOf(node).flatMap(termNodes))];

/** `elev^2`, which crosses a term with itself. */
function powers(text: string, right: Node): Slip[] {
  return termNodes(right).flatMap((node): Slip[] => {
    if (node.kind !== "chain" || node.operators[0].symbol !== "^") return [];
    const [written, base] = [node, node.operands[0]].map(({ start, end }) => text.slice(start, end));
    const terms = termNodes(node.operands[0]).filter(({ kind }) => ["name", "call", "dot"].includes(kind));
    // A dot and a group such as ba.* stand for several terms.
    if (terms.length !== 1 || terms[0].kind === "dot" || base.includes(".*") || /\^\s*1$/.test(written)) return [];
    const reason = `In a formula, ${written} is only ${base}, as ^ crosses terms and does not raise to a power.`;
    return [{ ...node, meant: `I(${written})`, reason }];
  });
}

/** `VV-VH` without back-quotes, where a column has that name. */
function splitNames(text: string, right: Node, { table }: Subject): Slip[] {
  const tight = (name: string): string => name.replace(/\s*-\s*/g, "-");
  const names = table.names.filter((name) => /[-+*:^]/.test(name));
  if (!names.length) return [];
  const tightNames = names.map(tight);
  const leaves = termNodes(right).filter(({ kind }) => kind === "name" || kind === "constant");
  return leaves.flatMap(({ start }, at) =>
    leaves.slice(at + 1, at + 4).flatMap(({ end }): Slip[] => {
      const written = text.slice(start, end);
      const match = matchName(tight(written), tightNames);
      if (match === undefined) return [];
      const name = names[tightNames.indexOf(match)];
      const reason = `Without back-quotes, ${written} is read as separate terms, and not as the column ${quote(name)}.`;
      return [{ start, end, meant: spellName(name), reason }];
    }),
  );
}

/** `cos(aspect)` or `cos(45 - aspect)`, where the column's values are too large for radians. */
function degrees(text: string, right: Node, subject: Subject): Slip[] {
  return nodesIn(right).flatMap((node): Slip[] => {
    if (node.kind !== "call" || !["sin", "cos", "tan"].includes(node.name)) return [];
    const [angle] = node.operands;
    const parts = nodesIn(angle);
    const isScaled = parts.some(
      (part) =>
        part.kind === "call" || (part.kind === "chain" && part.operators.some(({ symbol }) => !"+-".includes(symbol))),
    );
    const names = parts.flatMap((part) => (part.kind === "name" ? (matchName(part.name, subject.used) ?? []) : []));
    const numbers = !isScaled && names.length === 1 && subject.numbers(names[0]);
    if (!numbers) return [];
    // By a decile, so that a code such as 999 for flat ground decides nothing.
    const usual = valueAt(numbers.sample.map(Math.abs).sort(), 0.9);
    if (!(usual <= 360 && usual > (ANGLE_NAME.test(names[0]) ? 7 : 180))) return [];
    const written = text.slice(angle.start, angle.end);
    const reason = `Angles in a formula are in radians, but ${quote(names[0])} reaches ${formatNumber(numbers.high)}, as degrees do.`;
    return [{ ...angle, meant: `${angle.kind === "chain" ? `(${written})` : written} * pi / 180`, reason }];
  });
}
