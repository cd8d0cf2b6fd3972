// Points, polygons and the estimates for zones, as a scene holds them.
import { labelText, pick, range } from "../../dsl/common/columns";
import { OptionError } from "../../dsl/common/errors";
import { checkValue } from "../../dsl/common/options";
import { closedRings, isEmpty, mapShapes, type Shapes } from "../../dsl/geometry/shapes";
import { simplifyRing } from "../../dsl/geometry/simplify";
import type { Band } from "../../dsl/raster/band";
import type { Raster } from "../../dsl/raster/raster";
import { yearBandName } from "../../dsl/raster/years";
import { YearlyEstimates } from "../../dsl/survey/yearly-estimates";
import { figuresOfMeasure, unitOfFigure, type ZoneFigures } from "../../dsl/survey/zone-figures";
import { Polygons } from "../../dsl/table/polygons";
import type { Table } from "../../dsl/table/table";
import { innerPoint } from "../plot/maps/paths";
import { zoneRules } from "../plot/results/zones";
import { rounded } from "../plot/text";
import type { ViewedZones } from "./options";
import type { Attribute, Features, Zones } from "./scene";

/** A column that colours features, described as a band so that it gets a band's colours. */
export interface Shading {
  band: Band;
  values: Float64Array;
}

export interface ZoneContent {
  features: Features;
  shadings: Shading[];
  source: Polygons | Raster;
}

export function featuresOf(table: Table, name: string, noun: string): Features {
  const attributes = table.names.map((column) => ({
    name: column,
    unit: table.unitOf(column),
    values: table.cells(column),
  }));
  return { name, noun: table.hasOwnIds ? noun : "Row", ids: table.ids, attributes };
}

export function someRows<Some extends Features>(features: Some, rows: readonly number[]): Some {
  const take = <T>(list: readonly T[]): T[] => rows.map((row) => list[row]);
  const attributes = features.attributes.map((each) => ({
    ...each,
    values: take(each.values),
    remarks: each.remarks && take(each.remarks),
  }));
  return { ...features, ids: take(features.ids), attributes };
}

export function shadingOf(table: Table, column: string): Shading {
  const { values, levels } = table.column(column);
  const legend = levels && new Map(levels.map((label, code) => [code, labelText(label)]));
  return { band: { name: table.nameOf(column), unit: table.unitOf(column), type: "float64", levels: legend }, values };
}

/** An estimate to four digits, or to its whole part if that is longer. A share has three decimals. */
function short(value: number): number {
  const size = Math.abs(value);
  return size >= 1e4 ? Math.round(value) : Number(size >= 0.01 && size < 1 ? value.toFixed(3) : value.toPrecision(4));
}

export function zoneContent(zones: ViewedZones, color: string | undefined): ZoneContent {
  if (zones instanceof Polygons) {
    const table = zones.table("view");
    const shadings = color === undefined ? [] : [shadingOf(table, color)];
    return { features: featuresOf(table, "Polygons", "Zone"), shadings, source: zones };
  }
  if (color !== undefined) checkValue("view", "color", color, zoneRules.color);
  const contents = zones instanceof YearlyEstimates ? zones.contents : [zones.content];
  const [{ source, survey, measures, level }] = contents;
  if (!source)
    throw new OptionError("view: a map of estimates needs zones that were given as polygons or as a raster.");
  const lists = measures.flatMap(({ name }, measure) =>
    contents.map((content, year) => ({
      name: zones instanceof YearlyEstimates ? yearBandName(name, zones.years[year]) : name,
      rows: figuresOfMeasure(content, measure),
    })),
  );
  const interval = ({ lower, upper }: ZoneFigures): string =>
    Number.isNaN(lower + upper) ? "" : `${short(lower)} to ${short(upper)}`;
  const column = (color ?? "estimate") as "estimate";
  const own = source instanceof Polygons ? featuresOf(source.table("view"), "", "Zone") : undefined;
  const attributes: Attribute[] = [
    ...lists.map(({ name, rows }) => ({
      name,
      unit: unitOfFigure(rows[0], "estimate"),
      values: rows.map(({ estimate }) => short(estimate)),
      remarks: rows.map(interval),
    })),
    { name: "Area", unit: lists[0].rows[0].areaUnit!, values: lists[0].rows.map(({ area }) => area) },
    { name: "Plots", values: lists[0].rows.map(({ n }) => n) },
    ...(column === "estimate" ? [] : lists).map(({ name, rows }) => ({
      name: `${name}: ${column}`,
      unit: unitOfFigure(rows[0], column),
      values: rows.map((row) => row[column]),
    })),
    ...(own?.attributes ?? []),
  ];
  const shadings = lists.map(({ name, rows }): Shading => ({
    band: { name: `${name}: ${column}`, unit: unitOfFigure(rows[0], column), type: "float64" },
    values: Float64Array.from(rows, (row) => row[column]),
  }));
  return {
    features: {
      name: "Zones",
      noun: own?.noun ?? "Zone",
      ids: [...survey.zones.ids],
      attributes,
      caption: `Estimated means, with ${rounded(100 * level)}% intervals`,
    },
    shadings,
    source,
  };
}

/** Some shapes, without the corners that move an edge by less than `tolerance`. */
export function shapesInScene(all: Shapes, rows: readonly number[], tolerance: number): NonNullable<Zones["shapes"]> {
  const wanted = new Set(rows);
  const shapes = mapShapes(all, (parts, row) => {
    if (!wanted.has(row)) return [];
    if (!tolerance) return parts;
    return parts.map((part) => closedRings(part, "clockwise").map((ring) => simplifyRing(ring, tolerance)));
  });
  const labels = rows.map((row) => (isEmpty(shapes, row) ? [NaN, NaN] : innerPoint(shapes, row)));
  return {
    coordinates: shapes.coordinates,
    ringStarts: Float64Array.from(shapes.ringStarts),
    partStarts: Float64Array.from(shapes.partStarts),
    shapeStarts: pick(shapes.shapeStarts, [...rows, shapes.shapeStarts.length - 1]),
    boxes: pick(
      shapes.boxes,
      rows.flatMap((row) => range(4).map((side) => 4 * row + side)),
    ),
    labelX: Float64Array.from(labels, ([x]) => x),
    labelY: Float64Array.from(labels, ([, y]) => y),
  };
}
