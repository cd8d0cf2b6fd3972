import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { sameBytes } from "../dsl/raster/support";
import { mapJob, standin } from "../kernel-ext/cli/map-support";
import { startCluster } from "./local-cluster";

test("a real job array and its merge equal one run", async (t) => {
  const { at, words } = await mapJob();
  const cluster = await startCluster();
  t.after(cluster.stop);
  const sockets = fs.readFileSync("/proc/net/tcp", "utf8");
  for (const port of cluster.ports) {
    const listener = new RegExp(`(\\w{8}):${port.toString(16).toUpperCase().padStart(4, "0")} 0{8}:0000 0A`);
    assert.match(listener.exec(sockets)[1], /7F$/, "Slurm listens on the loopback address alone");
  }
  const options = ["--out", "out.tif", "--shards", "3", "--cpus", "2", "--time", "10", "--submit"];
  const { status, stderr } = standin(["slurm", ...words, ...options], { cwd: at(), env: cluster.env });
  assert.equal(status, 0, stderr);
  await cluster.untilIdle();

  const jobs = cluster.run("squeue", "--noheader", "--states=all", "--array", "--format=%j %T %c").split("\n");
  assert.deepEqual(jobs.sort(), [...Array(3).fill("standin-map COMPLETED 2"), "standin-merge COMPLETED 2"]);
  for (const shard of [1, 2, 3])
    assert.match(
      fs.readFileSync(at(`out.tif.slurm/map-${shard}.log`), "utf8"),
      new RegExp(`Shard ${shard}/3 .* is done`),
    );
  assert.ok(sameBytes(at("out.tif"), at("single.tif")));
  assert.ok(!fs.existsSync(at("out.tif.parts")));
});
