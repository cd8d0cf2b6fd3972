// One request, tried again while its failure may pass. No error here has a cause, which could hold the whole URL.
import { setTimeout as sleep } from "node:timers/promises";
import { FileError } from "../../common/errors";
import type { Address } from "./address";
import type { Reply } from "./http-get";

/** Stated in docs/formats.md. */
export const PATIENCE = {
  tries: 5,
  /** Before the second try. It doubles each time. */
  pauseMs: 200,
  /** The longest `Retry-After` that is waited for. */
  longestPauseMs: 30_000,
  /** How long a server may send nothing. */
  silenceMs: 15_000,
};

const REQUESTS_A_HOST = 8;
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];
const NOT_ALLOWED = "access is denied. Check the URL, and that any token or password in it is still valid";
const NOT_THERE = "there is no such file. Check the URL";
const STATUS_CAUSES: Record<number, string | undefined> = {
  401: NOT_ALLOWED,
  403: NOT_ALLOWED,
  404: NOT_THERE,
  410: NOT_THERE,
};

/** A failure that another try may not meet. */
export class Setback extends Error {
  constructor(
    message: string,
    readonly pauseMs = 0,
  ) {
    super(message);
  }
}

/** A server's last word on a file. */
export class Refusal extends FileError {}

export const cannotRead = (address: Address, cause: string): FileError =>
  new FileError(`Cannot read "${address.name}": ${cause}`);

export const isWebPage = (start: Buffer): boolean => /^\s*<(!doctype h|html|head)/i.test(start.toString());
export const WEB_PAGE =
  "the server sent a web page. Give the URL of the file itself, not of a page that shows it or asks you to log in";

function networkFailure(error: unknown, address: Address): Error {
  const { code = "", message } = error as NodeJS.ErrnoException;
  if (code === "ERR_PROXY") return cannotRead(address, message);
  if (code === "ENOTFOUND") return cannotRead(address, "its host was not found. Check the URL and your connection.");
  if (/CERT|SIGNATURE|SSL|TLS|EPROTO/.test(code))
    return cannotRead(
      address,
      `no secure connection could be made (${code}). If your network has its own certificate, name it in NODE_EXTRA_CA_CERTS.`,
    );
  if (code === "ERR_REDIRECTS")
    return cannotRead(address, "the server's redirects lead to no file. It may want you to log in.");
  if (/^Z_|^ERR__ERROR/.test(code)) return new Setback("its compressed reply was cut short or damaged");
  if (code === "ECONNREFUSED") return new Setback("the server refused the connection");
  return new Setback(`the connection was lost${code && ` (${code})`}`);
}

function statusFailure({ status, headers }: Reply, address: Address): Error {
  if (!PASSING_STATUSES.includes(status))
    return new Refusal(
      `Cannot read "${address.name}": ${STATUS_CAUSES[status] ?? "the server would not send it. Check the URL"} (HTTP ${status}).`,
    );
  const after = headers.get("retry-after") ?? "";
  const pauseMs = (/^\d+$/.test(after) ? 1000 * Number(after) : Date.parse(after) - Date.now()) || 0;
  const what = `the server is busy or out of order (HTTP ${status})`;
  return pauseMs > PATIENCE.longestPauseMs
    ? cannotRead(address, `${what}. It asks you to try again in ${Math.ceil(pauseMs / 1000)} seconds.`)
    : new Setback(what, pauseMs);
}

const lanes = new Map<string, { used: number; waiting: Set<() => void> }>();

async function inTurn<T>({ origin }: Address, signal: AbortSignal, body: () => Promise<T>): Promise<T> {
  signal.throwIfAborted();
  const host = lanes.get(origin) ?? { used: 0, waiting: new Set() };
  lanes.set(origin, host);
  if (host.used < REQUESTS_A_HOST) host.used++;
  else
    await new Promise<void>((resolve, reject) => {
      const leave = (): void => {
        host.waiting.delete(leave);
        signal.removeEventListener("abort", leave);
        if (signal.aborted) reject(signal.reason);
        else resolve();
      };
      host.waiting.add(leave);
      signal.addEventListener("abort", leave);
    });
  try {
    return await body();
  } finally {
    const [next] = host.waiting;
    if (next) next();
    else if (!--host.used) lanes.delete(origin);
  }
}

async function tryOnce<T>(
  address: Address,
  headers: Record<string, string>,
  signal: AbortSignal,
  receive: (reply: Reply) => Promise<T>,
): Promise<T> {
  signal.throwIfAborted();
  const connection = new AbortController();
  const hangUp = (): void => connection.abort();
  const silence = setTimeout(hangUp, PATIENCE.silenceMs);
  signal.addEventListener("abort", hangUp);
  const failure = (error: unknown): unknown => {
    if (signal.aborted) return signal.reason;
    return connection.signal.aborted
      ? new Setback(`the server sent nothing for ${PATIENCE.silenceMs / 1000} seconds`)
      : networkFailure(error, address);
  };
  async function* chunksOf({ body }: Reply): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of body) {
        silence.refresh();
        yield chunk;
      }
    } catch (error) {
      throw failure(error);
    }
  }
  try {
    const response = await address.get(headers, connection.signal).catch((error) => Promise.reject(failure(error)));
    // 416 answers a range that lies past the end, which is for the caller to explain.
    if (![200, 206].includes(response.status) && !(response.status === 416 && headers.range))
      throw statusFailure(response, address);
    return await receive({ status: response.status, headers: response.headers, body: chunksOf(response) });
  } finally {
    clearTimeout(silence);
    signal.removeEventListener("abort", hangUp);
    hangUp();
  }
}

/** Asks for a file, and has `receive` take the reply. It may be called again, if it or the connection meets a `Setback`. */
export async function request<T>(
  address: Address,
  headers: Record<string, string>,
  signal: AbortSignal,
  receive: (reply: Reply) => Promise<T>,
): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await inTurn(address, signal, () => tryOnce(address, headers, signal, receive));
    } catch (error) {
      if (!(error instanceof Setback)) throw error;
      if (tries >= PATIENCE.tries)
        throw cannotRead(address, `${error.message}, in the last of ${tries} tries. Try again later.`);
      const pauseMs = Math.max(error.pauseMs, PATIENCE.pauseMs * 2 ** (tries - 1));
      await sleep(pauseMs, undefined, { signal }).catch(() => signal.throwIfAborted());
    }
  }
}
