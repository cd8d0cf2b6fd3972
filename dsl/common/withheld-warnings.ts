import { collectWarnings, passOn, type Warning, warningKind, warningText } from "./warn";

/** `report` is given each different warning, by its text. */
function withheld<T>(work: () => T, report: (warning: Warning, text: string) => void): T {
  const warnings = new Map<string, Warning>();
  try {
    return collectWarnings((warning) => warnings.set(warningText(warning), warning), work);
  } finally {
    warnings.forEach(report);
  }
}

export function withoutWarnings<T>(work: () => T): T {
  return collectWarnings(() => {}, work);
}

/** Runs one or more fits. Each of their warnings is given once, and added to `said`. */
export function warningOnce<T>(work: () => T, said = new Set<string>()): T {
  return withheld(work, (warning, text) => {
    said.add(text);
    passOn(warning);
  });
}

/**
 * Runs many fits, passing on one warning of each code: every fold would give it again, with other rows and counts.
 * What was `said` of all the rows is not repeated.
 */
export function summarisingWarnings<T>(work: () => T, said: ReadonlySet<string> = new Set()): T {
  const kinds = new Set<string>();
  return withheld(work, (warning, text) => {
    const kind = warningKind(warning);
    if (said.has(text) || kinds.has(kind)) return;
    kinds.add(kind);
    passOn(warning, "In at least one fold");
  });
}
