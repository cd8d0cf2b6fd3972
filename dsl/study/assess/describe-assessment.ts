// The answer of an assessment: which map is best, each one's errors, and the corrected mean.
import { binMeasures, binName, binsOf } from "../../accuracy/bins";
import { classFigures } from "../../accuracy/class-tables";
import { notes } from "../../accuracy/figures";
import { knownDigits, shownBin, shownMeasures } from "../../accuracy/known-digits";
import { pairCount } from "../../accuracy/measures";
import type { AccuracyReport } from "../../accuracy/report";
import { scoreInterval } from "../../accuracy/score-interval";
import type { Label } from "../../common/columns";
import type { Block, Description, TableBlock } from "../../common/description";
import { withSeparators } from "../../common/description-text";
import { option } from "../../common/message";
import { unitAfter, withUnit } from "../../common/units";
import { warningText } from "../../common/warn";
import { counted } from "../../common/wording";
import { figuresAt, type ZoneFigures } from "../../survey/zone-figures";
import { toTable } from "../../table/table";
import { accuracySentence, inWords, percent } from "../sentences";
import type { AssessedMap, AssessmentParts } from "./map-assessment";

type Cell = readonly [text: string, remark?: string];

function table(title: string, corner: string, columns: string[], rows: (readonly [Label, Cell[]])[]): TableBlock {
  return {
    ...{ kind: "table", title, corner, columns, rounded: true },
    index: rows.map(([name]) => name),
    rows: rows.map(([, cells]) => cells.map(([text]) => text)),
    remarks: rows.map(([, cells]) => cells.map(([, remark]) => remark)),
  };
}

const shownOf = ({ variables: [pairs], options }: AccuracyReport): Record<string, string> =>
  shownMeasures(pairs, scoreInterval(pairs, options.units));

const sizeAndSide = (bias: string, unit?: string): string =>
  `${withSeparators(bias.replace("-", ""))}${unitAfter(unit)} too ${bias.startsWith("-") ? "low" : "high"}`;

function verdictOf({ assessed: [best, ...others], comparison }: AssessmentParts): string[] {
  if (!comparison) return [];
  // The first differences are those from the best map.
  const isClear = toTable(comparison.differences, "assessMaps").cells("significant");
  const namesOf = (wanted: boolean): string =>
    inWords(others.flatMap(({ name }, at) => (isClear[at] === wanted ? name : [])));
  const [beaten, rivals] = [namesOf(true), namesOf(false)];
  if (!rivals)
    return [`${best.name} is clearly the best map: its lead over ${beaten} is too large to be due to chance.`];
  return [
    `${best.name} scores best, but not clearly: its lead over ${rivals} may be due to chance.` +
      (beaten && ` It is clearly better than ${beaten}.`),
  ];
}

/** The bias overall, and in the ranges at each end if it is over twice its standard error there. */
function biasText(report: AccuracyReport): string {
  const [pairs] = report.variables;
  if (pairs.levels) return "";
  const { bias } = shownOf(report);
  const bins = binsOf(pairs, report.options.bins || true).filter((bin) => pairCount(bin.pairs) >= 5);
  const ends = (bins.length > 1 ? [bins[0], bins.at(-1)!] : []).flatMap((bin) => {
    const { bias, rmse, n } = binMeasures(bin);
    const text = `${sizeAndSide(shownBin(bin).bias, pairs.unit)} where ${pairs.name} is ${binName(bin)}`;
    return Math.abs(bias) > (2 * rmse) / Math.sqrt(n) && Number(shownBin(bin).bias) ? text : [];
  });
  const overall = Number(bias)
    ? ` On average it is ${sizeAndSide(bias, pairs.unit)} (bias).`
    : " On average it has no bias.";
  return overall + (ends.length ? ` It is ${ends.join(", and ")}.` : "");
}

function scoreTable({ assessed }: AssessmentParts): TableBlock {
  const areClasses = Boolean(assessed[0].report.variables[0].levels);
  const rows = assessed.map(({ name, report }): [string, Cell[]] => {
    const { r2, rmse, bias, overall, kappa, "95% interval": interval } = shownOf(report);
    const cells: Cell[] = areClasses
      ? [[overall, interval], [kappa]]
      : [[withSeparators(rmse)], [withSeparators(bias)], [r2, interval]];
    return [name, cells];
  });
  return table(
    "Accuracy at the plots",
    "Map",
    areClasses ? ["Overall accuracy", "Kappa"] : ["RMSE", "Bias", "R²"],
    rows,
  );
}

function meanCells({ mapMean, estimate, stdError, lower, upper }: ZoneFigures, isShare: boolean): Cell[] {
  const doubt = Math.min(stdError / 2 || Infinity, Math.abs(estimate) / 50);
  const text = (value: number): string =>
    Number.isNaN(value) ? "–" : isShare ? percent(value) : withSeparators(knownDigits(value, doubt));
  return [
    [text(mapMean)],
    [text(estimate), Number.isNaN(lower) ? "error unknown" : `${text(lower)} to ${text(upper)}`],
  ];
}

