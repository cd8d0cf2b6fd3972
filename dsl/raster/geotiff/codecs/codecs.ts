import type { Image } from "../image";
import { COMPRESSION } from "../tags";
import { gather, type Codec } from "./codec";
import { inflateChunks, inflateWhole } from "./deflate";
import { decodeJpeg } from "./jpeg";
import { decodeLerc } from "./lerc";
import { lzwChunks } from "./lzw";
import { packbitsChunks } from "./packbits";
import { zstdChunks } from "./zstd";

const streaming = (stream: Required<Codec>["stream"]): Codec => ({
  stream,
  whole: (input, size) => gather(stream, input, size),
});

const CODECS: Record<number, Codec> = {
  [COMPRESSION.none]: { whole: (input) => input },
  [COMPRESSION.deflate]: { whole: inflateWhole, stream: inflateChunks },
  [COMPRESSION.oldDeflate]: { whole: inflateWhole, stream: inflateChunks },
  [COMPRESSION.lzw]: streaming(lzwChunks),
  [COMPRESSION.packbits]: streaming(packbitsChunks),
  [COMPRESSION.zstd]: streaming(zstdChunks),
  [COMPRESSION.lerc]: { whole: decodeLerc },
  [COMPRESSION.jpeg]: { whole: decodeJpeg },
};

export const codecOf = (image: Image): Codec => CODECS[image.compression];
