import { spawn, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Dealer, Subscriber } from "zeromq";
import { StandinError } from "../../dsl/common/errors";
import { kernelCommand } from "../kernel/installation";
import { address, Wire, type Connection, type Content, type Message } from "../kernel/wire";

const POLL_MS = 25;
const SHUTDOWN_PATIENCE_MS = 10_000;

interface Exchange {
  reply?: Content;
  idle: boolean;
  onBroadcast?: (message: Message) => void;
  resolve(reply: Content): void;
  reject(error: Error): void;
}

/** A kernel in a process of its own, driven over the Jupyter protocol on the loopback address. */
export class KernelClient {
  private readonly connection: Connection = {
    ...{ transport: "tcp", ip: "127.0.0.1", key: randomUUID(), signature_scheme: "hmac-sha256" },
    ...{ shell_port: 0, control_port: 0, iopub_port: 0, stdin_port: 0, hb_port: 0 },
  };
  private readonly wire = new Wire(this.connection);
  private readonly sockets = {
    shell: new Dealer({ linger: 0 }),
    control: new Dealer({ linger: 0 }),
    iopub: new Subscriber({ linger: 0, receiveHighWaterMark: 0 }),
  };
  private readonly exchanges = new Map<string, Exchange>();
  private readonly process: ChildProcess;
  private readonly ended: Promise<void>;
  private readonly ready: Promise<void>;
  private death: Error | undefined;
  private subscribed = false;
  private used = false;

  /** Starts a kernel that works in `folder`. Requests wait until it is ready. */
  constructor(folder: string, variables: NodeJS.ProcessEnv = {}) {
    const file = path.join(fs.mkdtempSync(path.join(os.tmpdir(), "standin-kernel-")), "connection.json");
    fs.writeFileSync(file, JSON.stringify(this.connection), { mode: 0o600 });
    const [program, ...words] = kernelCommand(file);
    this.process = spawn(program, words, {
      cwd: folder,
      env: { ...process.env, ...variables, JPY_PARENT_PID: String(process.pid) },
      stdio: ["ignore", "inherit", "inherit"],
      // In a group of its own, Ctrl-C reaches it only as an interrupt from us.
      detached: process.platform !== "win32",
    });
    this.ended = new Promise<string>((resolve) => {
      this.process.once("error", ({ message }) => resolve(message));
      this.process.once("exit", (code, signal) => resolve(signal ?? `exit code ${code}`));
    }).then((reason) => this.bury(reason));
    this.ready = this.connect(file).finally(() => fs.rmSync(path.dirname(file), { recursive: true, force: true }));
  }

  /** Gives the reply once all that the request broadcasts has arrived too. Rejects if the kernel dies. */
  async request(type: string, content: Content = {}, onBroadcast?: Exchange["onBroadcast"]): Promise<Content> {
    this.used = true;
    await this.ready;
    if (this.death) throw this.death;
    const socket = /^(interrupt|shutdown)_/.test(type) ? this.sockets.control : this.sockets.shell;
    return new Promise((resolve, reject) => {
      this.exchanges.set(this.wire.send(socket, type, content), { idle: false, onBroadcast, resolve, reject });
    });
  }

  /** Shuts the kernel down, by force if it will not go. Gives its exit code. */
  async close(): Promise<number | null> {
    // One that was asked nothing has nothing to tidy, and would first finish starting.
    const timer = setTimeout(() => this.process.kill("SIGKILL"), this.used ? SHUTDOWN_PATIENCE_MS : 0);
    await Promise.all([this.request("shutdown_request", { restart: false }).catch(() => {}), this.ended]);
    clearTimeout(timer);
    return this.process.exitCode;
  }

  private async connect(file: string): Promise<void> {
    // The kernel picks free ports and writes them into the file.
    while (!this.death && !/"hb_port":[1-9]\d*\}$/.test(fs.readFileSync(file, "utf8"))) await sleep(POLL_MS);
    if (this.death) return;
    Object.assign(this.connection, JSON.parse(fs.readFileSync(file, "utf8")));
    this.sockets.iopub.subscribe();
    for (const channel of ["shell", "control", "iopub"] as const) {
      this.sockets[channel].connect(address(this.connection, channel));
      void this.listen(channel);
    }
    // Broadcasts are lost until the subscription takes hold, so provoke some until one is heard.
    while (!this.death && !this.subscribed) {
      this.wire.send(this.sockets.shell, "kernel_info_request", {});
      await sleep(POLL_MS);
    }
  }

  private async listen(channel: "shell" | "control" | "iopub"): Promise<void> {
    for await (const message of this.wire.receive(this.sockets[channel])) {
      if (channel === "iopub") this.subscribed = true;
      const id = message.parent.msg_id ?? "";
      const exchange = this.exchanges.get(id);
      if (!exchange) continue;
      if (channel !== "iopub") exchange.reply = message.content;
      else if (message.header.msg_type === "status") exchange.idle = message.content.execution_state === "idle";
      else exchange.onBroadcast?.(message);
      if (exchange.reply && exchange.idle) exchange.resolve(exchange.reply);
    }
  }

  private async bury(reason: string): Promise<void> {
    // Its last words may still be on their way.
    await sleep(POLL_MS);
    const hint = /SIGKILL|SIGABRT|134/.test(reason) ? " It may have run out of memory." : "";
    this.death = new StandinError(`The kernel stopped (${reason}).${hint}`);
    for (const { reject } of this.exchanges.values()) reject(this.death);
    for (const socket of Object.values(this.sockets)) socket.close();
  }
}
