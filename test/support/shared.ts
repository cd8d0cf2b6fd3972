import fs from "node:fs";
import path from "node:path";

const folder = path.resolve(__dirname, "../../../shared");
const present = fs.existsSync(folder);

if (!present && process.env.CI === "true") throw new Error(`CI needs the reference data in ${folder}.`);

/** Test options that skip a test when the reference data is absent. */
export const needsShared = { skip: present ? false : "../shared is absent" };

export const shared = (...parts) => path.join(folder, ...parts);

export const expected = (name) => JSON.parse(fs.readFileSync(shared("expected", `${name}.json`), "utf8"));
