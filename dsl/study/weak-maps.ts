// Says plainly when a map is hardly better than a guess.
import { classMeasures } from "../accuracy/measures";
import type { AccuracyReport, ReportVariable } from "../accuracy/report";
import { scoreInterval } from "../accuracy/score-interval";
import type { Block } from "../common/description";
import { commonestShare, inWords } from "./sentences";

/** A map is weak if it removes less than this share of a guess's errors. For a number, that share is R². */
const LEAST_SKILL = 0.25;
const MOST_NAMES = 8;

type Verdict = "guess" | "weak" | "useful";

function verdictOf(pairs: ReportVariable, { options }: AccuracyReport): Verdict {
  const { score, lower } = scoreInterval(pairs, options.units);
  const guess = pairs.levels ? commonestShare(pairs) : 0;
  // A response that never varies has nothing to predict.
  if (Number.isNaN(score) || guess > 1 - 1e-9) return "useful";
  if (score <= guess || lower <= guess) return "guess";
  return (score - guess) / (1 - guess) < LEAST_SKILL ? "weak" : "useful";
}

function missedClasses(pairs: ReportVariable): string[] {
  const { observed, correct } = classMeasures(pairs);
  const seen = pairs.levels!.filter((_, level) => observed[level] > 0);
  const missed = pairs.levels!.filter((_, level) => observed[level] > 0 && !correct[level]).map(String);
  if (!missed.length) return [];
  return [
    `${missed.length} of the ${seen.length} classes of ${pairs.name} ${missed.length > 1 ? "are" : "is"} never predicted correctly ` +
      `(${inWords(missed, MOST_NAMES)}). Merge rare or similar classes, or measure more plots in them.`,
  ];
}

/** The block is serious if no response is clearly better than a guess. */
export function weakMapBlocks(accuracy: AccuracyReport): Block[] {
  const { variables } = accuracy;
  const verdicts = variables.map((pairs) => verdictOf(pairs, accuracy));
  const sentence = (verdict: Verdict, isClass: boolean, finding: string): string[] => {
    const names = variables.flatMap(({ name, levels }, at) =>
      verdicts[at] === verdict && Boolean(levels) === isClass ? name : [],
    );
    return names.length ? [`For ${inWords(names, MOST_NAMES)}, the map ${finding}.`] : [];
  };
  const weak = [
    ...sentence("guess", false, "is not clearly better than using the plots' mean everywhere"),
    ...sentence("guess", true, "is not clearly better than guessing the commonest class everywhere"),
    ...sentence("weak", false, "explains less than a quarter of the variation between plots"),
    ...sentence("weak", true, "is only a little better than guessing the commonest class everywhere"),
  ];
  const missed = variables.filter(({ levels }) => levels).flatMap(missedClasses);
  if (!weak.length)
    return missed.length
      ? [{ kind: "prose", title: "Some classes are not mapped well", paragraphs: missed, severity: "warning" }]
      : [];
  const advice =
    "Do not base decisions about single cells or small areas on it. More plots, or predictors that are more closely related to what was measured, may improve it.";
  return [
    {
      kind: "prose",
      title: verdicts.includes("useful") ? "The map is weak for some responses" : "The map is weak",
      paragraphs: [[...weak, advice].join(" "), ...missed],
      severity: verdicts.every((verdict) => verdict === "guess") ? "serious" : "warning",
    },
  ];
}
