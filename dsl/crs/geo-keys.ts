/** The three TIFF tags that hold a GeoTIFF's keys: 34735, 34736 and 34737. */
export interface GeoKeyTags {
  directory: ArrayLike<number>;
  doubles?: ArrayLike<number>;
  ascii?: string;
}

/** A key's value: a code, text, or a list of floating-point numbers. */
export type GeoKeys = Map<number, number | string | number[]>;

export const geoKey = {
  modelType: 1024,
  rasterType: 1025,
  citation: 1026,
  geographicType: 2048,
  geographicCitation: 2049,
  datum: 2050,
  primeMeridian: 2051,
  angularUnit: 2054,
  ellipsoid: 2056,
  semiMajorAxis: 2057,
  semiMinorAxis: 2058,
  inverseFlattening: 2059,
  primeMeridianLongitude: 2061,
  toWgs84: 2062,
  projectedType: 3072,
  projectedCitation: 3073,
  projection: 3074,
  method: 3075,
  linearUnit: 3076,
  linearUnitSize: 3077,
} as const;

export const [projectedModel, geographicModel] = [1, 2];
export const userDefined = 32767;

/** Starts a citation that holds WKT, the custom of Esri and GDAL for systems that the keys cannot spell. */
export const wktCitation = "ESRI PE String = ";

const [doublesTag, asciiTag] = [34736, 34737];

export function parseGeoKeys({ directory, doubles = [], ascii = "" }: GeoKeyTags): GeoKeys {
  const keys: GeoKeys = new Map();
  const numbers = Array.from(doubles);
  for (let at = 4; at + 3 < directory.length && at <= 4 * directory[3]; at += 4) {
    const [key, tag, count, value] = [directory[at], directory[at + 1], directory[at + 2], directory[at + 3]];
    if (tag === 0) keys.set(key, value);
    else if (tag === doublesTag) keys.set(key, numbers.slice(value, value + Math.min(count, 7)));
    else if (tag === asciiTag) keys.set(key, ascii.slice(value, value + count).replace(/\|?\0?$/, ""));
  }
  return keys;
}

export function packGeoKeys(keys: GeoKeys): { directory: number[]; doubles: number[]; ascii: string } {
  const tags = { directory: [1, 1, 0, keys.size], doubles: [] as number[], ascii: "" };
  for (const [key, value] of [...keys].sort(([a], [b]) => a - b)) {
    if (typeof value === "number") tags.directory.push(key, 0, 1, value);
    else if (typeof value === "string") {
      // Offsets count bytes, so each character must be one.
      const text = `${value.normalize("NFD").replace(/[^ -~]/g, "")}|`;
      tags.directory.push(key, asciiTag, text.length, tags.ascii.length);
      tags.ascii += text;
    } else {
      tags.directory.push(key, doublesTag, value.length, tags.doubles.length);
      tags.doubles.push(...value);
    }
  }
  return tags;
}

/** Keys as text that can sit inside WKT. */
export function geoKeysText(keys: GeoKeys): string {
  return Buffer.from(JSON.stringify([...keys])).toString("base64");
}

export function geoKeysOfText(text: string): GeoKeys {
  try {
    return new Map(JSON.parse(Buffer.from(text, "base64").toString()) as Iterable<[number, number]>);
  } catch {
    return new Map();
  }
}
