// The answer: what a reader needs first, on one screen.
import { scoreText } from "../accuracy/known-digits";
import type { Block, Description } from "../common/description";
import { warningText } from "../common/warn";
import { counted } from "../common/wording";
import { angleNotes } from "../models/describe-model";
import { largestZonesBlocks } from "./describe-zones";
import { holdoutText } from "./inputs/account";
import type { Findings, StudyParts } from "./map-study";
import { accuracySentence, areaText, inWords, percent } from "./sentences";
import { weakMapBlocks } from "./weak-maps";

const [MOST_RESPONSES, MOST_NOTES] = [6, 2];

const prose = (title: string, ...texts: (string | false | 0 | undefined)[]): Block => ({
  kind: "prose",
  title,
  paragraphs: texts.flatMap((text) => text || []),
});

function accuracyBlocks({ accuracy, tuning, model, inputs }: StudyParts, isBrief: boolean): Block[] {
  const { variables } = accuracy;
  const more = variables.length - MOST_RESPONSES;
  const { offMap, design } = inputs.account;
  const choice =
    tuning &&
    `The ${model.method} space and k = ${model.k} were chosen on these plots, so those figures overestimate the accuracy. ` +
      `Report the held-out ${tuning.measure} of that choice: ${scoreText(tuning.heldOutScore)}.`;
  const tested =
    `Each plot was predicted ${holdoutText(inputs.holdout)}.` +
    (offMap ? ` They include ${offMap.toLocaleString("en")} that ${offMap > 1 ? "lie" : "lies"} off the map.` : "") +
    (design ? ` The figures are for ${design}.` : "");
  return [
    prose(
      "How accurate it is",
      ...variables.slice(0, MOST_RESPONSES).map((pairs) => accuracySentence(pairs, accuracy, isBrief)),
      more > 0 && `The accuracy table has ${counted(more, "more response")}.`,
      choice,
    ),
    { kind: "note", text: tested },
    ...angleNotes(model),
  ];
}

function areaBlock({ area: { hectares, unit, applicable } }: Findings): Block {
  const whole = Number.isNaN(hectares) ? "the map" : `the ${areaText(hectares / unit.hectares)} ${unit.symbol} mapped`;
  const rest =
    applicable < 1
      ? " The rest is outside the area of applicability: its predictors are unlike those of any plot, so check it in the field before you rely on the map there."
      : "";
  return prose("Where the accuracy applies", `The accuracy applies to ${percent(applicable)} of ${whole}.${rest}`);
}

/** The warnings and the checks' findings, each once, by how much they matter. */
function concernsOf({ raised, inputs }: StudyParts): Record<"serious" | "warning" | "note", string[]> {
  const findings = inputs.check.findings.filter(
    ({ kind }) => kind !== "clustering" && !raised.some(({ code }) => code === kind),
  );
  const all = [
    ...raised.map((warning) => ({ severity: warning.severity ?? "warning", text: warningText(warning) })),
    ...findings.map(({ seriousness, message }) => ({ severity: seriousness, text: message })),
  ];
  const textsOf = (wanted: string): string[] => all.flatMap(({ severity, text }) => (severity === wanted ? text : []));
  return { serious: textsOf("serious"), warning: textsOf("warning"), note: textsOf("note") };
}

const marked = (
  severity: "serious" | "warning" | "note",
  title: string,
  paragraphs: string[],
  isFolded?: boolean,
): Block[] => (paragraphs.length ? [{ kind: "prose", title, paragraphs, severity, isFolded }] : []);

/** With `isBrief`, it leaves out what a report's tables show. */
export function describeAnswer(study: StudyParts, findings: Findings, isBrief = false): Description {
  const { accuracy, model, inputs, estimates } = study;
  const { isSimulated, repeats } = inputs.account;
  const { serious, warning, note } = concernsOf(study);
  const weak = weakMapBlocks(accuracy);
  const more = note.slice(MOST_NOTES);
  const isClean = ![...serious, ...warning, ...weak].length;
  // What makes the figures wrong, or the map useless, comes before them.
  const lead = [...marked("serious", "Serious: check this before you use the map", serious), ...weak];
  const accurate = accuracyBlocks(study, isBrief);
  const rest = [
    areaBlock(findings),
    ...(estimates && !isBrief ? largestZonesBlocks(study, findings) : []),
    ...marked("warning", warning.length > 1 ? "Warnings" : "Warning", warning),
    ...(isClean ? [prose("Checks on the data", `The checks found no ${note.length ? "serious " : ""}problems.`)] : []),
    ...marked("note", note.length > 1 ? "Notes" : "Note", note.slice(0, MOST_NOTES)),
    ...marked("note", counted(more.length, "more note"), more, true),
  ];
  const names = accuracy.variables.map(({ name }) => name);
  const plots = counted(
    model.training.table.rowCount,
    `${isSimulated ? "simulated " : ""}${repeats ? "plot record" : "plot"}`,
  );
  return {
    title: `${inWords(names, 4)}, from ${plots}`,
    blocks: [...lead, ...accurate, ...rest],
    columns: [lead.length, lead.length + accurate.length],
  };
}
