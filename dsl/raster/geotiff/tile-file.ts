import { GrowingFile } from "../../files/growing-file";
import { isFloat, SAMPLE_ARRAYS } from "../band";
import type { Grid } from "../grid";
import { WINDOW_SIDE, windowCount } from "../windows";
import type { Image } from "./image";
import type { Layout } from "./layout";
import { COMPRESSION, SAMPLE_FORMAT } from "./tags";

/** Room for the header of either kind of TIFF. Which kind is needed is known only at the end. */
const HEADER_BYTES = 16;

/** A TIFF in the making: tiles, and as yet no directory. */
export class TileFile extends GrowingFile {
  constructor(path: string, output: string) {
    super(path, output, HEADER_BYTES);
  }

  /** An image of this file, with no tiles yet. */
  newImage({ storage: { type }, bandNames }: Layout, { width, height }: Pick<Grid, "width" | "height">): Image {
    const bytes = 8 * windowCount({ width, height }) * bandNames.length;
    const [offsets, byteCounts] = [0, 1].map(() => new Float64Array(new SharedArrayBuffer(bytes)));
    const format = SAMPLE_FORMAT[isFloat(type) ? "float" : type.startsWith("u") ? "unsigned" : "signed"];
    return {
      ...{ file: { path: this.path }, width, height, blockWidth: WINDOW_SIDE, blockHeight: WINDOW_SIDE },
      ...{ planes: bandNames.length, stride: 1, bits: 8 * SAMPLE_ARRAYS[type].BYTES_PER_ELEMENT, format },
      ...{ littleEndian: true, compression: COMPRESSION.deflate, predictor: 1, offsets, byteCounts },
    };
  }

  /** Adds one window's tiles, one for each band from `firstBand`, to an image. */
  addTiles(image: Image, window: number, tiles: readonly Uint8Array[], firstBand = 0): void {
    tiles.forEach((tile, position) => {
      const block = (firstBand + position) * windowCount(image) + window;
      image.offsets[block] = this.append(tile);
      image.byteCounts[block] = tile.length;
    });
  }
}
