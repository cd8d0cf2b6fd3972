import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Every file under a folder of the project, as a path from the project's root with forward slashes. */
export function filesUnder(folder) {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const file = `${folder}/${entry.name}`;
    return entry.isDirectory() ? filesUnder(file) : [file];
  });
}

export function read(file) {
  return fs.readFileSync(path.resolve(root, file), "utf8");
}

/** Writes by renaming, so that a running kernel never loads half a file. */
export function write(file, contents) {
  const target = path.resolve(root, file);
  fs.mkdirSync(path.dirname(target), { recursive: true });
  const partial = `${target}.${process.pid}`;
  fs.writeFileSync(partial, contents, { mode: String(contents.slice(0, 2)) === "#!" ? 0o755 : 0o644 });
  fs.renameSync(partial, target);
}

/** The TypeScript that Node runs: all but the AssemblyScript and the code for browsers. */
export function sourceFiles() {
  return [...filesUnder("dsl"), ...filesUnder("kernel-ext")].filter(
    (file) => file.endsWith(".ts") && !/\/(assembly|browser)\//.test(file),
  );
}