/** For numbers, a row for each map; for classes, the best map's share of each. */
function meanBlocks({ assessed, variable, isDesigned }: AssessmentParts): Block[] {
  const [best] = assessed;
  const { content } = best.whole;
  const means = content.measures[0].variable.levels
    ? table(
        `The share of each class, from ${best.name}`,
        "Class",
        ["On the map", "Corrected"],
        content.measures.map(({ name }, at) => [
          name.slice(variable.length + 1),
          meanCells(figuresAt(content, at), true),
        ]),
      )
    : table(
        `The mean of ${withUnit(content.measures[0].variable)}`,
        "Map",
        ["On the map", "Corrected"],
        assessed.map(({ name, whole }) => [name, meanCells(figuresAt(whole.content, 0), false)]),
      );
  const cut = assessed.flatMap(({ name, isCut }) => (isCut ? name : []));
  const areas = assessed.map(({ whole }) => whole.content.survey.zones.hectares[0]);
  return [
    means,
    ...notes(
      "A corrected figure is the map's own figure minus its mean error at the plots (the difference estimator). The ranges are 95% confidence intervals, which hold if " +
        `the plots ${isDesigned ? "follow the stated sampling design" : "were placed at random or on a grid"} over all that area.`,
      cut.length > 0 &&
        `${inWords(cut)} ${cut.length > 1 ? "reach" : "reaches"} far beyond the plots, so the area is the rectangle around the plots. ` +
          `To give the area that the plots were sampled from, give ${option({ mask: "forest.shp" })}.`,
      Math.max(...areas) > 1.1 * Math.min(...areas) &&
        "The maps cover different areas, so their means are not of the same land.",
    ),
  ];
}

export function describeAssessment(parts: AssessmentParts): Description {
  const { variable, assessed, comparison, raised, isSimulated } = parts;
  const concerns = (severity: "serious" | "warning" | "note", title: string): Block[] => {
    const paragraphs = raised.filter((each) => (each.severity ?? "warning") === severity).map(warningText);
    return paragraphs.length ? [{ kind: "prose", title, paragraphs, severity }] : [];
  };
  const sentence = ({ name, report }: AssessedMap): string =>
    accuracySentence({ ...report.variables[0], name }, report, true) + biasText(report);
  const [{ report: best }] = assessed;
  const lead = concerns("serious", "Serious: check this before you use the figures");
  const title = comparison ? "Which map is best" : "How accurate it is";
  const accurate: Block[] = [
    { kind: "prose", title, paragraphs: [...verdictOf(parts), ...assessed.map(sentence)] },
    ...notes(...(best.options.caveats ?? [])),
  ];
  const simulated = isSimulated ? "simulated " : "";
  return {
    title: `${counted(assessed.length, `${simulated}map`)} of ${variable}, at ${counted(pairCount(best.variables[0]), `${simulated}plot`)}`,
    blocks: [
      ...lead,
      ...accurate,
      scoreTable(parts),
      ...meanBlocks(parts),
      ...concerns("warning", "Warnings"),
      ...concerns("note", "Notes"),
    ],
    columns: [lead.length, lead.length + accurate.length],
  };
}

/** A column for each map, and a row for each range of the observed value or each observed class. */
export function describeRanges({ assessed, variable }: AssessmentParts): Description {
  const columns = ["Plots", ...assessed.map(({ name }) => name)];
  const reports = assessed.map(({ report }) => report);
  if (reports[0].variables[0].levels) {
    const all = reports.map(({ variables }) => classFigures(variables[0]));
    const share = (value: unknown): string => (Number.isFinite(value) ? percent(value as number) : "–");
    const rows = all[0].index.flatMap((label, at): [Label, Cell[]][] => {
      const cells = all.map(({ index, rows }): Cell => {
        const own = rows[index.indexOf(label)];
        return [share(own?.producersAccuracy), `user's ${share(own?.usersAccuracy)}`];
      });
      const count = Math.round(Number(all[0].rows[at].observed));
      return count ? [[label, [[count.toLocaleString("en")], ...cells]]] : [];
    });
    const note =
      "Producer's accuracy is how often the map finds a class that is really there. User's accuracy is how often it is right where it shows that class.";
    return { title: "", blocks: [table("Producer's accuracy of each class", "Class", columns, rows), ...notes(note)] };
  }
  const all = reports.map(({ variables, options }) => binsOf(variables[0], options.bins || true));
  const rows = all[0].map((bin, at): [string, Cell[]] => {
    const cells = all.map((bins) => shownBin(bins[at]));
    const figures = cells.map(({ bias, rmse }): Cell =>
      bias ? [withSeparators(bias), `RMSE ${withSeparators(rmse)}`] : ["–"],
    );
    return [binName(bin), [[withSeparators(cells[0].n)], ...figures]];
  });
  const note =
    "Bias is the mean of the mapped value minus the observed value. A map that saturates underestimates more as the observed value rises. Most maps are somewhat too high at the low end and too low at the high end.";
  return {
    title: "",
    blocks: [table(`Bias by range of the observed ${variable}`, variable, columns, rows), ...notes(note)],
  };
}
