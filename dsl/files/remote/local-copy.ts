import fs from "node:fs";
import path from "node:path";
import { filterWarnings } from "../../common/warn";
import type { WorkOptions } from "../../common/work";
import { LocalBytes } from "../local-bytes";
import { temporaryFile } from "../temporary-file";
import { Address } from "./address";
import { cannotRead, isWebPage, Refusal, request, WEB_PAGE } from "./request";
import { saveReply } from "./save-reply";
import { Watchers, whileWanted } from "./watchers";

/** The other files of a format that has several. */
const COMPANIONS: Record<string, string[] | undefined> = { ".shp": [".shx", ".dbf", ".prj", ".cpg"], ".dbf": [".cpg"] };

/** Gives the type of its contents. */
async function download(address: Address, file: string, limit: number, signal: AbortSignal): Promise<string> {
  const tooLong = (): Error =>
    cannotRead(address, `it is over the limit of ${(limit / 2 ** 20).toLocaleString("en")} MB.`);
  const type = await request(address, {}, signal, async (reply) => {
    if (reply.status !== 200) throw cannotRead(address, "the server sent only a part of it.");
    fs.rmSync(file, { force: true });
    await saveReply(reply, file, 0, limit, tooLong);
    return reply.headers.get("content-type") ?? "";
  });
  const copy = new LocalBytes({ path: file });
  const start = copy.slice(0, Math.min(copy.size, 256));
  copy.close();
  if (!isWebPage(start)) return type;
  fs.rmSync(file);
  throw new Refusal(`Cannot read "${address.name}": ${WEB_PAGE}.`);
}

/** Gives the path of the copy, which has the URL's extension. */
async function downloadAll(address: Address, file: string, limit: number, signal: AbortSignal): Promise<string> {
  const type = await download(address, file, limit, signal);
  const extension = path.extname(file);
  for (const lower of COMPANIONS[extension.toLowerCase()] ?? []) {
    const other = extension === extension.toLowerCase() ? lower : lower.toUpperCase();
    // The format's reader says what follows from the lack of each.
    await download(address.withExtension(other), file.slice(0, -extension.length) + other, limit, signal).catch(
      (error) => error instanceof Refusal || Promise.reject(error),
    );
  }
  if (extension || !/json/i.test(type)) return file;
  fs.renameSync(file, `${file}.json`);
  return `${file}.json`;
}

/**
 * Has `read` read a temporary copy of a URL's file, of at most `limit` bytes. Errors and warnings name the
 * URL, without its secrets, in place of the copy.
 */
export async function withLocalCopy<T>(
  url: string,
  { limit, signal }: { limit: number } & Pick<WorkOptions, "signal">,
  read: (file: string) => Promise<T>,
): Promise<T> {
  const address = new Address(url);
  const cut = address.name.lastIndexOf("/") + 1;
  const copy = temporaryFile(address.name.slice(cut).replace(/[:*|]/g, "_").slice(-120) || "index");
  const watchers = new Watchers();
  let file = copy.path;
  const reword = (message: string): string =>
    message
      .replaceAll(file, () => address.name)
      .replaceAll(path.dirname(file) + path.sep, () => address.name.slice(0, cut));
  try {
    file = await whileWanted(watchers, { signal }, () => downloadAll(address, file, limit, watchers.signal));
    return await filterWarnings(
      (warning) => ({ ...warning, text: reword(warning.text) }),
      () => read(file),
    );
  } catch (error) {
    if (error instanceof Error) [error.stack, error.message] = [reword(error.stack ?? ""), reword(error.message)];
    throw error;
  } finally {
    await fs.promises.rm(path.dirname(copy.path), { recursive: true, force: true }).catch(() => {});
  }
}
