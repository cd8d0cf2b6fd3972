// Node's own `fetch` ignores proxies, and takes a compressed or chunked reply that was cut off for a whole one.
import http from "node:http";
import https from "node:https";
import { isIP, type Socket } from "node:net";
import { unescape } from "node:querystring";
import { pipeline, type Duplex, type Readable } from "node:stream";
import tls from "node:tls";
import zlib from "node:zlib";
import { bareHost, portOf, ProxyFault, proxyFor } from "./proxy";

export interface Reply {
  status: number;
  headers: Headers;
  body: AsyncIterable<Uint8Array>;
}

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 20;
/** How long a connection is kept for the next request. */
const IDLE = { keepAlive: true, timeout: 4000 };
const direct = { "http:": new http.Agent(IDLE), "https:": new https.Agent(IDLE) };

const clientOf = ({ protocol }: URL): typeof http | typeof https => (protocol === "https:" ? https : http);
const serverName = (host: string): string => (isIP(host) ? "" : host);

function login(header: string, { username, password }: URL): Record<string, string> {
  const encoded = Buffer.from(unescape(`${username}:${password}`)).toString("base64");
  return username || password ? { [header]: `Basic ${encoded}` } : {};
}

const connectionTo = (url: URL): https.RequestOptions => ({
  host: bareHost(url),
  port: portOf(url),
  servername: serverName(bareHost(url)),
  agent: direct[url.protocol as keyof typeof direct],
});

function proxyFault(proxy: URL, cause: number | NodeJS.ErrnoException): Error {
  const name = `the proxy ${proxy.host}`;
  if (cause === 407)
    return new ProxyFault(
      `${name} wants a valid user name and password (HTTP 407). Put user:password@ before its host in HTTPS_PROXY and HTTP_PROXY.`,
    );
  const advice = "Check HTTPS_PROXY and HTTP_PROXY, or list this host in NO_PROXY.";
  if (typeof cause === "number") return new ProxyFault(`${name} would not connect to it (HTTP ${cause}). ${advice}`);
  const isAbsent = cause.syscall === "connect" || cause.syscall === "getaddrinfo" || cause.code === "ECONNREFUSED";
  return isAbsent ? new ProxyFault(`${name} cannot be reached (${cause.code}). ${advice}`) : cause;
}

/** Secure connections through a proxy, which sees only the host's name. */
class TunnelAgent extends https.Agent {
  constructor(private readonly proxy: URL) {
    super(IDLE);
  }

  override createConnection(
    { host, port, tunnelSignal }: https.RequestOptions & { tunnelSignal?: AbortSignal },
    done: (error: Error | null, socket?: Duplex) => void,
  ): undefined {
    const { proxy } = this;
    const path = `${isIP(host!) === 6 ? `[${host}]` : host}:${port}`;
    const headers = { host: path, ...login("proxy-authorization", proxy) };
    clientOf(proxy)
      .request({ ...connectionTo(proxy), agent: false, method: "CONNECT", path, headers, signal: tunnelSignal })
      .on("error", (error) => done(proxyFault(proxy, error)))
      .on("connect", ({ statusCode = 0 }: http.IncomingMessage, socket: Socket) => {
        if (statusCode < 300) return done(null, tls.connect({ socket, host: host!, servername: serverName(host!) }));
        socket.destroy();
        done(proxyFault(proxy, statusCode));
      })
      .end();
    return undefined;
  }
}

const tunnels = new Map<string, TunnelAgent>();

function send(url: URL, headers: Record<string, string>, signal: AbortSignal): Promise<http.IncomingMessage> {
  const proxy = proxyFor(url);
  const path = url.pathname + url.search;
  const forwarder = url.protocol === "http:" ? proxy : undefined;
  // Node keeps `signal` from the agent.
  const options = { ...connectionTo(forwarder ?? url), path, signal, tunnelSignal: signal };
  const sent = { host: url.host, ...headers, ...(forwarder && login("proxy-authorization", forwarder)) };
  if (forwarder) options.path = url.origin + path;
  else if (proxy) {
    if (!tunnels.has(proxy.href)) tunnels.set(proxy.href, new TunnelAgent(proxy));
    options.agent = tunnels.get(proxy.href);
  }
  return new Promise((resolve, reject) => {
    clientOf(forwarder ?? url)
      .get({ ...options, headers: sent }, (response) => {
        if (!forwarder || response.statusCode !== 407) return resolve(response);
        response.destroy();
        reject(proxyFault(forwarder, 407));
      })
      .on("error", (error) => reject(forwarder ? proxyFault(forwarder, error) : error));
  });
}

/** zlib fails on a stream that lacks its end. */
function decoded(response: http.IncomingMessage): Readable {
  const codings = response.headers["content-encoding"]?.toLowerCase().match(/gzip|deflate|br/g) ?? [];
  return codings.reduceRight<Readable>(
    (stream, coding) =>
      pipeline(stream, coding === "br" ? zlib.createBrotliDecompress() : zlib.createUnzip(), () => {}),
    response,
  );
}

/** Follows redirects, each through its own proxy. The URL's credentials go to no other origin. */
export async function httpGet(first: URL, given: Record<string, string>, signal: AbortSignal): Promise<Reply> {
  const usual = { accept: "*/*", "accept-encoding": given.range ? "identity" : "gzip", "user-agent": "standin" };
  let credentials = login("authorization", first);
  for (let [url, turn] = [first, 0]; turn <= MOST_REDIRECTS; turn++) {
    const response = await send(url, { ...usual, ...given, ...credentials }, signal);
    const { statusCode: status = 0, headers } = response;
    if (!REDIRECTS.includes(status) || headers.location === undefined) {
      const fields = Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]);
      return { status, headers: new Headers(fields), body: decoded(response) };
    }
    response.resume();
    const location = Buffer.from(headers.location, "latin1").toString();
    if (!URL.canParse(location, url.href)) break;
    url = new URL(location, url);
    if (!(url.protocol in direct)) break;
    if (url.origin !== first.origin) credentials = {};
  }
  throw Object.assign(new Error("The redirects lead to no file."), { code: "ERR_REDIRECTS" });
}
