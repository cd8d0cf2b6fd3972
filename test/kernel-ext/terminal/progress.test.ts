import assert from "node:assert/strict";
import { test } from "node:test";
import { setWorkHost, Work } from "../../../dsl/common/work";
import { ProgressBars } from "../../../kernel-ext/terminal/progress-bars";
import { showProgressInTerminal } from "../../../kernel-ext/terminal/terminal-progress";

function watched() {
  const [shown, clock] = [[], { now: 0 }];
  const canvas = { draw: ({ task, status }) => shown.push(`${task} ${status}`), erase: () => shown.push("erased") };
  const bars = new ProgressBars(canvas, () => clock.now);
  const advance = (watcher, now, fraction) => ((clock.now = now), watcher.update({ fraction }));
  return { shown, bars, advance };
}

test("quick work shows nothing", () => {
  const { shown, bars, advance } = watched();
  const work = bars.watch("Mapping");
  advance(work, 400, 1);
  work.end();
  assert.deepEqual(shown, []);
});

test("the time left follows the pace so far, and redrawing is rationed", () => {
  const { shown, bars, advance } = watched();
  const work = bars.watch("Mapping");
  advance(work, 1000, 1 / 8192);
  advance(work, 25_000, 0.25);
  advance(work, 25_010, 0.3);
  advance(work, 30_000, 0.75);
  work.end();
  assert.deepEqual(shown, [
    "Mapping 0%, 2 h 16 min left",
    "Mapping 25%, 1 min 15 s left",
    "Mapping 75%, 10 s left",
    "erased",
  ]);
});

test("nested work shows one bar: the outermost that has advanced", () => {
  const { shown, bars, advance } = watched();
  const [folds, first] = [bars.watch("Folds"), bars.watch("Trees")];
  advance(first, 1000, 0.5);
  first.end();
  advance(folds, 2000, 0.5);
  const second = bars.watch("Trees");
  advance(second, 3000, 0.5);
  second.end();
  folds.end();
  assert.deepEqual(shown, ["Trees 50%, 1 s left", "Folds 50%, 2 s left", "Folds 50%, 3 s left", "erased"]);
});

test("a terminal gets a bar that fits its width and is erased; a pipe gets nothing", (t) => {
  process.env.TERM = "xterm";
  let now = 0;
  t.mock.method(performance, "now", () => (now += 1000));
  const writtenTo = (isTTY) => {
    const written = [];
    showProgressInTerminal({ isTTY, columns: 24, write: (text) => written.push(text) });
    const work = new Work("Mapping", 2);
    work.advance();
    work.end();
    setWorkHost(undefined);
    return written;
  };
  assert.deepEqual(writtenTo(true), ["\rMapping ████████████░░░\x1b[K\r", "\r\x1b[K\r"]);
  assert.deepEqual(writtenTo(false), []);
});
