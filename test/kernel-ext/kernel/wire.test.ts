import assert from "node:assert/strict";
import { test } from "node:test";
import { Wire } from "../../../kernel-ext/kernel/wire";

async function framesOf(key, content) {
  const [wire, sent] = [new Wire({ key }), []];
  wire.send({ send: async (frames) => void sent.push(frames) }, "execute_request", content);
  await wire.flush();
  return sent[0];
}

async function contentsOf(key, messages) {
  const contents = [];
  for await (const { content } of new Wire({ key }).receive(messages)) contents.push(content);
  return contents;
}

test("only whole messages signed with the connection's key get through", async () => {
  const good = await framesOf("key", { code: "🌲" });
  const altered = [...good.slice(0, -1), Buffer.from('{"code":"other"}')];
  const bad = [await framesOf("other key", {}), await framesOf("", {}), altered, good.slice(1), good.slice(0, 4), []];
  assert.deepEqual(await contentsOf("key", [...bad, good]), [{ code: "🌲" }]);
});

test("an empty key turns signing off", async () => {
  assert.deepEqual(await contentsOf("", [await framesOf("", { n: 1 })]), [{ n: 1 }]);
});
