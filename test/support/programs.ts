import { spawnSync } from "node:child_process";

/** Test options that skip a test when a program is not installed. CI installs them all, so there it fails instead. */
export function needsProgram(...names) {
  const missing = names.filter((name) => spawnSync(name, ["--version"], { stdio: "ignore" }).error);
  if (missing.length && process.env.CI === "true") throw new Error(`CI needs ${missing.join(", ")}.`);
  return { skip: missing.length ? `${missing.join(", ")} is not installed` : false };
}

/** Joins the options of needsShared and needsProgram. */
export const needsAll = (...needs) => ({ skip: needs.find((need) => need.skip)?.skip ?? false });
