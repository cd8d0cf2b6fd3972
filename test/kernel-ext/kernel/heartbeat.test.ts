import assert from "node:assert/strict";
import { test } from "node:test";
import { Dealer, Request } from "zeromq";
import { address } from "../../../kernel-ext/kernel/wire";
import { liveKernel } from "./live-kernel";

const { client, show } = liveKernel();

test("heartbeats are echoed, and a message that lacks a request's envelope does no harm", async () => {
  await show("const kept = 7");
  for (const Socket of [Dealer, Request]) {
    const socket = new Socket({ linger: 0, receiveTimeout: 60_000 });
    try {
      socket.connect(address(client.connection, "hb"));
      await socket.send("ping");
      assert.equal(String(await socket.receive()), "ping");
    } finally {
      socket.close();
    }
  }
  assert.equal(await show("kept"), "7");
});
