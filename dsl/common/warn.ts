type WarningHandler = (message: string) => void;

let handler: WarningHandler = (message) => console.warn(`Warning: ${message}`);

/** Tells the user of something that did not stop the work. */
export function warn(message: string): void {
  handler(message);
}

/** Sends warnings elsewhere until the returned function is called. */
export function setWarningHandler(next: WarningHandler): () => void {
  const previous = handler;
  handler = next;
  return () => {
    handler = previous;
  };
}

/** Runs synchronous work, such as a fit in each fold, passing on each distinct warning once. */
export function warningOnce<T>(work: () => T): T {
  const messages = new Set<string>();
  const restore = setWarningHandler((message) => messages.add(message));
  try {
    return work();
  } finally {
    restore();
    messages.forEach((message) => warn(message));
  }
}
