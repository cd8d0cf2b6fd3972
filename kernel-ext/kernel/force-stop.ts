import { Slot, TIDY_UP_MS } from "./bridge";

const CHECK_MS = 100;
const PATIENCE_MS = 600;

function terminateMainThreadCall(done: () => void): void {
  const { Session } = require("node:inspector") as typeof import("node:inspector");
  const session = new Session();
  session.connectToMainThread();
  session.post("Runtime.terminateExecution", () => {
    session.disconnect();
    done();
  });
}

/**
 * Keeps telling the cell's thread of an interrupt, until the returned timer is cleared. If that thread stops answering,
 * it is in code that checks nothing and never yields, such as a loop in another package, which is then ended by force.
 */
export function pressInterrupt(slots: Int32Array, tell: () => void): NodeJS.Timeout {
  let [waited, waitedWithoutWork, terminating] = [0, 0, false];
  function press(): void {
    const answered = !Atomics.exchange(slots, Slot.Unanswered, 1);
    if (answered) tell();
    if (answered || terminating || !Atomics.load(slots, Slot.InUserCode)) return void (waited = waitedWithoutWork = 0);
    waited += CHECK_MS;
    if (!Atomics.load(slots, Slot.Working)) waitedWithoutWork += CHECK_MS;
    if (waitedWithoutWork < PATIENCE_MS && waited < TIDY_UP_MS) return;
    terminating = true;
    terminateMainThreadCall(() => (terminating = false));
  }
  press();
  return setInterval(press, CHECK_MS);
}
