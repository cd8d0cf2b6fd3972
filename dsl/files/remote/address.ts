import { FileError } from "../../common/errors";
import { addressParts } from "../../common/secrets";
import type { Reply } from "./http-get";

export const isUrl = (path: string): boolean => /^\s*https?:\/\//i.test(path);

/** A URL. Its query and credentials may be secret, so they are private, and not even inspecting it shows them. */
export class Address {
  /** The rest of it, which is safe to show and to save. */
  readonly name: string;
  readonly origin: string;
  readonly #url: URL;

  constructor(text: string) {
    // Nothing of it is shown, as there is no telling which part is a password. Part of one could pass for a host.
    if (!URL.canParse(text) || /[/?#\\]/.test(addressParts(text).login))
      throw new FileError(
        "Cannot read a URL that is not valid. Check its host and port, and spell any / ? # or @ of a password with %.",
      );
    this.#url = new URL(text);
    this.origin = this.#url.origin;
    this.name = this.origin + this.#url.pathname;
  }

  get hasSecrets(): boolean {
    return Boolean(this.#url.search || this.#url.hash || this.#url.username || this.#url.password);
  }

  /** The file beside it that has another extension. */
  withExtension(extension: string): Address {
    const url = new URL(this.#url);
    url.pathname = url.pathname.replace(/\.[^./]*$/, extension);
    return new Address(url.href);
  }

  get(headers: Record<string, string>, signal: AbortSignal): Promise<Reply> {
    return (require("./http-get") as typeof import("./http-get")).httpGet(this.#url, headers, signal);
  }
}

/** Text with its %20 and the like spelt out. */
export function unescaped(text: string): string {
  return (require("node:querystring") as typeof import("node:querystring")).unescape(text);
}
