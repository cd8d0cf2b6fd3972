import fs from "node:fs";
import { fileError } from "../file-error";
import { writeAt } from "../growing-file";
import type { Reply } from "./http-get";
import { Setback } from "./request";

/** The bytes that a reply says it has, once any compression for the trip is undone. */
export function declaredLength({ headers }: Reply): number | undefined {
  const length = headers.get("content-length");
  return length === null || isEncoded(headers) ? undefined : Number(length);
}

export const isEncoded = (headers: Headers): boolean => !/^(identity)?$/i.test(headers.get("content-encoding") ?? "");

/** Writes a reply's body into a file from `position`, and gives its length. Past `limit` bytes it throws `tooLong`. */
export async function saveReply(
  reply: Reply,
  file: string,
  position: number,
  limit: number,
  tooLong: () => Error,
): Promise<number> {
  const declared = declaredLength(reply);
  if (declared !== undefined && declared > limit) throw tooLong();
  const onDisk = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw fileError(error, file, "write");
    }
  };
  const descriptor = onDisk(() => fs.openSync(file, fs.constants.O_WRONLY | fs.constants.O_CREAT));
  let length = 0;
  try {
    for await (const chunk of reply.body) {
      if (length + chunk.length > limit) throw tooLong();
      onDisk(() => writeAt(descriptor, chunk, position + length));
      length += chunk.length;
    }
  } finally {
    fs.closeSync(descriptor);
  }
  if (length < (declared ?? 0)) throw new Setback("its reply was cut short");
  return length;
}
