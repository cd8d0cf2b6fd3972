// The EPSG systems that have a horizontal part, cut down from the 40 MB of epsg-index to the form in dsl/crs/catalogue.ts.
import { read, write } from "../files.mjs";

const source = "node_modules/epsg-index";
const entries = Object.values(JSON.parse(read(`${source}/all.json`)));

// These datums are exact only with a grid file. The shifts, proj4's for the same datums, come within a few metres.
const shiftsInPlaceOfGrids = {
  4272: [59.47, -5.04, 187.44, 0.47, -0.1, 1.024, -4.5993],
  4277: [446.448, -125.157, 542.06, 0.1502, 0.247, 0.8421, -20.4894],
  4314: [598.1, 73.7, 418.2, 0.202, 0.045, -2.455, 6.7],
};

function shiftOf({ code, proj4 }) {
  if (proj4.includes("+datum=WGS84")) return [0, 0, 0];
  const shift = /\+towgs84=(\S+)/.exec(proj4)?.[1].split(",").map(Number) ?? shiftsInPlaceOfGrids[code];
  // The source gives a few rotations in radians where arc-seconds belong.
  const inRadians = shift?.slice(3, 6).every((angle) => Math.abs(angle) < 1e-6);
  return shift?.map((value, at) => (inRadians && at >= 3 && at < 6 ? (value * 648000) / Math.PI : value));
}

function geographicRow(entry) {
  const shift = shiftOf(entry);
  const rough = entry.code in shiftsInPlaceOfGrids || (entry.accuracy >= 5 && shift?.some(Boolean));
  return {
    name: entry.name,
    definition: entry.wkt?.replace(/,(AUTHORITY|TOWGS84|EXTENSION|AXIS)\[.*?\]/g, "") ?? entry.proj4,
    shift,
    shiftError: rough ? Math.max(entry.accuracy, 3) : undefined,
    inGrads: entry.unit?.startsWith("grad") || undefined,
  };
}

const templates = [];

/** Systems of one method and unit share a template, in which each number is a `#`. */
function projectedRow({ name, wkt, proj4 }) {
  const [, base, rest] = /"(\d+)"\]\],(PROJECTION.*)\]$/.exec(wkt) ?? [];
  if (!geographic[base]) return proj4 ? [name, proj4] : undefined;
  const values = [];
  const template = rest
    .replace(/,(AUTHORITY|EXTENSION|AXIS)\[.*?\]/g, "")
    .replace(/(?<=PARAMETER\["[^"]*",)[^\]]+/g, (value) => (values.push(Number(value)), "#"));
  if (!templates.includes(template)) templates.push(template);
  const isPlain = /\+proj=(utm|tmerc|lcc|aea) /.test(proj4) && !/Belgium"|\+axis/.test(rest + proj4);
  return [name, isPlain ? "" : (proj4 ?? ""), Number(base), templates.indexOf(template), values];
}

const ofKind = (kind, row) =>
  Object.fromEntries(entries.filter((entry) => entry.kind === kind).map((entry) => [entry.code, row(entry)]));

const geographic = ofKind("CRS-GEOGCRS", (entry) => (entry.proj4 ? geographicRow(entry) : undefined));
const projected = ofKind("CRS-PROJCRS", projectedRow);
const horizontal = {
  ...ofKind("CRS-COMPOUNDCRS", ({ wkt }) => Number(/"(\d+)"\]\],VERT_CS/.exec(wkt)?.[1]) || undefined),
  ...ofKind(
    "CRS-GEOG3DCRS",
    ({ name }) => Number(Object.keys(geographic).find((code) => geographic[code]?.name === name)) || undefined,
  ),
};

const catalogue = JSON.stringify({ geographic, projected, templates, horizontal });
write(
  "dist/built/epsg.js",
  `// Credit and licence: epsg-LICENSE.txt\nmodule.exports = JSON.parse(${JSON.stringify(catalogue)});\n`,
);
write(
  "dist/built/epsg-LICENSE.txt",
  `epsg.js is an abridged and altered extract of the EPSG Geodetic Parameter Dataset, which is owned by the International
Association of Oil & Gas Producers (IOGP) and is subject to its terms of use (https://epsg.org). Codes above 32767 are
Esri's. It is not the EPSG Dataset itself. It was made from the epsg-index package, whose licence follows.

${read(`${source}/license.md`)}`,
);
