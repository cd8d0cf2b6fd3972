import { setWarningHandler, warn } from "./warn";

function withheld<T>(work: () => T, report: (messages: Set<string>) => void): T {
  const messages = new Set<string>();
  const restore = setWarningHandler((message) => messages.add(message));
  try {
    return work();
  } finally {
    restore();
    report(messages);
  }
}

export function withoutWarnings<T>(work: () => T): T {
  return withheld(work, () => {});
}

/** Runs one or more fits. Each of their warnings is given once, and added to `said`. */
export function warningOnce<T>(work: () => T, said = new Set<string>()): T {
  return withheld(work, (messages) =>
    messages.forEach((message) => {
      said.add(message);
      warn(message);
    }),
  );
}

/**
 * Runs many fits, passing on one warning of each kind: every fold would give it again, with other rows and counts.
 * What was `said` of all the rows is not repeated.
 */
export function summarisingWarnings<T>(work: () => T, said: ReadonlySet<string> = new Set()): T {
  return withheld(work, (messages) => {
    const kinds = new Set<string>();
    for (const message of messages) {
      const kind = message.split(":")[0].replace(/\(.*\)|[\d,]+|s\b/g, "");
      if (said.has(message) || kinds.has(kind)) continue;
      kinds.add(kind);
      warn(`In at least one fold: ${message}`);
    }
  });
}
