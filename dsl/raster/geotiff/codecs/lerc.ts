import zlib from "node:zlib";
import type { SampleArray } from "../../band";
import type { Image } from "../image";
import { SAMPLE_FORMAT } from "../tags";
import { gather } from "./codec";
import { zstdChunks } from "./zstd";

interface Lerc {
  decode(
    blob: ArrayBuffer,
    options: { returnPixelInterleavedDims: true },
  ): { pixels: SampleArray[]; mask?: Uint8Array; dimCount: number };
}

/** LERC's decoder allocates what its header declares, so that is checked first. */
function checkHeader(blob: Buffer, image: Image): void {
  const version = blob.toString("latin1", 0, 6) === "Lerc2 " ? blob.readInt32LE(6) : 0;
  const at = version >= 3 ? 14 : 10;
  const [height, width, depth] = [
    blob.readUInt32LE(at),
    blob.readUInt32LE(at + 4),
    version >= 4 ? blob.readUInt32LE(at + 8) : 1,
  ];
  if (!version || height > image.blockHeight || width !== image.blockWidth || depth > image.stride)
    throw new Error("a LERC header does not fit its block");
}

/** Adds the band that libtiff leaves out: where the last band is a yes-or-no alpha, it is kept as LERC's mask. */
function withAlpha(samples: SampleArray, mask: Uint8Array | undefined, stride: number): Uint8Array {
  return new Uint8Array((samples.length / (stride - 1)) * stride).map((_, at) => {
    const [pixel, band] = [Math.floor(at / stride), at % stride];
    return band < stride - 1 ? samples[pixel * (stride - 1) + band] : (mask?.[pixel] ?? 1) * 255;
  });
}

export async function decodeLerc(input: Uint8Array, size: number, image: Image): Promise<Uint8Array> {
  const room = 2 * size + 1024;
  const unwrapped =
    image.lercWrapper === 1
      ? zlib.inflateSync(input, { maxOutputLength: room })
      : image.lercWrapper === 2
        ? await gather(zstdChunks, input, room)
        : input;
  const blob = new Uint8Array(unwrapped).buffer;
  checkHeader(Buffer.from(blob), image);
  const { pixels, mask, dimCount } = (require("lerc") as Lerc).decode(blob, { returnPixelInterleavedDims: true });
  const [samples] = pixels;
  if (image.bits === 8 && dimCount === image.stride - 1) return withAlpha(samples, mask, image.stride);
  if (samples.BYTES_PER_ELEMENT * 8 !== image.bits || dimCount !== image.stride)
    throw new Error("its LERC samples are of another type");
  const bytes = new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
  const pixelBytes = samples.BYTES_PER_ELEMENT * image.stride;
  // NaN is kept as a mask. A float with every bit set is NaN in either byte order.
  if (mask && image.format === SAMPLE_FORMAT.float)
    mask.forEach((valid, pixel) => valid || bytes.fill(0xff, pixel * pixelBytes, (pixel + 1) * pixelBytes));
  return bytes;
}
