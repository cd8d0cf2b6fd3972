import { execFileSync, spawn } from "node:child_process";
import dns from "node:dns/promises";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { scratchFolder } from "../support/checks";

async function freePorts(address, count) {
  const servers = Array.from({ length: count }, () => net.createServer().listen(0, address));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

function configuration(at, host, address, [controllerPort, nodePort]) {
  const user = os.userInfo().username;
  return `ClusterName=standin
SlurmctldHost=${host}(${address})
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${user}
SlurmdUser=${user}
AuthType=auth/munge
AuthInfo=socket=${at("munge.socket")}
StateSaveLocation=${at("state")}
SlurmdSpoolDir=${at("spool")}
SlurmctldPidFile=${at("slurmctld.pid")}
SlurmdPidFile=${at("slurmd.pid")}
PlugStackConfig=${at("plugstack.conf")}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
MessageTimeout=60
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=${host} NodeAddr=${address} CPUs=4 RealMemory=8000
PartitionName=main Nodes=ALL Default=YES State=UP
`;
}

/** Starts Slurm as one node that listens on the loopback address, with its key, settings and state in a scratch folder. */
export async function startCluster() {
  const host = os.hostname().split(".")[0];
  // Slurm can listen either everywhere or on the address of the machine's name.
  const { address } = await dns.lookup(os.hostname(), 4);
  if (!address.startsWith("127."))
    throw new Error(`Slurm would listen on ${address}. Give ${host} a loopback address in /etc/hosts.`);
  const folder = scratchFolder();
  // Munge insists that everyone can reach its socket.
  fs.chmodSync(folder, 0o755);
  const at = (name) => path.join(folder, name);
  for (const name of ["state", "spool"]) fs.mkdirSync(at(name));
  const ports = await freePorts(address, 2);
  fs.writeFileSync(at("slurm.conf"), configuration(at, host, address, ports));
  const outside = Object.entries(process.env).filter(([name]) => !/^(SLURM|SBATCH)_/.test(name));
  const env = { ...Object.fromEntries(outside), SLURM_CONF: at("slurm.conf") };
  const run = (program, ...words) => execFileSync(program, words, { env, encoding: "utf8", stdio: "pipe" }).trim();

  const daemons = [];
  function start(program, ...words) {
    const log = fs.openSync(at(`${program}.log`), "w");
    const child = spawn(program, words, { env, stdio: ["ignore", log, log] });
    daemons.push({ program, child, ended: once(child, "close").catch(() => {}) });
  }
  async function until(what, isDone) {
    for (const deadline = Date.now() + 300_000; ; await sleep(500)) {
      const dead = daemons.find(({ child }) => child.exitCode !== null || child.signalCode);
      if (!dead && isDone()) return;
      if (!dead && Date.now() < deadline) continue;
      const logs = daemons.map(({ program }) => fs.readFileSync(at(`${program}.log`), "utf8")).join("\n");
      throw new Error(`${dead ? `${dead.program} ended` : "Time ran out"} while waiting for ${what}.\n${logs}`);
    }
  }
  const untilIdle = () => until("the queue to empty", () => run("squeue", "--noheader") === "");
  async function stop() {
    for (const { child, ended } of daemons.reverse()) {
      child.kill();
      await ended;
    }
  }

  try {
    run("mungekey", "--create", `--keyfile=${at("munge.key")}`);
    const files = Object.entries({ socket: "socket", "key-file": "key", "pid-file": "pid", "seed-file": "seed" });
    start("munged", "--foreground", ...files.map(([option, extension]) => `--${option}=${at(`munge.${extension}`)}`));
    await until("munge", () => fs.existsSync(at("munge.socket")));
    start("slurmctld", "-D");
    start("slurmd", "-D", "-N", host);
    await until("the controller", () => /Running as primary/.test(fs.readFileSync(at("slurmctld.log"), "utf8")));
    await until("the node", () => run("sinfo", "--noheader", "--format=%T") === "idle");
  } catch (error) {
    await stop();
    throw error;
  }
  return { env, run, untilIdle, stop, ports };
}
