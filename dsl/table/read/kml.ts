// gdal3.js lacks LIBKML, and its plain KML driver drops every attribute. So KML is read as the XML that it is.
import path from "node:path";
import type * as FastXml from "fast-xml-parser";
import { warn } from "../../common/warn";
import { chooseLayer } from "../../gdal/choose-layer";
import type { Cell } from "../cells";
import { checkTableSize } from "../limits";
import { decodeFile, isEncoding } from "./decode";
import type { ReadTableOptions } from "./options";
import { tidyText, unreadable, type RawColumn, type RawLayer } from "./raw-table";

type Element = { readonly [child: string]: unknown };

const within = (elements: Element | Element[], ...names: string[]): Element[] =>
  ([elements].flat() as Element[]).flatMap((element) => names.flatMap((name) => (element[name] ?? []) as Element[]));
const textOf = ([element]: Element[]): string => String(element?.["#text"] ?? "");

function parse(file: string, bytes: Buffer, encoding?: string): Element[] {
  const { XMLParser, XMLValidator } = require("fast-xml-parser") as typeof FastXml;
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(bytes.toString("latin1", 0, 200))?.[1];
  const text = decodeFile(file, bytes, encoding ?? (isEncoding(declared) ? declared : undefined)).trim();
  const damaged = (cause: string): Error =>
    unreadable(file, `it is not KML, or it is damaged or cut short (${cause}). Export it again.`);
  if (text.includes("<!ENTITY")) throw damaged("it defines entities of its own");
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) throw damaged(`line ${verdict.err.line} is not well-formed XML`);
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    removeNSPrefix: true,
    parseTagValue: false,
    alwaysCreateTextNode: true,
    htmlEntities: true,
    processEntities: { maxTotalExpansions: Infinity, maxExpandedLength: Infinity },
  });
  try {
    return within(parser.parse(text), "kml");
  } catch (error) {
    throw damaged((error as Error).message);
  }
}

/** An element and all the documents and folders in it. */
const containersOf = (element: Element): Element[] => [
  element,
  ...within(element, "Document", "Folder").flatMap(containersOf),
];

function positionsOf(shape: Element | Element[]): number[][] {
  const tuples = textOf(within(shape, "coordinates"))
    .replace(/\s*,\s*/g, ",")
    .split(/\s+/)
    .filter(Boolean);
  return tuples.map((tuple) => [0, 1].map((axis) => Number(tuple.split(",")[axis] || NaN)));
}

function shapesIn(holder: Element): { type: string; coordinates: unknown }[] {
  const ringsOf = (polygon: Element): number[][][] =>
    within(within(polygon, "outerBoundaryIs", "innerBoundaryIs"), "LinearRing").map(positionsOf);
  return [
    ...within(holder, "Point").map((point) => ({ type: "Point", coordinates: positionsOf(point)[0] ?? [] })),
    ...within(holder, "Polygon").map((polygon) => ({ type: "Polygon", coordinates: ringsOf(polygon) })),
    ...within(holder, "LineString", "LinearRing", "Track", "MultiTrack").map((line) => ({
      type: "LineString",
      coordinates: positionsOf(line),
    })),
    ...within(holder, "MultiGeometry").flatMap(shapesIn),
  ];
}

function geometryOf(placemark: Element): unknown {
  const all = shapesIn(placemark);
  // A point beside polygons only places their label.
  const shapes = all.some(({ type }) => type === "Polygon") ? all.filter(({ type }) => type !== "Point") : all;
  if (shapes.length < 2) return shapes[0] ?? null;
  if (shapes.some(({ type }) => type !== shapes[0].type)) return { type: "GeometryCollection", geometries: shapes };
  return { type: `Multi${shapes[0].type}`, coordinates: shapes.map(({ coordinates }) => coordinates) };
}

function columnsOf(file: string, placemarks: Element[], fields: Element[]): RawColumn[] {
  const columns = new Map<string, Cell[]>();
  const put = (name: string, row: number, text: string): void => {
    if (!columns.has(name)) checkTableSize(`"${file}"`, placemarks.length, columns.size + 1);
    const cells = columns.get(name) ?? new Array<Cell>(placemarks.length).fill(null);
    cells[row] = tidyText(text) ?? cells[row];
    columns.set(name, cells);
  };
  // As GDAL names them.
  for (const [name, tag] of Object.entries({ Name: "name", description: "description" }))
    placemarks.forEach((mark, row) => textOf(within(mark, tag)) && put(name, row, textOf(within(mark, tag))));
  placemarks.forEach((mark, row) => {
    const data = within(mark, "ExtendedData");
    for (const each of within(data, "Data")) put(String(each["@name"] ?? ""), row, textOf(within(each, "value")));
    for (const each of within(within(data, "SchemaData"), "SimpleData"))
      put(String(each["@name"] ?? ""), row, textOf([each]));
  });
  const texts = new Set(
    fields.filter((field) => /string/i.test(String(field["@type"]))).map((field) => field["@name"]),
  );
  return [...columns].map(([name, cells]) => ({ name: tidyText(name) ?? "", cells, isText: texts.has(name) }));
}

/** The placemarks of one folder of a KML file. */
export function parseKml(file: string, bytes: Buffer, { layer, encoding }: ReadTableOptions): RawLayer {
  const containers = parse(file, bytes, encoding).flatMap(containersOf);
  const filled = containers.filter((container) => container.Placemark);
  if (within(containers, "NetworkLink").length) {
    const cause = "it links to other files, which are never fetched. Save their contents as KML.";
    if (!filled.length) throw unreadable(file, cause);
    warn(`Some of "${file}" was not read: ${cause}`);
  }
  const titles = filled.map((container) => textOf(within(container, "name")) || path.parse(file).name);
  const names = titles.map((title, at) => {
    const before = titles.slice(0, at).filter((other) => other === title).length;
    return before ? `${title} (#${before + 1})` : title;
  });
  const placemarks = within(filled[chooseLayer(file, names, layer)], "Placemark");
  const columns = columnsOf(file, placemarks, within(within(containers, "Schema"), "SimpleField"));
  return { columns, rowCount: placemarks.length, geometries: placemarks.map(geometryOf), crs: "EPSG:4326" };
}
