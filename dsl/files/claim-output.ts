// A run that writes a file keeps a lock beside it, and touches the lock to show that it is alive. Another machine's
// processes cannot be seen, and a process number may be used again, so only the touches prove that.
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { FileError } from "../common/errors";
import { warn } from "../common/warn";
import { fileError } from "./file-error";
import { followLink } from "./follow-link";
import { isAbandoned, ownerTag } from "./owner";

const [POLL_MS, TOUCH_MS, SILENCE_MS] = [20, 250, 5000];
/** How long a short write waits for its turn. */
const PATIENCE_MS = 10_000;

/** The locks of this process, by tag, and how to give each up. */
const held = new Map<string, () => void>();

/** For when `finally` blocks are skipped, as by an exit or a stop by force. */
export function dropClaims(): void {
  for (const drop of held.values()) drop();
}

function anotherRunError(file: string): FileError {
  return new FileError(
    `Cannot write "${file}": another run is writing it too. Let that one finish, or give this one another output.`,
  );
}

/** Windows refuses to open a file that was removed, until the last process that was reading it has let go. */
const isGoing = (code: string | undefined): boolean => code === "EPERM" && process.platform === "win32";

function readLock(lock: string): { tag: string; touched: number } | undefined {
  try {
    // Opening it first makes a network disk look afresh.
    return { tag: fs.readFileSync(lock, "utf8"), touched: fs.statSync(lock).mtimeMs };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || isGoing(code)) return undefined;
    throw error;
  }
}

function tryLocking(lock: string, tag: string): boolean {
  try {
    fs.writeFileSync(lock, tag, { flag: "wx" });
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === "EEXIST" || isGoing(code)) return false;
    // A full disk leaves an empty lock.
    if (syscall !== "open") fs.rmSync(lock, { force: true });
    throw error;
  }
}

/** Whether a live run has a lock, or has just let it go. One that a dead run left is removed. */
async function isInUse(lock: string): Promise<boolean> {
  const first = readLock(lock);
  if (!first || held.has(first.tag)) return true;
  for (let waited = 0; waited < SILENCE_MS && !isAbandoned(first.tag); waited += POLL_MS) {
    await sleep(POLL_MS);
    const now = readLock(lock);
    if (now?.tag !== first.tag || now.touched !== first.touched) return true;
  }
  fs.rmSync(lock, { force: true });
  return false;
}

/** Gives whether it had to wait for another run. */
async function takeLock(file: string, lock: string, tag: string, waits: boolean): Promise<boolean> {
  const started = performance.now();
  let met = false;
  while (!tryLocking(lock, tag)) {
    if (!(await isInUse(lock))) continue;
    if (!waits || performance.now() - started > PATIENCE_MS) throw anotherRunError(file);
    met = true;
    await sleep(POLL_MS);
  }
  return met;
}

/**
 * Runs `body` as the only writer of a file that `checkOutput` has passed. If another run is writing it, this is
 * an error or, with `waits`, takes its turn and warns, unless it `keepsRest` of the other's work.
 * `confirm` throws if this run stalled and another took over.
 */
export async function asOnlyWriter<T>(
  file: string,
  body: (confirm: () => void) => Promise<T>,
  { waits = false, keepsRest = false } = {},
): Promise<T> {
  const [lock, tag] = [`${followLink(file)}.partial-lock`, ownerTag()];
  let lost = false;
  const isOurs = (): boolean => {
    const owner = readLock(lock)?.tag;
    lost ||= held.has(tag) && owner !== tag;
    return owner === tag;
  };
  const ifOurs = (action: () => void): void => {
    try {
      if (isOurs()) action();
    } catch {
      // A lock that is left, or not touched, only makes another run wait.
    }
  };
  const drop = (): void => {
    clearInterval(timer);
    ifOurs(() => fs.rmSync(lock));
    held.delete(tag);
  };
  const confirm = (): void => {
    ifOurs(() => {});
    if (lost) throw anotherRunError(file);
  };
  if (!process.listeners("exit").includes(dropClaims)) process.once("exit", dropClaims);
  const met = await takeLock(file, lock, tag, waits).catch((error) => Promise.reject(fileError(error, file, "write")));
  const timer = setInterval(() => ifOurs(() => fs.utimesSync(lock, new Date(), new Date())), TOUCH_MS).unref();
  held.set(tag, drop);
  try {
    const result = await body(confirm);
    if (met && !keepsRest) warn(`Another run was writing "${file}" at the same time, and this one replaced its file.`);
    return result;
  } catch (error) {
    // Whatever failed, that is why.
    if (error instanceof FileError) confirm();
    throw error;
  } finally {
    drop();
  }
}
