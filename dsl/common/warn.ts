type WarningHandler = (message: string) => void;

export const printWarning: WarningHandler = (message) => console.warn(`Warning: ${message}`);

let handler = printWarning;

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
