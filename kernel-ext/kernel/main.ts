// The kernel's process. Cells run on this thread, and may block it, so another thread holds the sockets.
import fs from "node:fs";
import { Worker } from "node:worker_threads";
import { Slot, type SocketThreadData, type ToCells, type ToSockets } from "./bridge";
import { useCodeCache } from "./code-cache";

const CLOSE_PATIENCE_MS = 5000;

// Windows unloads an addon with the last thread that loaded it, and ZeroMQ's own threads then crash the process.
if (process.platform === "win32") require("zeromq");

const slots = new Int32Array(new SharedArrayBuffer(Slot.Count * Int32Array.BYTES_PER_ELEMENT));
const workerData: SocketThreadData = { connectionFile: process.argv[2], slots };
const sockets = new Worker(require.resolve("./socket-thread"), { workerData, execArgv: [] });
const post = (message: ToSockets): void => sockets.postMessage(message);

sockets.on("error", (error) => {
  fs.writeSync(2, `The standin kernel stopped: ${error.message}\n`);
  process.exit(1);
});

// ZeroMQ aborts the process if its thread is torn down with sockets open, as after `process.exit` in a cell.
process.on("exit", () => {
  post({ kind: "close" });
  Atomics.wait(slots, Slot.Closed, 0, CLOSE_PATIENCE_MS);
});

// Loaded only now, so that the sockets open while the compiler starts.
const saveCode = useCodeCache();
const { Session } = require("./session") as typeof import("./session");
const session = new Session(slots, post);
saveCode(() => session.rehearse());

sockets.on("message", (message: ToCells) => {
  if (message.kind === "request") void session.answer(message).then((content) => post({ kind: "reply", content }));
  else session.interrupt();
});
sockets.on("exit", () => process.exit());
process.on("SIGINT", () => post({ kind: "interrupt" }));
process.on("uncaughtException", (error) => session.reportStray(error));
process.on("unhandledRejection", (error) => session.reportStray(error));
