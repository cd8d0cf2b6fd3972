import { channelsOf } from "./attribute-table";
import { colorsIn } from "./band-metadata";
import type { Image } from "./image";
import type { Layout } from "./layout";
import { SUBFILE, TAG } from "./tags";
import type { TileFile } from "./tile-file";

type Values = Buffer | Uint16Array | Uint32Array | Float64Array | BigUint64Array;
type Field = [tag: number, values: Values];

const FIELD_TYPES: Record<string, number> = {
  Buffer: 2,
  Uint16Array: 3,
  Uint32Array: 4,
  Float64Array: 12,
  BigUint64Array: 16,
};

/** The most that 32-bit offsets reach. */
const CLASSIC_BYTES = 2 ** 32 - 1;

const shorts = (value: number, count = 1): Uint16Array => new Uint16Array(count).fill(value);
const text = (value: string, encoding: BufferEncoding = "utf8"): Buffer => Buffer.from(`${value}\0`, encoding);
const bytesOf = (values: Values): Uint8Array => new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
const words = (values: ArrayLike<number>, big: boolean): Values =>
  big ? BigUint64Array.from(values, BigInt) : Uint32Array.from(values);

/** A TIFF has a colour table only for one band of 8 or 16 unsigned bits. Other bands' colours are in our metadata alone. */
function colorMapOf({ bandNames, storage, metadata }: Layout): Uint16Array {
  const count = bandNames.length > 1 ? 0 : storage.type === "uint8" ? 2 ** 8 : storage.type === "uint16" ? 2 ** 16 : 0;
  const colors = count ? colorsIn(metadata) : undefined;
  const map = new Uint16Array(colors ? 3 * count : 0);
  for (const [value, color] of colors ?? [])
    if (value >= 0 && value < count)
      channelsOf(color).forEach((level, channel) => (map[channel * count + value] = 257 * level));
  return map;
}

function imageFields(image: Image, layout: Layout, big: boolean): Field[] {
  const [bands, { storage }, colorMap] = [image.planes, layout, colorMapOf(layout)];
  return [
    [TAG.width, Uint32Array.of(image.width)],
    [TAG.height, Uint32Array.of(image.height)],
    [TAG.bitsPerSample, shorts(image.bits, bands)],
    [TAG.compression, shorts(image.compression)],
    [TAG.photometric, shorts(colorMap.length ? 3 : 1)],
    [TAG.colorMap, colorMap],
    [TAG.samplesPerPixel, shorts(bands)],
    [TAG.planarConfiguration, shorts(bands > 1 ? 2 : 1)],
    [TAG.predictor, shorts(image.predictor)],
    [TAG.tileWidth, shorts(image.blockWidth)],
    [TAG.tileHeight, shorts(image.blockHeight)],
    [TAG.tileOffsets, words(image.offsets, big)],
    [TAG.tileByteCounts, Uint32Array.from(image.byteCounts)],
    [TAG.extraSamples, shorts(0, bands - 1)],
    [TAG.sampleFormat, shorts(image.format, bands)],
    [TAG.gdalNodata, text(String(storage.nodata).toLowerCase())],
  ];
}

function mapFields({ grid: { transform: t }, geoKeys, metadata }: Layout): Field[] {
  const northUp = t[2] === 0 && t[4] === 0 && t[1] > 0 && t[5] < 0;
  const placing: Field[] = northUp
    ? [
        [TAG.pixelScale, Float64Array.of(t[1], -t[5], 0)],
        [TAG.tiepoints, Float64Array.of(0, 0, 0, t[0], t[3], 0)],
      ]
    : [[TAG.transformation, Float64Array.of(t[1], t[2], 0, t[0], t[4], t[5], 0, t[3], 0, 0, 0, 0, 0, 0, 0, 1)]];
  return [
    ...placing,
    [TAG.geoKeyDirectory, Uint16Array.from(geoKeys?.directory ?? [])],
    [TAG.geoDoubles, Float64Array.from(geoKeys?.doubles ?? [])],
    [TAG.geoAscii, geoKeys?.ascii ? text(geoKeys.ascii, "latin1") : Buffer.of()],
    [TAG.gdalMetadata, text(metadata)],
  ];
}

/** Appends a directory and the values too long to lie in it. Gives its position. */
function appendDirectory(file: TileFile, fields: Field[], next: number, big: boolean): number {
  const wordSize = big ? 8 : 4;
  const appendEvenly = (bytes: Uint8Array): number => {
    file.append(new Uint8Array(file.size % 2));
    return file.append(bytes);
  };
  const word = (value: number): Uint8Array => bytesOf(words([value], big));
  const entries = fields
    .filter(([, values]) => values.length)
    .sort(([a], [b]) => a - b)
    .map(([tag, values]) => {
      const value = values.byteLength > wordSize ? word(appendEvenly(bytesOf(values))) : bytesOf(values);
      const head = bytesOf(Uint16Array.of(tag, FIELD_TYPES[values.constructor.name]));
      return Buffer.concat([head, word(values.length), value], 4 + 2 * wordSize);
    });
  return appendEvenly(
    Buffer.concat([big ? word(entries.length) : bytesOf(shorts(entries.length)), ...entries, word(next)]),
  );
}

/** Makes a file of tiles a GeoTIFF, or a BigTIFF if it is too large. `images` are the main one and its overviews. */
export function writeDirectories(file: TileFile, layout: Layout, images: readonly Image[]): void {
  const fieldsFor = (big: boolean): Field[][] =>
    images.map((image, level) => [
      ...imageFields(image, layout, big),
      ...(level ? [[TAG.subfileType, Uint32Array.of(SUBFILE.overview)] as Field] : mapFields(layout)),
    ]);
  const classic = fieldsFor(false);
  const big = classic.flat().reduce((size, [, values]) => size + values.byteLength + 32, file.size) > CLASSIC_BYTES;
  const first = (big ? fieldsFor(true) : classic).reduceRight(
    (next, fields) => appendDirectory(file, fields, next, big),
    0,
  );
  const magic = big ? Uint16Array.of(0x4949, 43, 8, 0) : Uint16Array.of(0x4949, 42);
  file.writeAt(Buffer.concat([bytesOf(magic), bytesOf(words([first], big))]), 0);
}
