import { CallScope } from "./call-scope";
import { type Message, worded, wording } from "./message";
import { fitToShow } from "./wording";

/** A warning that has been worded. */
export interface Warning extends Partial<Pick<Message, "code" | "about" | "remedy" | "severity">> {
  text: string;
  /** The part of the work that it concerns, such as "In 2019". */
  where?: string;
}

type Collector = (warning: Warning) => void;
type WarningHandler = (text: string, warning: Warning) => void;

const printWarning: WarningHandler = (text) => console.warn(`Warning: ${text}`);
const collectors = new CallScope<Collector>();
let handler = printWarning;

export const warningText = ({ where, text }: Warning): string => (where ? `${where}: ${text}` : text);

/** What a warning has in common with its repeats on other rows. */
export const warningKind = ({ code, about = "", text }: Warning): string => (code ? `${code} ${about}` : text);

const toUser: Collector = (warning) => handler(warningText(warning), warning);

/** Tells the user of something that did not stop the work. */
export function warn(message: string | Message): void {
  const { code, about, remedy, severity }: Partial<Message> = typeof message === "string" ? {} : message;
  passOn({ code, about, remedy, severity, text: fitToShow(worded(message)) });
}

/** Gives a warning that was collected, perhaps with the part of the work that it came from. */
export function passOn(warning: Warning, where?: string): void {
  const collect = collectors.current ?? toUser;
  collect(where ? { ...warning, where: warning.where ? `${where}: ${warning.where}` : where } : warning);
}

/** Runs synchronous work, whose warnings go to `collect` and no further. */
export function collectWarnings<T>(collect: Collector, work: () => T): T {
  return collectors.run(collect, work);
}

/** Runs any work. Its warnings, and no other call's, go through `filter`, which gives the warning to pass on, if any. */
export function filterWarnings<T>(
  filter: (warning: Warning) => Warning | undefined,
  work: () => Promise<T>,
): Promise<T> {
  const outer = collectors.current ?? toUser;
  return collectors.runAsync((warning) => {
    const passed = filter(warning);
    if (passed) outer(passed);
  }, work);
}

/** Sends the warnings that reach the user elsewhere, until the returned function is called. */
export function setWarningHandler(next: WarningHandler): () => void {
  const previous = handler;
  handler = next;
  return () => {
    handler = previous;
  };
}

/** Does what the `finally` blocks would have done, after work was stopped by force. */
export function resetWarnings(): void {
  collectors.reset();
  wording.reset();
}
