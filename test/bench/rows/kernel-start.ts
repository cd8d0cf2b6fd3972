// What a person at a notebook waits for, beside IPython: a new kernel's first table, and then a small cell.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { Dealer } from "zeromq";
import { kernelCommand } from "../../../kernel-ext/kernel/installation";
import { address, type Connection, Wire } from "../../../kernel-ext/kernel/wire";
import { type Bench, costing, type Line, python, race, reference, type Timing } from "../bench";

const patienceMs = 300_000;
const predictors = ["ELEVMEAN", "XSLASP", "B3MEAN", "B4MEAN", "B5MEAN", "HTMEAN", "CCMEAN"];
/** How many cells count as the first ones, and as the last. */
const span = 20;

interface Notebook {
  command(connectionFile: string): string[];
  first(table: string): string;
  /** Each differs from the last, and leaves one more variable. */
  small(i: number): string;
}

const standin: Notebook = {
  command: kernelCommand,
  first: (table) => `const df = await readTable(${JSON.stringify(table)});\ndf.head()`,
  small: (i) => `const model${i} = knn("Total_BA ~ ${predictors.join(" + ")}", { k: ${1 + (i % 5)} }).fit(df);
model${i}.predictIndependent().head()`,
};

const ipython: Notebook = {
  command: (file) => [python, "-m", "ipykernel_launcher", "-f", file, "--HistoryManager.enabled=False"],
  first: (table) => `import pandas as pd
from sklearn.neighbors import KNeighborsRegressor
from sklearn.preprocessing import scale
df = pd.read_csv(${JSON.stringify(table)})
df.head()`,
  small: (
    i,
  ) => `model${i} = KNeighborsRegressor(${1 + (i % 5)}).fit(scale(df[${JSON.stringify(predictors)}]), df.Total_BA)
pd.DataFrame({"Total_BA": df.Total_BA.values[model${i}.kneighbors()[1]].mean(axis=1)}).head()`,
};

const median = (values: number[]) => [...values].sort((a, b) => a - b)[values.length >> 1];

export async function* kernelStart(bench: Bench): AsyncIterable<Line> {
  const [peer, count] = ["IPython with pandas and scikit-learn", bench.quick ? 2 * span : 200];
  const sides = (cells: number) => [standin, ipython].map((notebook) => () => timeNotebook(bench, notebook, cells));
  // Untimed, so that both find their bytecode cached.
  for (const side of sides(0)) await side();
  const [ourStart, theirStart] = await race(bench, ...sides(0));
  yield { work: "From a kernel's launch to its first table", peer, ...costing(ourStart, theirStart, 1) };

  const [ours, theirs] = await race(bench, ...sides(count));
  yield { work: "A small cell: fit 165 plots and show their predictions", peer, ...costing(ours, theirs, 3) };
  const [first, last] = [ours.cells.slice(0, span), ours.cells.slice(-span)]
    .map(median)
    .map((seconds) => ({ seconds, runs: [seconds] }));
  yield { work: `The last ${span} of ${count} small cells`, peer: `The first ${span}`, ...costing(last, first, 1.5) };
}

/** The median time of `count` small cells or, with none, the time from the launch to the first table. */
async function timeNotebook({ folder }: Bench, notebook: Notebook, count: number): Promise<Timing> {
  const table = reference("data", "moscow", "plots.csv");
  const [shell_port, control_port, iopub_port, stdin_port, hb_port] = await freePorts(5);
  const connection: Connection = {
    ...{ transport: "tcp", ip: "127.0.0.1", key: randomUUID(), signature_scheme: "hmac-sha256" },
    ...{ shell_port, control_port, iopub_port, stdin_port, hb_port },
  };
  const file = path.join(folder, "connection.json");
  fs.writeFileSync(file, JSON.stringify(connection));
  const wire = new Wire(connection);
  // The first request waits in the socket until the kernel listens.
  const shell = new Dealer({ linger: 0, reconnectInterval: 5 });
  shell.connect(address(connection, "shell"));
  const replies = wire.receive(shell);

  const [program, ...words] = notebook.command(file);
  const launch = performance.now();
  const kernel = spawn(program, words, { cwd: folder, stdio: ["ignore", "ignore", "pipe"] });
  let complaints = "";
  kernel.stderr.on("data", (text) => (complaints += text));
  const ended = once(kernel, "exit").then(() => shell.close());
  // Not the socket's own timeout, which counts from the event loop's last turn: minutes ago, after the other rows.
  const timer = setTimeout(() => kernel.kill("SIGKILL"), patienceMs);

  async function run(code: string, start = performance.now()): Promise<number> {
    wire.send(shell, "execute_request", { code, silent: false, store_history: true });
    // There is none if the kernel dies first.
    const { value: reply } = await replies.next();
    if (reply?.content.status !== "ok")
      throw new Error(`A cell failed in ${words.join(" ")}: ${reply?.content.evalue ?? "no reply"}\n${complaints}`);
    return (performance.now() - start) / 1000;
  }

  try {
    const [seconds, cells] = [await run(notebook.first(table), launch), [] as number[]];
    for (let i = 0; i < count; i++) cells.push(await run(notebook.small(i)));
    return { seconds: count ? median(cells) : seconds, cells };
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
