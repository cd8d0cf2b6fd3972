import { FileError } from "../../common/errors";
import type { FileVersion } from "../../files/bytes";
import type { SampleType } from "../band";
import { LIMITS } from "../limits";
import type { Directory } from "./directory";
import { COMPRESSION, SAMPLE_FORMAT, TAG } from "./tags";
import { damaged, unsupported } from "./tiff-file";

/** Where one image of a TIFF keeps its pixels, and in what form. A block is a tile or a strip. */
export interface Image {
  file: FileVersion;
  width: number;
  height: number;
  blockWidth: number;
  blockHeight: number;
  /** Sets of blocks: one for each band, or one for all. */
  planes: number;
  /** Samples of a pixel in one block: one, or one for each band. */
  stride: number;
  bits: number;
  format: number;
  littleEndian: boolean;
  compression: number;
  predictor: number;
  /** Of each block: plane by plane, then row by row. */
  offsets: Float64Array;
  /** Of each block. It is 0 for a block that was never written. */
  byteCounts: Float64Array;
  jpeg?: { tables?: Uint8Array; isYCbCr: boolean };
  /** The compression wrapped round LERC: 0 for none, 1 for Deflate, 2 for Zstandard. */
  lercWrapper?: number;
}

const UNSUPPORTED_COMPRESSIONS: Record<number, string | undefined> = {
  2: "CCITT",
  3: "CCITT",
  4: "CCITT",
  6: "old-style JPEG",
  34712: "JPEG 2000",
  34925: "LZMA",
  50001: "WebP",
  50002: "JPEG XL",
  52546: "JPEG XL",
};

const TAKE_PREDICTOR: number[] = [COMPRESSION.lzw, COMPRESSION.deflate, COMPRESSION.oldDeflate, COMPRESSION.zstd];

export const blocksAcross = (image: Image): number => Math.ceil(image.width / image.blockWidth);
export const blocksDown = (image: Image): number => Math.ceil(image.height / image.blockHeight);
export const rowBytes = (image: Image): number => Math.ceil((image.blockWidth * image.stride * image.bits) / 8);

/** The rows of a block that lie in the image. */
export function rowsOfBlock(image: Image, block: number): number {
  const top = (Math.floor(block / blocksAcross(image)) % blocksDown(image)) * image.blockHeight;
  return Math.min(image.blockHeight, image.height - top);
}

/** The type that an image's samples are decoded to. */
export function sampleTypeOf({ bits, format }: Pick<Image, "bits" | "format">): SampleType {
  if (bits === 64) return "float64";
  if (format === SAMPLE_FORMAT.float) return "float32";
  return `${format === SAMPLE_FORMAT.signed ? "int" : "uint"}${bits <= 8 ? 8 : bits <= 16 ? 16 : 32}`;
}

export function beyondLimit(path: string, what: string, count: number, limit: number): FileError {
  const [given, most] = [count, limit].map((number) => number.toLocaleString("en"));
  return new FileError(`Cannot read "${path}": it declares ${given} ${what}, and the limit is ${most}.`);
}

function readSampleForm(directory: Directory): Pick<Image, "bits" | "format" | "compression" | "predictor"> {
  const { path } = directory.file;
  const [bits, format] = [TAG.bitsPerSample, TAG.sampleFormat].map((tag) => {
    const values = new Set(directory.numbers(tag) ?? [1]);
    if (values.size !== 1) throw unsupported(path, "its bands have different sample types");
    return [...values][0];
  });
  const whole = [8, 16, 32, 64].includes(bits);
  const packed = format === SAMPLE_FORMAT.unsigned && bits >= 1 && bits < 32 && bits !== 24;
  if (format === 5 || format === 6) throw new FileError(`Cannot read "${path}": it holds complex numbers.`);
  if (format < 1 || format > 3 || !(whole || packed) || (format === SAMPLE_FORMAT.float && bits === 8))
    throw unsupported(path, `its ${bits}-bit samples of format ${format} are not supported`);
  const compression = directory.number(TAG.compression) ?? COMPRESSION.none;
  if (!Object.values<number>(COMPRESSION).includes(compression) || (compression === COMPRESSION.jpeg && bits !== 8))
    throw unsupported(
      path,
      `its compression, ${UNSUPPORTED_COMPRESSIONS[compression] ?? `code ${compression}`}, is not supported`,
    );
  const predictor = TAKE_PREDICTOR.includes(compression) ? (directory.number(TAG.predictor) ?? 1) : 1;
  if (predictor !== 1 && !(whole && (predictor === 2 || predictor === 3)))
    throw unsupported(path, `predictor ${predictor} on ${bits}-bit samples is not supported`);
  if (directory.number(TAG.fillOrder) === 2) throw unsupported(path, "its bits are stored in reverse order");
  if (directory.number(TAG.photometric) === 6 && compression !== COMPRESSION.jpeg)
    throw unsupported(path, "YCbCr colour without JPEG is not supported");
  return { bits, format, compression, predictor };
}

/** Reads an image's layout, and checks that it is within the limits and that all its blocks lie in the file. */
export function readImage(directory: Directory): Image {
  const { file, littleEndian } = directory;
  const size = (what: string, value: number | undefined, limit: number): number => {
    if (!value || !Number.isInteger(value) || value < 0) throw damaged(file.path, `it declares no ${what}`);
    if (value > limit) throw beyondLimit(file.path, what, value, limit);
    return value;
  };
  const width = size("columns", directory.number(TAG.width), LIMITS.side);
  const height = size("rows", directory.number(TAG.height), LIMITS.side);
  size("cells", width * height, LIMITS.pixels);
  const bands = size("bands", directory.number(TAG.samplesPerPixel) ?? 1, LIMITS.bands);
  const tiled = directory.number(TAG.tileWidth) !== undefined;
  const blockWidth = tiled ? size("columns in a tile", directory.number(TAG.tileWidth), LIMITS.tileSide) : width;
  const blockHeight = tiled
    ? size("rows in a tile", directory.number(TAG.tileHeight), LIMITS.tileSide)
    : size("rows in a strip", Math.min(directory.number(TAG.rowsPerStrip) ?? height, height), height);
  const planes = directory.number(TAG.planarConfiguration) === 2 ? bands : 1;
  const blocks = planes * Math.ceil(width / blockWidth) * Math.ceil(height / blockHeight);
  size(tiled ? "tiles" : "strips", blocks, LIMITS.blocks);

  const offsets = directory.numbers(TAG.tileOffsets) ?? directory.numbers(TAG.stripOffsets);
  const byteCounts = directory.numbers(TAG.tileByteCounts) ?? directory.numbers(TAG.stripByteCounts);
  if (!offsets || !byteCounts || Math.min(offsets.length, byteCounts.length) < blocks)
    throw damaged(file.path, `it does not list all its ${blocks} ${tiled ? "tiles" : "strips"}`);
  for (let block = 0; block < blocks; block++)
    if (byteCounts[block]) file.requireBytes(offsets[block], byteCounts[block]);

  const image: Image = {
    ...{ file: file.version, width, height, blockWidth, blockHeight },
    ...{ planes, stride: bands / planes, littleEndian, offsets, byteCounts },
    ...readSampleForm(directory),
  };
  if (image.compression === COMPRESSION.lerc) image.lercWrapper = directory.numbers(TAG.lercParameters)?.[1];
  if (image.compression === COMPRESSION.jpeg)
    image.jpeg = { tables: directory.bytes(TAG.jpegTables), isYCbCr: directory.number(TAG.photometric) === 6 };
  return image;
}
