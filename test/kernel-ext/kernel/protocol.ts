// The kernel against Jupyter's messaging specification.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Dealer, Request } from "zeromq";
import { address } from "../../../kernel-ext/kernel/wire";
import { blockFor, until } from "../notebooks";
import { isProgressBar, liveKernel } from "./live-kernel";

const { client, run, show } = liveKernel();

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

test("only a request that stores history is counted, and a silent one never does", async () => {
  const { execution_count: count } = (await run("1")).reply;
  for (const flags of [{ silent: true }, { silent: true, store_history: true }]) {
    const { messages, reply } = await run("console.log('quiet'); display(1); 2", flags);
    assert.deepEqual([messages, reply.execution_count], [[], count]);
  }
  const failed = await run("throw 1", { silent: true });
  assert.deepEqual([failed.messages, failed.reply.status, failed.reply.execution_count], [[], "error", count]);
  const unstored = await run("console.log('heard'); 2", { store_history: false });
  assert.deepEqual([unstored.text, unstored.reply.execution_count], ["heard\n2", count]);
  assert.equal((await run("1")).reply.execution_count, count + 1);
});

/** Code that prints a word, from a timer of its own, once a variable holds it. */
const printAt = (word) =>
  `{ const timer = setInterval(() => cue === "${word}" && (clearInterval(timer), console.log(cue), cue = ""), 1) }`;
const give = (word) => `cue = "${word}"; while (cue) await new Promise((resolve) => setTimeout(resolve, 1));`;

test("a cell keeps its late prints during and after requests that are not counted, which keep theirs", async () => {
  for (const flags of [{ silent: true }, { store_history: false }]) {
    const cell = await run(`let cue = ""; ${printAt("during")} ${printAt("after")}`);
    const aside = await run(`${give("during")} ${printAt("own")}`, flags);
    await run(`${give("own")} setTimeout(() => (cue = "after"), 20)`, { silent: true });
    const printed = ({ messages }) => messages.map(({ text }) => text).join("");
    await until(() => printed(cell).includes("after"), "the last print");
    assert.deepEqual([printed(cell), printed(aside)], ["during\nafter\n", flags.silent ? "" : "own\n"]);
  }
});

test("what a silent request calls is silent too", async () => {
  const cell = await run("async function chatter() { await new Promise(setImmediate); console.log('chat') }");
  await run("await chatter(); await Promise.all([chatter()]); chatter()", { silent: true });
  await run("1");
  assert.deepEqual(cell.messages, []);
});

test("user expressions are evaluated after the code, each by itself, and broadcast nothing", async () => {
  const user_expressions = {
    sum: "stems + 1;",
    unknown: "absent",
    thrown: "JSON.parse('{')",
    object: "{ stems } // a comment",
    table: "new DataFrame({ stems: [stems] })",
    awaited: "Promise.resolve('a')",
    printing: "console.log('quiet')",
  };
  const { reply, messages } = await run("const stems = 4", { user_expressions });
  const { sum, unknown, thrown, table, ...rest } = reply.user_expressions;
  assert.deepEqual([reply.status, messages], ["ok", []]);
  assert.deepEqual(sum, { status: "ok", data: { "text/plain": "5" }, metadata: {} });
  assert.deepEqual(
    [unknown.status, unknown.evalue],
    ["error", "Cannot find name 'absent'. ls() lists your variables."],
  );
  assert.deepEqual([thrown.status, thrown.ename, Array.isArray(thrown.traceback)], ["error", "SyntaxError", true]);
  assert.match(table.data["text/html"], /<table/);
  assert.deepEqual(
    Object.values(rest).map(({ data }) => data["text/plain"]),
    ["{ stems: 4 }", "'a'", "undefined"],
  );
  const asked = (await run("", { silent: true, user_expressions: { stems: "stems" } })).reply;
  assert.deepEqual(
    [asked.user_expressions.stems.data, asked.execution_count],
    [{ "text/plain": "4" }, reply.execution_count],
  );
});

test("an interrupt ends an expression or an uncounted request, and later cells are heard", async () => {
  const interruptAt = ({ type }) => type === "execute_result";
  const { reply } = await run("1", { interruptAt, user_expressions: { endless: `eval("for (;;);")` } });
  assert.equal(reply.user_expressions.endless.ename, "AbortError");
  const forced = { store_history: false, interruptAt: ({ type }) => type === "stream" };
  assert.equal((await run(`console.log("started"); eval("for (;;);")`, forced)).reply.ename, "AbortError");
  assert.equal(await show("console.log('now'); await 1; console.log('then')"), "now\nthen\n");
});

