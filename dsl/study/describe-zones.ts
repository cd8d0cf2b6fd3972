// The zones' estimates for a reader: a row for each zone, and a column for each response.
import { notes } from "../accuracy/figures";
import { knownDigits } from "../accuracy/known-digits";
import { range } from "../common/columns";
import type { Block, Description, TableBlock } from "../common/description";
import { withSeparators } from "../common/description-text";
import { option } from "../common/message";
import { withUnit } from "../common/units";
import { counted } from "../common/wording";
import { arePartial, boundsNote, coverNote, singleUnitsNote } from "../survey/describe-estimates";
import { type EstimatesContent, figuresAt, unitsOfMeasure, type ZoneFigures } from "../survey/zone-figures";
import { Polygons } from "../table/polygons";
import type { Findings, StudyParts } from "./map-study";
import { areaText, percent } from "./sentences";

const [MOST_ZONES, MOST_MEASURES] = [5, 2];

interface Column {
  heading: string;
  cells: { value: number; text: string; remark?: string }[];
}

function meanColumn({ name, variable }: EstimatesContent["measures"][number], rows: ZoneFigures[]): Column {
  // A column keeps the digits that are known of a typical zone, and enough to tell zones apart.
  const doubts = rows.flatMap(
    ({ stdError, estimate }) => Math.min(stdError / 2 || Infinity, Math.abs(estimate) / 50) || [],
  );
  const doubt = doubts.sort((a, b) => a - b)[Math.floor((doubts.length - 1) / 2)];
  const digits = (value: number): string =>
    variable.levels ? `${Math.round(100 * value)}%` : withSeparators(knownDigits(value, doubt));
  const cells = rows.map(({ estimate: value, lower, upper }) => {
    if (Number.isNaN(value)) return { value, text: "no data" };
    return {
      value,
      text: digits(value),
      remark: Number.isNaN(lower) ? "error unknown" : `${digits(lower)} to ${digits(upper)}`,
    };
  });
  const isLevel = variable.levels && name.startsWith(`${variable.name}.`);
  return {
    heading: isLevel
      ? `${variable.name}: ${name.slice(variable.name.length + 1)}`
      : withUnit({ name, unit: rows[0].unit ?? "" }),
    cells,
  };
}

/** Only an amount per area has a total. */
function totalColumn({ name, variable }: EstimatesContent["measures"][number], rows: ZoneFigures[]): Column[] {
  const [{ totalUnit }] = rows;
  if (variable.levels || !totalUnit || rows.every(({ total }) => Number.isNaN(total))) return [];
  const digits = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 3 });
  const cells = rows.map(({ total: value, lower, upper, area }) => ({
    value,
    text: Number.isNaN(value) ? "no data" : digits(value),
    remark: Number.isNaN(lower) ? undefined : `${digits(lower * area)} to ${digits(upper * area)}`,
  }));
  return [{ heading: `Total ${name} (${totalUnit})`, cells }];
}

/** `zones` and `measures` are positions. */
function zoneTable(
  content: EstimatesContent,
  zones: number[],
  measures: number[],
): Required<Pick<TableBlock, "searchable">> & TableBlock {
  const rowsOf = (measure: number): ZoneFigures[] =>
    zones.map((zone) => figuresAt(content, zone * content.measures.length + measure));
  const first = rowsOf(measures[0]);
  const column = (heading: string, figure: "hectares" | "covered" | "n", text: (value: number) => string): Column => ({
    heading,
    cells: first.map(({ [figure]: value }) => ({ value, text: Number.isNaN(value) ? "–" : text(value) })),
  });
  const areas = new Set(measures.map((measure) => unitsOfMeasure(content, measure).area));
  const columns = [
    ...measures.flatMap((measure) => {
      const [own, rows] = [content.measures[measure], rowsOf(measure)];
      return [meanColumn(own, rows), ...totalColumn(own, rows)];
    }),
    ...[...areas].map((area) =>
      column(`Area (${area.symbol})`, "hectares", (hectares) => areaText(hectares / area.hectares)),
    ),
    ...(arePartial(first) ? [column("Share with data", "covered", percent)] : []),
    column("Plots", "n", (count) => count.toLocaleString("en")),
  ];
  const cells = zones.map((_, row) => columns.map(({ cells }) => cells[row]));
  return {
    kind: "table",
    corner: "Zone",
    columns: columns.map(({ heading }) => heading),
    index: first.map(({ zone }) => zone),
    rows: cells.map((row) => row.map(({ text }) => text)),
    remarks: cells.map((row) => row.map(({ remark }) => remark)),
    rounded: true,
    searchable: { noun: "zone", areZones: true, sortKeys: cells.map((row) => row.map(({ value }) => value)) },
  };
}

