import { spawn, type ChildProcess } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Readable, Writable } from "node:stream";
import { FileError } from "../../dsl/common/errors";

const FLAGS = [
  "--headless",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-extensions",
  "--use-mock-keychain",
  "--password-store=basic",
  "--remote-debugging-pipe",
];
const PATIENCE_MS = 120_000;

interface Evaluation {
  result: { value: string };
  exceptionDetails?: { text: string; exception?: { description?: string } };
}

/** A headless browser with one blank page, driven by the DevTools protocol over a pipe. It opens no port or file. */
export class Browser {
  private readonly profile = fs.mkdtempSync(path.join(os.tmpdir(), "standin-browser-"));
  private readonly child: ChildProcess;
  /** Resolves, with the cause, once the browser has gone. */
  private readonly ended: Promise<string>;
  private readonly waiting = new Map<number, (reply: { result: unknown; error?: { message: string } }) => void>();
  private lastId = 0;
  private sessionId: string | undefined;

  constructor(private readonly program: string) {
    // Chromium will not start as root with its sandbox.
    const flags = [...FLAGS, `--user-data-dir=${this.profile}`, ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])];
    this.child = spawn(program, [...flags, "about:blank"], { stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"] });
    let log = "";
    this.child.stderr?.on("data", (chunk) => (log = (log + chunk).slice(-300)));
    this.ended = new Promise((resolve) => {
      this.child.once("error", (error) => resolve(error.message));
      this.child.once("exit", (code, signal) => resolve(`it ended with ${signal ?? `code ${code}`}. ${log.trim()}`));
    });
    // A broken pipe means that it has ended, which is reported above.
    for (const pipe of this.child.stdio) pipe?.on("error", () => {});
    let unread = "";
    (this.child.stdio[4] as Readable).setEncoding("utf8").on("data", (chunk: string) => {
      const messages = chunk.split("\0");
      messages[0] = unread + messages[0];
      unread = messages.pop()!;
      for (const message of messages.map((text) => JSON.parse(text))) this.waiting.get(message.id)?.(message);
    });
  }

  /** Runs a script in the page, and gives its last value, awaited. */
  async evaluate(expression: string): Promise<string> {
    if (!this.sessionId) {
      const { targetId } = await this.send<{ targetId: string }>("Target.createTarget", { url: "about:blank" });
      const attached = await this.send<{ sessionId: string }>("Target.attachToTarget", { targetId, flatten: true });
      this.sessionId = attached.sessionId;
    }
    const reply = await this.send<Evaluation>("Runtime.evaluate", { expression, awaitPromise: true });
    const failure = reply.exceptionDetails;
    if (failure) throw this.failure((failure.exception?.description ?? failure.text).split("\n")[0]);
    return reply.result.value;
  }

  /** A PNG of the page in a window of this size, once a script has run there. */
  async screenshot(width: number, height: number, script: string): Promise<Buffer> {
    await this.evaluate("undefined");
    await this.send("Emulation.setDeviceMetricsOverride", { width, height, deviceScaleFactor: 1, mobile: false });
    await this.evaluate(script);
    return Buffer.from((await this.send<{ data: string }>("Page.captureScreenshot", {})).data, "base64");
  }

  /** A PDF of the page, on the paper that its style sheet names. */
  async pdf(): Promise<Buffer> {
    const options = { preferCSSPageSize: true, printBackground: true, pageRanges: "1" };
    return Buffer.from((await this.send<{ data: string }>("Page.printToPDF", options)).data, "base64");
  }

  async close(): Promise<void> {
    const timer = setTimeout(() => this.child.kill("SIGKILL"), 5000);
    // It quits when its pipe closes.
    (this.child.stdio[3] as Writable).end();
    await this.ended;
    clearTimeout(timer);
    for (const pipe of this.child.stdio) pipe?.destroy();
    // Its helpers may still be writing there. Litter is no reason to lose the pictures.
    await fs.promises.rm(this.profile, { recursive: true, force: true, maxRetries: 5 }).catch(() => {});
  }

  private failure(cause: string): FileError {
    return new FileError(`"${this.program}" could not draw the picture: ${cause}`);
  }

  private send<Result>(method: string, params: object): Promise<Result> {
    const id = ++this.lastId;
    let timer: NodeJS.Timeout;
    return new Promise<Result>((resolve, reject) => {
      const fail = (cause: string): void => reject(this.failure(cause));
      timer = setTimeout(fail, PATIENCE_MS, "it did not answer in two minutes.");
      void this.ended.then(fail);
      this.waiting.set(id, ({ result, error }) => (error ? fail(error.message) : resolve(result as Result)));
      (this.child.stdio[3] as Writable).write(`${JSON.stringify({ id, method, params, sessionId: this.sessionId })}\0`);
    }).finally(() => clearTimeout(timer));
  }
}
