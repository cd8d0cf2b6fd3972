// The answer: what fits on one screen beneath the map.
import { knownDigits, scoreText } from "../accuracy/known-digits";
import { range } from "../common/columns";
import type { Block, Description } from "../common/description";
import { warningText } from "../common/warn";
import { counted } from "../common/wording";
import { angleNotes } from "../models/describe-model";
import { holdoutText } from "./inputs/account";
import { arePartial, coverNote } from "../survey/describe-estimates";
import type { ZoneEstimates } from "../survey/zone-estimates";
import { figuresAt, type ZoneFigures } from "../survey/zone-figures";
import type { Findings, StudyParts } from "./map-study";
import { accuracySentence, inWords, percent } from "./sentences";

const [MOST_RESPONSES, MOST_ZONES, MOST_MEASURES, MOST_NOTES] = [6, 5, 2, 1];

const prose = (title: string, ...texts: (string | false | 0 | undefined)[]): Block => ({
  kind: "prose",
  title,
  paragraphs: texts.flatMap((text) => text || []),
});

const hectaresText = (hectares: number): string =>
  hectares.toLocaleString("en", { maximumFractionDigits: hectares < 10 ? 1 : 0 });

function accuracyBlocks({ accuracy, tuning, model, inputs }: StudyParts): Block[] {
  const { variables } = accuracy;
  const more = variables.length - MOST_RESPONSES;
  const { offMap, design } = inputs.account;
  const choice =
    tuning &&
    `The ${model.method} space and k = ${model.k} were chosen on these plots, which flatters those figures. ` +
      `The one to report is the held-out ${tuning.measure} of that choice: ${scoreText(tuning.heldOutScore)}.`;
  const tested =
    `Each plot was predicted ${holdoutText(inputs.holdout)}.` +
    (offMap ? ` They include ${offMap.toLocaleString("en")} that ${offMap > 1 ? "lie" : "lies"} off the map.` : "") +
    (design ? ` The figures are for ${design}.` : "");
  return [
    prose(
      "How accurate it is",
      ...variables.slice(0, MOST_RESPONSES).map((pairs) => accuracySentence(pairs, accuracy)),
      more > 0 && `The full accuracy report has ${counted(more, "more response")}.`,
      choice,
    ),
    { kind: "note", text: tested },
    ...angleNotes(model),
  ];
}

function areaBlock({ area: { hectares, applicable } }: Findings): Block {
  const whole = Number.isNaN(hectares) ? "the map" : `the ${hectaresText(hectares)} ha mapped`;
  const rest = applicable < 1 ? " The rest is unlike any plot, and its accuracy is unknown." : "";
  return prose("Where that applies", `On ${percent(applicable)} of ${whole}.${rest}`);
}

function estimateText({ estimate, lower, upper }: ZoneFigures, doubt: number, isShare: boolean): string {
  if (Number.isNaN(estimate)) return "no data";
  const digits = (value: number): string => (isShare ? `${Math.round(100 * value)}%` : knownDigits(value, doubt));
  return `${digits(estimate)} (${Number.isNaN(lower) ? "error unknown" : `${digits(lower)} to ${digits(upper)}`})`;
}

function zoneBlocks({ content }: ZoneEstimates, { clusters, zonesFile }: Findings, design?: string): Block[] {
  const { measures, survey } = content;
  const { ids, hectares } = survey.zones;
  const isClass = (measure: number): boolean => Boolean(measures[measure].variable.levels);
  const shown = range(measures.length)
    .sort((a, b) => Number(isClass(a)) - Number(isClass(b)))
    .slice(0, MOST_MEASURES);
  const areAll = ids.length <= MOST_ZONES + 1;
  const zones = areAll
    ? range(ids.length)
    : range(ids.length)
        .sort((a, b) => hectares[b] - hectares[a])
        .slice(0, MOST_ZONES);
  // A column keeps to the digits that its best known figure has.
  const doubts = shown.map((measure) => {
    const means = zones.map((zone) => measures[measure].zones[zone]);
    return Math.min(...means.map(({ stdError, estimate }) => stdError / 2 || Math.abs(estimate) / 20 || Infinity));
  });
  const isPartial = arePartial(zones.map((zone) => figuresAt(content, zone * measures.length)));
  const rows = zones.map((zone) => {
    const figures = shown.map((measure) => figuresAt(content, zone * measures.length + measure));
    const estimates = figures.map((each, column) => estimateText(each, doubts[column], isClass(shown[column])));
    return [
      ...estimates,
      hectaresText(hectares[zone]),
      ...(isPartial ? [percent(figures[0].covered)] : []),
      String(figures[0].n),
    ];
  });
  const units = clusters ? `${clusters} clusters that the plots form` : survey.clusterOf ? "groups" : "plots";
  const table: Block = {
    kind: "table",
    title: areAll ? "The mean in each zone" : `The mean in the ${MOST_ZONES} largest of ${counted(ids.length, "zone")}`,
    corner: "zone",
    columns: [...shown.map((measure) => measures[measure].name), "ha", ...(isPartial ? ["covered"] : []), "plots"],
    index: zones.map((zone) => ids[zone]),
    rows,
    rounded: true,
    footer: `With 95% intervals, which hold if the ${units} ${design ? "follow that design" : "were placed at random or on a grid"}. ${zonesFile} has every figure.`,
  };
  const text = coverNote(survey, false);
  return text ? [table, { kind: "note", text }] : [table];
}

function checkBlocks({ raised, inputs }: StudyParts): Block[] {
  const notes = inputs.check.findings.filter(
    ({ seriousness, kind }) => seriousness === "note" && kind !== "clustering",
  );
  const more = notes.length - MOST_NOTES;
  const texts = notes.slice(0, MOST_NOTES).map(({ message }) => message);
  if (more > 0) texts.push(`${texts.pop()} The checks on the plots have ${counted(more, "more note")}.`);
  const title = inputs.check.serious.length ? "Mend this before you use the map" : "What the checks found";
  const found: Block = raised.length
    ? { kind: "prose", title, paragraphs: raised.map(warningText), isWarning: true }
    : prose(title, notes.length ? "Nothing serious." : "Nothing amiss.");
  return [found, ...texts.map((text): Block => ({ kind: "note", text }))];
}

export function describeAnswer(study: StudyParts, findings: Findings): Description {
  const { accuracy, model, inputs, estimates, raised } = study;
  const { isSimulated, repeats } = inputs.account;
  const [area, checks, zones] = [
    [areaBlock(findings)],
    checkBlocks(study),
    estimates ? zoneBlocks(estimates, findings, inputs.account.design) : [],
  ];
  // A fault that makes the figures wrong comes before them. Otherwise the columns are to end near each other.
  const [first, second] = inputs.check.serious.length
    ? [checks, [...accuracyBlocks(study), ...area, ...zones]]
    : estimates || raised.length > 1
      ? [
          [...accuracyBlocks(study), ...area],
          [...zones, ...checks],
        ]
      : [accuracyBlocks(study), [...area, ...checks]];
  const names = accuracy.variables.map(({ name }) => name);
  const plots = counted(
    model.training.table.rowCount,
    `${isSimulated ? "simulated " : ""}${repeats ? "plot record" : "plot"}`,
  );
  return {
    title: `${inWords(names, 4)}, from ${plots}`,
    blocks: [...first, ...second],
    secondColumn: first.length,
  };
}