/** Numbers come before classes. */
const measuresOf = ({ measures }: EstimatesContent): number[] =>
  range(measures.length).sort((a, b) => Number(!!measures[a].variable.levels) - Number(!!measures[b].variable.levels));

type Estimated = Pick<StudyParts, "estimates"> & { inputs: { account: { design?: string | boolean } } };
type Written = Pick<Findings, "clusters" | "zonesFile">;

function intervalsNote({ estimates, inputs }: Estimated, { clusters, zonesFile }: Written): string {
  const units = clusters
    ? `${clusters} clusters that the plots form`
    : estimates!.content.survey.clusterOf
      ? "groups"
      : "plots";
  const sample = inputs.account.design ? "follow the stated sampling design" : "were placed at random or on a grid";
  return `The ranges are 95% confidence intervals, which hold if the ${units} ${sample}. ${zonesFile} has every figure.`;
}

/** A few zones, for the answer. */
export function largestZonesBlocks(study: StudyParts, findings: Findings): Block[] {
  const { content } = study.estimates!;
  const { ids, hectares } = content.survey.zones;
  const areAll = ids.length <= MOST_ZONES + 1;
  const zones = range(ids.length);
  if (!areAll) zones.sort((a, b) => hectares[b] - hectares[a]).splice(MOST_ZONES);
  const table = {
    ...zoneTable(content, zones, measuresOf(content).slice(0, MOST_MEASURES)),
    title: areAll ? "The mean in each zone" : `The mean in the ${MOST_ZONES} largest of ${counted(ids.length, "zone")}`,
    searchable: undefined,
  };
  return [table, ...notes(intervalsNote(study, findings), coverNote(content.survey, false))];
}

export function describeZones(study: Estimated, findings: Written): Description {
  const content = study.estimates?.content;
  if (!content)
    return {
      title: "",
      blocks: notes(
        `No zones were given. For the mean of each stand or district, with its error, give ${option({ zones: "stands.shp" })}.`,
      ),
    };
  const { survey, measures, source } = content;
  const uses = (wanted: string): boolean =>
    measures.some(({ zones }) => zones.some(({ estimator }) => estimator === wanted));
  const hasClasses = measures.some(({ variable }) => variable.levels);
  return {
    title: `The mean${hasClasses ? ", or the share of each class," : ""} in ${counted(survey.zones.ids.length, "zone")}`,
    blocks: [
      zoneTable(content, range(survey.zones.ids.length), measuresOf(content)),
      ...notes(
        intervalsNote(study, findings),
        uses("eblup") &&
          "Where a zone has too few plots of its own, small-area estimation (EBLUP) also uses the other zones' plots. Those intervals hold on average over the zones, not for each one.",
        uses("map") &&
          "Where the error is unknown, there were too few plots to correct the map, so the figure is the map's own mean.",
        survey.variables.some(({ levels, unit, isTransformed }) => !levels && !unit && !isTransformed) &&
          `Totals are shown for amounts per area. To say what a response is measured in, give its unit, as in ${option({ units: "volume:m3/ha" })}.`,
        singleUnitsNote([survey]),
        boundsNote(content),
        coverNote(survey, false),
        source instanceof Polygons &&
          !source.table("runStudy").hasOwnIds &&
          `The zones are named by their row numbers, counting from 0. To use a column of IDs, give ${option("zoneId")}.`,
      ),
    ],
  };
}
