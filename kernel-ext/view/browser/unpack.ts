import { NO_DATA, type Numbers, type PackedArray, type Scene } from "../scene";

function arrayOf(data: Uint8Array, { packedAt, length, bytes: size }: PackedArray): Numbers {
  const bytes = new Uint8Array(length * size);
  for (let byte = 0; byte < size; byte++)
    for (let at = 0; at < length; at++) bytes[at * size + byte] = data[packedAt + byte * length + at];
  if (size > 2) return size === 4 ? new Float32Array(bytes.buffer) : new Float64Array(bytes.buffer);
  const values = new Float32Array(new Uint16Array(bytes.buffer));
  for (let at = 0; at < length; at++) if (values[at] === NO_DATA) values[at] = NaN;
  return values;
}

/** Reads what `pack` wrote, once it is inflated. */
export function unpack(buffer: ArrayBuffer): Scene {
  const length = new DataView(buffer).getUint32(0, true);
  const data = new Uint8Array(buffer, 4 + length);
  return JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)), (_, value) =>
    value?.packedAt === undefined ? value : arrayOf(data, value),
  );
}
