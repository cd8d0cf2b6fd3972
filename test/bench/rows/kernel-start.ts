// From starting a kernel's process to the answer of its first cell, which makes a DataFrame and shows its sum.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { Dealer } from "zeromq";
import { kernelCommand, packageRoot } from "../../../kernel-ext/kernel/installation";
import { address, type Connection, Wire } from "../../../kernel-ext/kernel/wire";
import { type Bench, figure, type Line, race, timeOf, type Timing } from "../bench";

const cell = `new DataFrame({ height: [12, 30] }).column("height").sum()`;
const patienceMs = 120_000;

export async function* kernelStart(bench: Bench): AsyncIterable<Line> {
  const file = path.join(bench.folder, "connection.json");
  const tslab = [process.execPath, require.resolve("tslab/bin/tslab"), "kernel", "--config-path", file];
  const [ours, theirs] = await race(
    bench,
    () => firstResult(kernelCommand(file), file, cell),
    () => firstResult(tslab, file, `import { DataFrame } from "danfojs-node";\n${cell}`),
  );
  const ratio = ours.seconds / theirs.seconds;
  yield {
    work: "Kernel's start and first result",
    ours: timeOf(ours),
    peer: "tslab importing danfojs-node",
    theirs: timeOf(theirs),
    result: `${figure(ratio)} times the time`,
    target: { text: "1.5 times at most", met: ratio <= 1.5 },
  };
}

async function firstResult([program, ...words]: string[], file: string, code: string): Promise<Timing> {
  const [shell_port, control_port, iopub_port, stdin_port, hb_port] = await freePorts(5);
  const connection: Connection = {
    ...{ transport: "tcp", ip: "127.0.0.1", key: randomUUID(), signature_scheme: "hmac-sha256" },
    ...{ shell_port, control_port, iopub_port, stdin_port, hb_port },
  };
  fs.writeFileSync(file, JSON.stringify(connection));
  const wire = new Wire(connection);
  // The request waits in the socket until the kernel listens.
  const shell = new Dealer({ linger: 0, reconnectInterval: 5 });
  shell.connect(address(connection, "shell"));
  wire.send(shell, "execute_request", { code, silent: false, store_history: true });

  const start = performance.now();
  const kernel = spawn(program, words, { cwd: packageRoot, stdio: ["ignore", "ignore", "pipe"] });
  let complaints = "";
  kernel.stderr.on("data", (text) => (complaints += text));
  const ended = once(kernel, "exit").then(() => shell.close());
  // Not the socket's own timeout, which counts from the event loop's last turn: minutes ago, after the other rows.
  const timer = setTimeout(() => kernel.kill("SIGKILL"), patienceMs);
  try {
    // There is none if the kernel dies first.
    const { value: reply } = await wire.receive(shell).next();
    if (reply?.content.status !== "ok")
      throw new Error(
        `The first cell failed in ${words.join(" ")}: ${reply?.content.evalue ?? "no reply"}\n${complaints}`,
      );
    return { seconds: (performance.now() - start) / 1000 };
  } finally {
    clearTimeout(timer);
    kernel.kill("SIGKILL");
    await ended;
  }
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => net.createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as net.AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}
