import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../dsl/common/errors";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "microsoft-edge"];
const MAC_APPS = ["Chromium", "Google Chrome", "Microsoft Edge"];
const WINDOWS_PROGRAMS = [
  "Chromium\\Application\\chrome.exe",
  "Google\\Chrome\\Application\\chrome.exe",
  "Microsoft\\Edge\\Application\\msedge.exe",
];

/** Where Chromium, Chrome or Edge may be, the likeliest first. */
export function browserPlaces(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  const { join, delimiter } = platform === "win32" ? path.win32 : path.posix;
  const within = (folders: (string | undefined)[], files: string[]): string[] =>
    files.flatMap((file) => folders.flatMap((folder) => (folder ? [join(folder, file)] : [])));
  const commands = COMMANDS.map((command) => (platform === "win32" ? `${command}.exe` : command));
  const places = within((env.PATH ?? "").split(delimiter), commands);
  if (platform === "win32")
    return [...places, ...within([env.LOCALAPPDATA, env.PROGRAMFILES, env["PROGRAMFILES(X86)"]], WINDOWS_PROGRAMS)];
  const apps = platform === "darwin" ? MAC_APPS.map((app) => `Applications/${app}.app/Contents/MacOS/${app}`) : [];
  return [...places, ...within(["/", env.HOME], apps)];
}

function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The browser that draws pictures: the one that `STANDIN_CHROMIUM` names, or else the first found. */
export function findChromium(): string | undefined {
  const chosen = process.env.STANDIN_CHROMIUM;
  if (!chosen) return browserPlaces(process.platform, process.env).find(isProgram);
  if (isProgram(chosen)) return chosen;
  throw new FileError(`STANDIN_CHROMIUM is "${chosen}", which is not a program. Set it to the browser's full path.`);
}
