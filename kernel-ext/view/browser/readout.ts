// The tables that say what lies at a position.
import { type Band, type Cells, type Donors, type Features, type Scene, WEIGHT_PARTS } from "../scene";
import { box, type Child, element } from "./dom";
import { pointInCell } from "./geometry";
import { exactText, separated, valueText, withUnit } from "./text";

/** What lies at a position, or what a search found. */
export interface Found {
  cell?: number;
  zones: number[];
  point?: { set: number; row: number };
}

const labelsOfBands = new WeakMap<Band, Map<number, string>>();

function cellText(band: Band, cell: number): string {
  const value = band.values[cell];
  if (Number.isNaN(value)) return "no data";
  if (!labelsOfBands.has(band)) labelsOfBands.set(band, new Map(band.labels));
  const [label, text] = [labelsOfBands.get(band)!.get(value), exactText(value, band.values instanceof Float32Array)];
  return label === undefined || label === text ? text : `${label} (${text})`;
}

function section(kind: string, heading: string, remark: string | undefined, ...content: Child[]): HTMLElement {
  return box(`found ${kind}`, element("b", {}, heading), remark && box("muted", remark), ...content);
}

function factsTable(facts: (string | undefined)[][]): HTMLElement {
  const rows = facts.map(([name, text, remark]) =>
    element(
      "tr",
      {},
      element("th", {}, name),
      element("td", {}, text),
      remark && element("td", { className: "muted" }, remark),
    ),
  );
  return element("table", {}, ...rows);
}

function cellSection(cells: Cells, cell: number): HTMLElement {
  const { width, height, fullSize, transform: t } = cells;
  const decimals = Math.max(0, Math.min(12, 2 - Math.floor(Math.log10(Math.hypot(t[1], t[4])))));
  const [x, y] = pointInCell(cells, cell).map((value) => separated(value, decimals));
  const heading = width < fullSize[0] || height < fullSize[1] ? "Nearest sampled cell" : "Cell";
  return section(
    "cell",
    heading,
    `x ${x}, y ${y}`,
    factsTable(cells.bands.map((band) => [withUnit(band), cellText(band, cell)])),
  );
}

export const nameOf = ({ noun, ids }: Features, row: number): string => `${noun} ${ids[row]}`;

function featureSection(kind: string, features: Features, row: number, most: number, remark?: string): HTMLElement {
  const { attributes } = features;
  const facts = attributes
    .slice(0, most)
    .map((each) => [withUnit(each), valueText(each.values[row]), each.remarks?.[row]]);
  const more = attributes.length > most && box("muted", `Click for ${attributes.length - most} more.`);
  return section(kind, nameOf(features, row), remark ?? features.caption, factsTable(facts), more);
}

/** A section for each thing found, with at most `most` attributes in each. `remark` is about the point. */
export function readout(scene: Scene, { cell, zones, point }: Found, most = Infinity, remark?: string): HTMLElement[] {
  return [
    ...(point ? [featureSection("point", scene.points[point.set], point.row, most, remark)] : []),
    ...(cell === undefined ? [] : [cellSection(scene.cells!, cell)]),
    ...zones.map((row) => featureSection("zone", scene.zones!, row, most)),
  ];
}

/** A cell's donors, nearest first. `choose` is called with the row of one that is clicked. */
export function donorsSection(scene: Scene, donors: Donors, cell: number, choose: (row: number) => void): HTMLElement {
  const { rows, weights, votes, measurements } = donors;
  const plots = scene.points[donors.points];
  const shares = votes ? [weights, votes] : [weights];
  const headings = [plots.noun, ...["Weight", "Vote"].slice(0, shares.length), ...measurements.map(withUnit)];
  const ranks = rows.map((cells) => cells[cell]).filter((row) => row >= 0);
  const lines = ranks.map((row, rank) => {
    const texts = [
      ...shares.map((each) => `${((100 * each[rank][cell]) / WEIGHT_PARTS).toFixed(2)}%`),
      ...measurements.map(({ values }) => valueText(values[row])),
    ];
    const link = element("button", { className: "link", onclick: () => choose(row) }, String(plots.ids[row]));
    return element("tr", {}, element("td", {}, link), ...texts.map((text) => element("td", {}, text)));
  });
  const head = element("tr", {}, ...headings.map((text) => element("th", {}, text)));
  const remark = ranks.some((row) => Number.isNaN(plots.x[row]))
    ? "Plots without coordinates have no line."
    : undefined;
  return section("donors", "Donor plots", remark, element("table", {}, head, ...lines));
}
