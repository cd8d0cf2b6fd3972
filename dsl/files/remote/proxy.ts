// The proxy variables, read as curl reads them. Unlike curl, HTTP_PROXY counts in capitals too, as Windows has no other.
import { BlockList, isIP } from "node:net";

/** A proxy that cannot be used. Its message holds no password. */
export class ProxyFault extends Error {
  readonly code = "ERR_PROXY";
}

export const bareHost = ({ hostname }: URL): string => hostname.replace(/^\[|\]$/g, "");
export const portOf = ({ port, protocol }: URL): number => Number(port) || (protocol === "https:" ? 443 : 80);

/** Whether an entry of NO_PROXY covers a URL: a domain with its subdomains, an address or a CIDR block, with any port. */
function covers(entry: string, url: URL): boolean {
  const [, name, port] = /^\[(.*)\](?::(\d+))?$/.exec(entry) ?? /^([^:]*):(\d+)$/.exec(entry) ?? ["", entry];
  if (port && Number(port) !== portOf(url)) return false;
  if (name === "*") return true;
  const host = bareHost(url).replace(/\.$/, "");
  const version = isIP(host);
  if (!version) return `.${host}`.endsWith(`.${name.replace(/^\*?\.|\.$/g, "").toLowerCase()}`);
  const [family, width] = version === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  const [network, bits = String(width)] = name.split("/");
  if (isIP(network) !== version || !/^\d+$/.test(bits) || Number(bits) > width) return false;
  const block = new BlockList();
  block.addSubnet(network, Number(bits), family);
  return block.check(host, family);
}

/** The proxy through which to reach a URL, if any. */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv = process.env): URL | undefined {
  const firstSet = (...names: string[]): string | undefined =>
    names.flatMap((name) => [name, name.toUpperCase()]).find((name) => env[name]?.trim());
  const variable = firstSet(`${url.protocol.slice(0, -1)}_proxy`, "all_proxy");
  const exceptions = env[firstSet("no_proxy") ?? "no_proxy"]?.match(/[^\s,]+/g) ?? [];
  if (!variable || exceptions.some((entry) => covers(entry, url))) return undefined;
  const text = env[variable]!.trim().replace(/^(?!\w+:\/\/)/, "http://");
  if (!/^https?:/i.test(text) || !URL.canParse(text) || new URL(text).href.split("/").slice(3).join().includes("@"))
    throw new ProxyFault(
      `${variable} is not the address of an HTTP proxy. Write it as in http://proxy:8080, and spell any / ? or # ` +
        "of its password with %. To go without it, list this host in NO_PROXY.",
    );
  const proxy = new URL(text);
  if (proxy.protocol === "http:" && !/:\d+\/?$/.test(text)) proxy.port ||= "1080";
  return proxy;
}
