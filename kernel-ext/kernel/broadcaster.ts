import type { Publisher } from "zeromq";
import type { Content, Header, Wire } from "./wire";

const GATHER_MS = 50;

/** Publishes on the IOPub channel. Printed text is gathered first, since front ends choke on a message a line. */
export class Broadcaster {
  private gathered: { name: unknown; text: string; cause: Header; timer: NodeJS.Timeout } | undefined;

  constructor(
    private readonly wire: Wire,
    private readonly socket: Publisher,
  ) {}

  publish(type: string, content: Content, cause: Header): void {
    const { gathered } = this;
    if (type === "stream" && gathered && gathered.name === content.name && gathered.cause.msg_id === cause.msg_id) {
      gathered.text += content.text;
      return;
    }
    this.flush();
    if (type !== "stream") return this.send(type, content, cause);
    const timer = setTimeout(() => this.flush(), GATHER_MS);
    this.gathered = { name: content.name, text: String(content.text), cause, timer };
  }

  flush(): void {
    if (!this.gathered) return;
    const { name, text, cause, timer } = this.gathered;
    clearTimeout(timer);
    this.gathered = undefined;
    this.send("stream", { name, text }, cause);
  }

  private send(type: string, content: Content, header: Header): void {
    this.wire.send(this.socket, type, content, { identities: [Buffer.from(type)], header });
  }
}
