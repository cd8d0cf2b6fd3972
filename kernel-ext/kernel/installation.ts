import path from "node:path";

const manifest = require.resolve("standin/package.json");

export const packageRoot = path.dirname(manifest);

export const packageVersion = (require(manifest) as { version: string }).version;

/** The study and the lessons. */
export const packagedNotebooks = path.join(packageRoot, "notebooks");

export const kernelSpec = { name: "standin", display_name: "standin (TypeScript)", language: "typescript" };

/** The program and arguments that start the kernel, by full paths so that any working folder will do. */
export function kernelCommand(connectionFile: string): string[] {
  const main = path.join(packageRoot, "dist", "kernel-ext", "kernel", "main.js");
  // Stopping a cell by force may leave Node's record of the current callback behind, which is otherwise fatal.
  return [process.execPath, "--no-force-async-hooks-checks", main, connectionFile];
}
