import { matchName, wordsInName } from "../common/wording";

/** The columns that writing adds to points whose columns x and y hold something else. They outrank all others. */
export const POINT_COLUMNS = ["pointX", "pointY"];

const LONGITUDES = ["longitude", "lon", "long", "lng"];
const LATITUDES = ["latitude", "lat"];
const PLAIN_PAIRS = [["x", "y"], ["easting", "northing"], ...LONGITUDES.flatMap((x) => LATITUDES.map((y) => [x, y]))];

/** What may stand beside a bare x or y, which alone proves little: `slope_x` and R's merged `ba.x` are not coordinates. */
const PLACE_WORDS =
  /^(?:point|pt|plot|site|coord(?:inate)?s?|centroid|cent(?:er|re)|pos(?:ition)?|loc(?:ation)?|gps|gnss|map|proj|utm|zone|albers|aea|epsg|wgs|nad|etrs|public|actual|dd|m|ft|\d{2,}n?)+$/;

/** Words that make a longitude or an easting something else: a part of one, its error, or a function of it. */
const OTHER_WORDS = /^(?:min|minutes|sec|seconds|dms?|max|err|error|sd|se|offset|diff|delta|sin|cos|rad|sq|scaled|\d)$/;

/** The words for the two axes, and whether they say what they are without help. */
const AXES = [
  { x: LONGITUDES, y: LATITUDES, areClear: true },
  { x: ["easting"], y: ["northing"], areClear: true },
  { x: ["x"], y: ["y"], areClear: false },
  { x: ["east"], y: ["north"], areClear: false },
  { x: ["e"], y: ["n"], areClear: false },
];

/** The pairs of columns that may hold x and y. Plain names outrank longer ones such as `LON_PUBLIC` and `POINT_X`. */
export function coordinatePairs(names: readonly string[]): string[][] {
  if (POINT_COLUMNS.every((name) => names.includes(name))) return [POINT_COLUMNS];
  const plain = PLAIN_PAIRS.map((pair) => pair.flatMap((name) => matchName(name, names) ?? []));
  if (plain.some((pair) => pair.length === 2)) return plain.filter((pair) => pair.length === 2);
  // R's sp package names its axes so.
  if (names.includes("coords.x1") && names.includes("coords.x2")) return [["coords.x1", "coords.x2"]];
  const words = names.map(wordsOf);
  const pairs = AXES.flatMap(({ x, y, areClear }) => {
    const [easts, norths] = [x, y].map((axis) =>
      names.flatMap((name, at) => {
        const rest = besideAxis(words[at], axis, areClear);
        return rest === undefined ? [] : [{ name, rest }];
      }),
    );
    return easts.flatMap((east) =>
      norths.filter(({ rest }) => rest === east.rest).map(({ name }) => [east.name, name]),
    );
  });
  // Whole degrees, with their minutes in another column, would place every plot on the graticule.
  const hasParts = words.some((each) => each.some((word) => LATITUDES.includes(word)) && each.some(isMinutes));
  return hasParts ? pairs.filter(([x]) => !wordsOf(x).some((word) => /^(?:d|deg|degrees?)$/.test(word))) : pairs;
}

const isMinutes = (word: string): boolean => /^(?:m|mins?|minutes?)$/.test(word);

/** Whether a column has one of the plain names for a longitude. */
export function isPlainLongitude(name: string): boolean {
  return LONGITUDES.includes(name.toLowerCase());
}

/** The CRS that the name of a column of x implies: none unless it is a longitude, and then WGS 84 or the datum named. */
export function impliedCrs(name: string): string | null {
  const words = wordsOf(name);
  if (besideAxis(words, LONGITUDES, true) === undefined) return null;
  const text = words.join("");
  return text.includes("nad27") ? "EPSG:4267" : text.includes("nad83") ? "EPSG:4269" : "EPSG:4326";
}

const wordsOf = (name: string): string[] => wordsInName(name, { withNumbers: true });

/** What a name says besides one of an axis's words, if it is a name for that axis. */
function besideAxis(words: readonly string[], axis: readonly string[], isClear: boolean): string | undefined {
  const at = words.findIndex((word) => axis.includes(word));
  const others = words.filter((_, position) => position !== at);
  if (at >= 0 && isClear) return others.some((word) => OTHER_WORDS.test(word)) ? undefined : others.join("");
  const text = words.join("");
  const rests = axis.flatMap((word) => [
    text.startsWith(word) ? text.slice(word.length) : "",
    text.endsWith(word) ? text.slice(0, -word.length) : "",
  ]);
  return [at >= 0 ? others.join("") : "", ...rests].find((rest) => rest.length < 30 && PLACE_WORDS.test(rest));
}
