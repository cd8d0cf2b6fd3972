import fs from "node:fs";
import path from "node:path";
import { filterWarnings } from "../../common/warn";
import type { WorkOptions } from "../../common/work";
import { LocalBytes } from "../local-bytes";
import { temporaryFile } from "../temporary-file";
import { Address } from "./address";
import { warnOfOnePage } from "./one-page";
import { cannotRead, isWebPage, Refusal, request, WEB_PAGE } from "./request";
import { saveReply } from "./save-reply";
import { Watchers, whileWanted } from "./watchers";

/** The other files of a format that has several. */
const COMPANIONS: Record<string, string[] | undefined> = { ".shp": [".shx", ".dbf", ".prj", ".cpg"], ".dbf": [".cpg"] };

/** The extensions that name a server's program, and say nothing of what it sends. */
const NO_FORMAT = /^(\.(php|aspx?|ashx|cgi|jsp))?$/i;

/** Gives whether it is JSON, by its declared type or its first bytes. */
async function download(address: Address, file: string, limit: number, signal: AbortSignal): Promise<boolean> {
  const tooLong = (): Error =>
    cannotRead(address, `it is over the limit of ${(limit / 2 ** 20).toLocaleString("en")} MB.`);
  const headers = await request(address, {}, signal, async (reply) => {
    if (reply.status !== 200) throw cannotRead(address, "the server sent only a part of it.");
    fs.rmSync(file, { force: true });
    await saveReply(reply, file, 0, limit, tooLong);
    return reply.headers;
  });
  const copy = new LocalBytes({ path: file });
  const start = copy.slice(0, Math.min(copy.size, 256));
  copy.close();
  const isJson = /json/i.test(headers.get("content-type") ?? "") || /^\s*\[?\s*\{\s*"/.test(start.toString());
  if (/;\s*rel="?next\b/i.test(headers.get("link") ?? "")) warnOfOnePage(address.name);
  if (!isWebPage(start)) return isJson;
  fs.rmSync(file);
  throw new Refusal(`Cannot read "${address.name}": ${WEB_PAGE}.`);
}

/** Gives the path of the copy, which has the URL's extension. */
async function downloadAll(address: Address, file: string, limit: number, signal: AbortSignal): Promise<string> {
  const isJson = await download(address, file, limit, signal);
  const extension = path.extname(file);
  for (const lower of COMPANIONS[extension.toLowerCase()] ?? []) {
    const other = extension === extension.toLowerCase() ? lower : lower.toUpperCase();
    // The format's reader says what follows from the lack of each.
    await download(address.withExtension(other), file.slice(0, -extension.length) + other, limit, signal).catch(
      (error) => error instanceof Refusal || Promise.reject(error),
    );
  }
  if (!isJson || !NO_FORMAT.test(extension)) return file;
  fs.renameSync(file, `${file}.json`);
  return `${file}.json`;
}

/** The first bytes at a URL, a character each, from which to tell its format. */
export function startOfUrl(url: string, options: Pick<WorkOptions, "signal">): Promise<string> {
  const watchers = new Watchers();
  return whileWanted(watchers, options, () =>
    request(new Address(url), { range: "bytes=0-15" }, watchers.signal, async ({ body }) => {
      let start = "";
      for await (const chunk of body) if ((start += Buffer.from(chunk).toString("latin1")).length >= 16) break;
      return start;
    }),
  );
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
  const given = new Set<string>();
  let file = copy.path;
  const reword = (message: string): string =>
    message
      .replaceAll(file, () => address.name)
      .replaceAll(path.dirname(file) + path.sep, () => address.name.slice(0, cut));
  try {
    return await filterWarnings(
      (warning) => {
        // A reply's headers and its body may both tell of a next page.
        const text = reword(warning.text);
        return given.size < given.add(text).size ? { ...warning, text } : undefined;
      },
      async () => {
        file = await whileWanted(watchers, { signal }, () => downloadAll(address, file, limit, watchers.signal));
        return read(file);
      },
    );
  } catch (error) {
    if (error instanceof Error) [error.stack, error.message] = [reword(error.stack ?? ""), reword(error.message)];
    throw error;
  } finally {
    await fs.promises.rm(path.dirname(copy.path), { recursive: true, force: true }).catch(() => {});
  }
}
