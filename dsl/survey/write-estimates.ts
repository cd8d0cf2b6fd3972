import path from "node:path";
import { labelText, range } from "../common/columns";
import { OptionError } from "../common/errors";
import { warn } from "../common/warn";
import { listOf, quote } from "../common/wording";
import type { NamedCells } from "../table/cells";
import { toFrame } from "../table/frame";
import { Polygons } from "../table/polygons";
import { type EstimatesContent, figuresOfMeasure, unitColumns } from "./zone-figures";

/** The figures that differ by variable, each with an ending that fits in a Shapefile. The last four are `unitColumns`. */
const ENDINGS = {
  estimate: "est",
  stdError: "se",
  lower: "lo",
  upper: "hi",
  total: "tot",
  totalStdError: "tse",
  n: "n",
  mapMean: "map",
  estimator: "by",
  unit: "u",
  area: "a",
  areaUnit: "au",
  totalUnit: "tu",
} as const;

type Figure = keyof typeof ENDINGS;

const STEM_BYTES = 6;

/** A name that is not yet taken, whatever its case, which it then is. */
function freeName(wanted: string, taken: Set<string>, bytes = Infinity): string {
  const cut = (size: number): string =>
    size === Infinity ? wanted : wanted.slice(0, new TextEncoder().encodeInto(wanted, new Uint8Array(size)).read);
  let name = cut(bytes);
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = cut(bytes - String(number).length) + number;
  taken.add(name.toLowerCase());
  return name;
}

/** Names a measure's figure. A Shapefile has ten bytes for it, and cutting the name short would lose the figure. */
function fieldNamer({ measures }: EstimatesContent, file: string): (measure: number, figure: Figure) => string {
  const isShapefile = path.extname(file).toLowerCase() === ".shp";
  if (measures.length === 1) return (_, figure) => (isShapefile && figure === "totalStdError" ? "totalSE" : figure);
  if (!isShapefile) return (measure, figure) => `${measures[measure].name}_${figure}`;
  const taken = new Set<string>();
  const stems = measures.map(({ name, variable }) =>
    freeName(variable.levels ? name.slice(variable.name.length + 1) : name, taken, STEM_BYTES),
  );
  const changes = measures.flatMap(({ name }, at) =>
    name === stems[at] ? [] : `${quote(name)} is ${quote(stems[at])}`,
  );
  if (changes.length)
    warn(
      `A Shapefile's column names are short, so in "${file}" ${changes.join(", ")}. A GeoPackage keeps names whole.`,
    );
  return (measure, figure) => `${stems[measure]}_${ENDINGS[figure]}`;
}

/** The zones' polygons with the estimates before their own columns, a row for each zone. */
export function estimatesOnPolygons(content: EstimatesContent, file: string): Polygons {
  const { source, measures, survey } = content;
  if (!(source instanceof Polygons))
    throw new OptionError(
      `Cannot write "${file}": these zones are not polygons. Write a table, such as .csv or .xlsx.`,
    );
  const { ids, hectares, covered } = survey.zones;
  const nameOf = fieldNamer(content, file);
  const written = [...(Object.keys(ENDINGS) as Figure[]).slice(0, -4), ...unitColumns(content)];
  const figures = measures.flatMap((_, measure) => {
    const rows = figuresOfMeasure(content, measure);
    return written.map((figure): NamedCells => [nameOf(measure, figure), rows.map((row) => row[figure])]);
  });
  const subject: NamedCells[] = measures.length === 1 ? [["variable", ids.map(() => measures[0].name)]] : [];
  const added: NamedCells[] = [["zone", ids], ["hectares", hectares], ...subject, ...figures, ["covered", covered!]];

  const table = source.table("write");
  const isId = ([name, cells]: NamedCells): boolean =>
    name.toLowerCase() === "zone" &&
    range(ids.length).every((zone) => labelText(cells[zone] ?? "") === String(ids[zone]));
  const own = table.columns.filter((column) => !isId(column));
  const ours = new Set(added.map(([name]) => name.toLowerCase()));
  const taken = new Set([...ours, ...table.names.map((name) => name.toLowerCase())]);
  const kept = own.map(([name, cells]): NamedCells => [
    ours.has(name.toLowerCase()) ? freeName(name, taken) : name,
    cells,
  ]);
  const renamed = kept.filter(([name], at) => name !== own[at][0]).map(([name]) => name);
  if (renamed.length)
    warn(`The polygons have columns named as the estimates are. In "${file}" they are ${listOf(renamed)}.`);
  return new Polygons(toFrame([...added, ...kept]), source.shapes, source.crs);
}