test("a cell sent right after an error runs; those already waiting are skipped if asked, and told the count", async () => {
  await run("throw 1");
  const { reply, text } = await run("'next'");
  assert.equal(text, "'next'");
  const replies = async (flags) => {
    const cells = ["await new Promise((resolve) => setTimeout(resolve, 500)); throw 1", "1"];
    const results = await Promise.all(cells.map((code) => run(code, flags)));
    return results.map((each) => `${each.reply.status} ${each.reply.execution_count - reply.execution_count}`);
  };
  assert.deepEqual(await replies({ stop_on_error: true }), ["error 1", "aborted 1"]);
  assert.deepEqual(await replies({ stop_on_error: false }), ["error 2", "ok 3"]);
});

test("the history holds the counted cells", async () => {
  const { execution_count: first } = (await run("['fir']")).reply;
  await run("['ash']", { store_history: false });
  for (const code of ["['oak']", "['fir']"]) await run(code);
  const find = async (query) => (await client.request("history_request", { raw: true, ...query })).history;
  const [fir, oak, again] = ["['fir']", "['oak']", "['fir']"].map((code, later) => [1, first + later, code]);
  assert.deepEqual(await find({ hist_access_type: "tail", n: 3 }), [fir, oak, again]);
  assert.deepEqual(await find({ hist_access_type: "tail", n: 1, output: true }), [[1, first + 2, ["['fir']", null]]]);
  assert.deepEqual(await find({ hist_access_type: "range", session: 0, start: first, stop: first + 2 }), [fir, oak]);
  assert.deepEqual(await find({ hist_access_type: "range", session: -1, start: 0 }), []);
  assert.deepEqual(await find({ hist_access_type: "search", pattern: "[?f*" }), [fir, again]);
  assert.deepEqual(await find({ hist_access_type: "search", pattern: "['???']", unique: true }), [oak, again]);
});

test("a comm that is opened is closed at once", async () => {
  const { header, content } = await new Promise((resolve) => {
    // It has no reply, so the request ends only with the kernel.
    client.request("comm_open", { comm_id: "a1", target_name: "jupyter.widget", data: {} }, resolve).catch(() => {});
  });
  assert.deepEqual([header.msg_type, content], ["comm_close", { comm_id: "a1", data: {} }]);
});

test("a console learns whether code is complete, wants more lines, or is past mending", async () => {
  const judge = (code) => client.request("is_complete_request", { code });
  const cases = {
    complete: ["", "1 + 1", "`a${1}`", "<number>k", "await f() // (", "/[(`]/", "'`'", "/* { */", "if (k) {\n\n\n}"],
    incomplete: [
      ...["`a", "`a${", "`a${1}", "`a${`b`", "f(`a\n\n", "/* a", "1 /* a\n\n", "'a\\", "f(1, // b", "[1,", "({ a:"],
      ...["1 +", "model.", "const k =", "k ? 1", "() =>", "if (k)", "try {}", "class A", "let k: Map<string,", "f(\n"],
    ],
    invalid: ["'a", 'f("a', "/a", "1 )", "f(1 2", "const = `a", "f(\n\n"],
  };
  for (const [status, codes] of Object.entries(cases))
    for (const code of codes) assert.equal((await judge(code)).status, status, code);
  assert.deepEqual(await judge("1"), { status: "complete" });
  for (const [code, indent] of Object.entries({
    "if (k) {": "  ",
    "f({\n  a: [": "    ",
    "[\n  1,": "  ",
    "  `a {": "",
  }))
    assert.deepEqual(await judge(code), { status: "incomplete", indent });
});

const barWork = `await createRaster({ transform: [0, 1, 0, 0, 0, -1], width: 1, height: 1, bands: { x: [1] } })
  .calc((x) => (${blockFor(600)}, x)).write("slow.tif");`;

test("a finished bar is cleared away, and the cell's few other outputs come back", async () => {
  const { messages } = await run(`console.log("before"); ${barWork} "result"`);
  assert.ok(messages.some(isProgressBar));
  const left = messages.slice(messages.findIndex(({ type }) => type === "clear_output") + 1);
  assert.deepEqual(
    left.map(({ text, data }) => text ?? data["text/plain"]),
    ["before\n", "'result'"],
  );
});

for (const [much, code, length] of [
  ["text", `console.log("x".repeat(199_999))`, 200_000],
  ["messages", "for (let i = 0; i < 300; i++) display(1)", 300],
])
  test(`a bar is emptied in place, where clearing it would send much again (${much})`, async () => {
    const { messages } = await run(`${code}; ${barWork} undefined`);
    assert.deepEqual(messages.findLast(isProgressBar).data, { "text/plain": "" });
    const others = messages.filter((message) => !isProgressBar(message));
    assert.ok(others.every(({ type }) => type !== "clear_output"));
    assert.equal(others.map(({ text, data }) => text ?? data["text/plain"]).join("").length, length);
  });
