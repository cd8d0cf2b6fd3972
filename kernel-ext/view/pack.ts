import { promisify } from "node:util";
import { deflate } from "node:zlib";
import { NO_DATA, type PackedArray } from "./scene";

/** The same numbers in the fewest bytes that change none of them. */
function narrowest(values: Float64Array): Uint16Array | Float32Array | Float64Array {
  const whole = new Uint16Array(values.length);
  let at = 0;
  for (; at < values.length; at++) {
    const value = values[at];
    whole[at] = Number.isNaN(value) ? NO_DATA : value;
    if (!Number.isNaN(value) && (whole[at] !== value || value === NO_DATA)) break;
  }
  if (at === values.length) return whole;
  return values.every((value) => Math.fround(value) === value || Number.isNaN(value))
    ? new Float32Array(values)
    : values;
}

/** Every value's first byte, then every second byte, and so on, which deflates much better. */
function shuffled(values: Uint16Array | Float32Array | Float64Array): Uint8Array {
  const { length, BYTES_PER_ELEMENT: size } = values;
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const result = new Uint8Array(bytes.length);
  for (let byte = 0; byte < size; byte++)
    for (let at = 0; at < length; at++) result[byte * length + at] = bytes[at * size + byte];
  return result;
}

/** A scene, or part of one, as deflated base64: the length of its JSON, the JSON, and then each `Float64Array`. */
export async function pack(scene: object): Promise<string> {
  const arrays: Uint8Array[] = [];
  let used = 0;
  const json = JSON.stringify(scene, (_, value: unknown) => {
    if (!(value instanceof Float64Array)) return value === Infinity || value === -Infinity ? String(value) : value;
    const narrow = narrowest(value);
    const packed = { packedAt: used, length: narrow.length, bytes: narrow.BYTES_PER_ELEMENT } as PackedArray;
    arrays.push(shuffled(narrow));
    used += narrow.byteLength;
    return packed;
  });
  const [length, text] = [Buffer.alloc(4), Buffer.from(json)];
  length.writeUInt32LE(text.length);
  return (await promisify(deflate)(Buffer.concat([length, text, ...arrays]), { level: 4 })).toString("base64");
}
