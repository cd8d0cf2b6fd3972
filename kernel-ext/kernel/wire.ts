// The Jupyter wire protocol, for the kernel and for the runner that drives it.
import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";
import type { Writable } from "zeromq";

export const PROTOCOL_VERSION = "5.3";
const DELIMITER = Buffer.from("<IDS|MSG>");

export type Channel = "shell" | "control" | "iopub" | "stdin" | "hb";

/** What a connection file holds. */
export interface Connection extends Record<`${Channel}_port`, number> {
  transport: string;
  ip: string;
  key: string;
  signature_scheme: string;
}

export interface Header {
  msg_id: string;
  msg_type: string;
  session: string;
  username: string;
  date: string;
  version: string;
}

export type Content = Record<string, unknown>;

export interface Message {
  identities: Uint8Array[];
  header: Header;
  parent: Partial<Header>;
  content: Content;
}

export function address(connection: Connection, channel: Channel): string {
  const { transport, ip } = connection;
  const port = connection[`${channel}_port`];
  return transport === "ipc" ? `ipc://${ip}-${port}` : `tcp://${ip}:${port || "*"}`;
}

/** Signs, sends and checks the messages of one end of a connection. */
export class Wire {
  private readonly session = randomUUID();
  private readonly sending = new Map<Writable, Promise<void>>();

  constructor(private readonly connection: Connection) {}

  /** Sends a message, in answer to `cause` if there is one, and gives its ID. */
  send(socket: Writable, type: string, content: Content, cause?: Pick<Message, "identities" | "header">): string {
    const header: Header = {
      msg_id: randomUUID(),
      msg_type: type,
      session: this.session,
      username: "standin",
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    const parts = [header, cause?.header ?? {}, {}, content].map((part) => Buffer.from(JSON.stringify(part)));
    const frames = [...(cause?.identities ?? []), DELIMITER, this.signature(parts), ...parts];
    // A socket takes one message at a time, and refuses one only when it has been closed.
    const sent = (this.sending.get(socket) ?? Promise.resolve()).then(() => socket.send(frames)).catch(() => {});
    this.sending.set(socket, sent);
    return header.msg_id;
  }

  async flush(): Promise<void> {
    await Promise.all(this.sending.values());
  }

  /** The messages that reach a socket, until it closes. Any that are malformed or wrongly signed are dropped. */
  async *receive(socket: AsyncIterable<Buffer[]>): AsyncGenerator<Message> {
    for await (const frames of socket) {
      const message = this.decode(frames);
      if (message) yield message;
    }
  }

  private decode(frames: Buffer[]): Message | undefined {
    const start = frames.findIndex((frame) => frame.equals(DELIMITER));
    const [signature, ...parts] = frames.slice(start + 1, start + 6);
    if (start < 0 || parts.length < 4) return undefined;
    const wanted = this.signature(parts);
    if (signature.length !== wanted.length || !timingSafeEqual(signature, wanted)) return undefined;
    try {
      const [header, parent, , content] = parts.map((part) => JSON.parse(part.toString()));
      return header.msg_type && content ? { identities: frames.slice(0, start), header, parent, content } : undefined;
    } catch {
      return undefined;
    }
  }

  private signature(parts: Buffer[]): Buffer {
    const { key, signature_scheme: scheme = "hmac-sha256" } = this.connection;
    if (!key) return Buffer.alloc(0);
    const hmac = createHmac(scheme.replace("hmac-", ""), key);
    for (const part of parts) hmac.update(part);
    return Buffer.from(hmac.digest("hex"));
  }
}
