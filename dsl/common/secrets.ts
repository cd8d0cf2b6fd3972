// The one place that says which parts of an address may be secret. It does not use `URL`, which refuses or misreads the
// very addresses that are mistyped, and those are quoted in errors.

/** The start of a URL, even one that `path.resolve` has taken for a path and left with one slash. */
export const URL_START =
  /\b(?:(?:https?|s?ftps?|s3|gs|az):[\\/]+|[a-z][a-z\d+]{1,30}:(?:\/\/|[\\/](?=[^\\/:]+:[^\\/]*@)))/i;

const HOST = String.raw`(?:[\w.-]+\.[a-z]{2,}|\d+(?:\.\d+){3}|localhost|\[[\da-f:]+\])`;
const NOT_A_PORT = String.raw`(?!\d*(?:[/?#]|$))`;
/** A password may hold any character, so it ends at the @ before a host. Failing that, the standard's rule applies. */
const LOGIN = new RegExp(
  [
    String.raw`^(?!${HOST}:\d*[/?#]|\[)[^/?#:]*:[^@]*(?:@[^?#@]*)*?@(?=${HOST}(?::\d+)?/)`,
    String.raw`^[^/?#]*@`,
    String.raw`^(?!\[)[^/?#:]*:${NOT_A_PORT}[^@]*@`,
  ].join("|"),
  "i",
);

export interface AddressParts {
  /** All that is safe to show. */
  name: string;
  /** Such as `user:password@`, or empty. */
  login: string;
  /** From the `?` or `#` to the end, or empty. */
  query: string;
}

/** Takes apart a text that ends with a URL. */
export function addressParts(text: string): AddressParts {
  const found = URL_START.exec(text);
  if (!found) return { name: text, login: "", query: "" };
  const start = found.index + found[0].length;
  const login = LOGIN.exec(text.slice(start))?.[0] ?? "";
  const [, place, query] = /^([^?#]*)(.*)$/s.exec(text.slice(start + login.length))!;
  return { name: text.slice(0, start) + place, login, query };
}

const NEXT_URL = new RegExp(String.raw`(?<=[\s,;])(?=${URL_START.source})`, "i");

/** A path as it may be shown: if it holds URLs, then without their queries and credentials. */
export function withoutSecrets(path: string): string {
  const { name } = addressParts(path);
  return name.split(NEXT_URL).reduce((shown, part) => shown + addressParts(part).name, "");
}

const startsWithUrl = (text: string): boolean => URL_START.exec(text.trimStart())?.index === 0;
const FILE_NAME = /\.[a-z]\w{1,7}\s*$/i;

/** The items of a list with commas. A comma within a URL stays, unless another URL or plainly another file follows. */
export function splitList(text: string): string[] {
  const items: string[] = [];
  for (const piece of text.split(",")) {
    const last = items.at(-1) ?? "";
    const endsAtFile = /[?#]/.test(last)
      ? /^\s[^=&]*$/.test(piece) && FILE_NAME.test(piece)
      : /[^/]\/[^/]/.test(last) && FILE_NAME.test(last);
    if (startsWithUrl(last) && !startsWithUrl(piece) && !endsAtFile) items[items.length - 1] += `,${piece}`;
    else items.push(piece);
  }
  return items.map((item) => item.trim());
}
