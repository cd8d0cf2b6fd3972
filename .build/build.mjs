// Builds dist/ by running each file of steps/, or only the steps named as arguments.
import fs from "node:fs";
import path from "node:path";
import { filesUnder, root, write } from "./files.mjs";

const named = process.argv.slice(2);
const steps = named.length ? named : filesUnder(".build/steps").map((file) => path.basename(file, ".mjs"));

if (!named.length) fs.rmSync(path.join(root, "dist"), { recursive: true, force: true });
for (const step of steps) await import(`./steps/${step}.mjs`);
if (!named.length) write("dist/.complete", "");
