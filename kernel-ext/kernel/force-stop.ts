import { Slot } from "./bridge";

const CHECK_MS = 100;
const PATIENCE_MS = 600;
/** The library's own work stops itself and removes its partial output, so it gets longer. */
const PATIENCE_WITH_WORK_MS = 4000;

function terminateMainThreadCall(): void {
  const { Session } = require("node:inspector") as typeof import("node:inspector");
  const session = new Session();
  session.connectToMainThread();
  session.post("Runtime.terminateExecution", () => session.disconnect());
}

/** The last resort of an interrupt, for code that checks nothing and never yields, such as a loop in another package. */
export function stopByForceIfStuck(slots: Int32Array): void {
  let [waited, waitedWithoutWork] = [0, 0];
  const timer = setInterval(() => {
    if (!Atomics.load(slots, Slot.Unanswered)) return clearInterval(timer);
    if (!Atomics.load(slots, Slot.InUserCode)) return;
    waited += CHECK_MS;
    if (!Atomics.load(slots, Slot.Working)) waitedWithoutWork += CHECK_MS;
    if (waitedWithoutWork < PATIENCE_MS && waited < PATIENCE_WITH_WORK_MS) return;
    clearInterval(timer);
    terminateMainThreadCall();
  }, CHECK_MS);
}
