import { piecesOf, type Compressed } from "./codec";

interface ZstdDecoder {
  init(): Promise<void>;
  decodeStreaming(pieces: Iterable<Uint8Array>): Iterable<Uint8Array>;
}

export async function* zstdChunks(input: Compressed): AsyncGenerator<Uint8Array> {
  const decoder: ZstdDecoder = new (require("zstddec/stream").ZSTDDecoder)();
  await decoder.init();
  // On damaged data the decoder gives empty chunks for ever. Sound data gives one or two before a full one.
  let empty = 0;
  for (const chunk of decoder.decodeStreaming(piecesOf(input))) {
    empty = chunk.length ? 0 : empty + 1;
    if (empty > 16) throw new Error("its Zstandard data makes no sense");
    yield chunk;
  }
}
