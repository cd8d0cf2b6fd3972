import type { Image } from "../image";
import { COMPRESSION } from "../tags";

function toRgb(pixels: Uint8ClampedArray): void {
  for (let at = 0; at < pixels.length; at += 3) {
    const [luma, blue, red] = [pixels[at], pixels[at + 1] - 128, pixels[at + 2] - 128];
    pixels[at] = luma + 1.402 * red;
    pixels[at + 1] = luma - 0.344136 * blue - 0.714136 * red;
    pixels[at + 2] = luma + 1.772 * blue;
  }
}

export async function decodeJpeg(input: Uint8Array, _size: number, image: Image): Promise<Uint8Array> {
  // Its CommonJS build loads only from Node 20.19 on.
  const { getDecoder } = await import("geotiff");
  const parameters = { JPEGTables: image.jpeg!.tables } as unknown as Parameters<typeof getDecoder>[1];
  const decoded = await (await getDecoder(COMPRESSION.jpeg, parameters)).decodeBlock(new Uint8Array(input).buffer);
  if (image.jpeg!.isYCbCr) toRgb(new Uint8ClampedArray(decoded));
  return new Uint8Array(decoded);
}
