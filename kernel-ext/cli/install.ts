import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Command } from "commander";
import { replaceFiles } from "../../dsl/files/replace-file";
import { kernelCommand, kernelSpec } from "../kernel/installation";
import { plotlyPath } from "../plot/plotly";

export interface System {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  home: string;
}

/** Where Jupyter looks for the kernel: under `prefix` if there is one, else among the user's own data. */
export function kernelFolder(prefix: string | undefined, { platform, env, home }: System): string {
  const { join } = platform === "win32" ? path.win32 : path.posix;
  function dataFolder(): string {
    if (prefix) return join(prefix, "share", "jupyter");
    if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
    if (platform === "darwin") return join(home, "Library", "Jupyter");
    if (platform !== "win32") return join(env.XDG_DATA_HOME || join(home, ".local", "share"), "jupyter");
    return env.APPDATA ? join(env.APPDATA, "jupyter") : join(env.JUPYTER_CONFIG_DIR || join(home, ".jupyter"), "data");
  }
  return join(dataFolder(), "kernels", kernelSpec.name);
}

/** Registers the kernel, with the plotly.js that Jupyter will serve to its figures. Gives the folder. */
export async function installKernel(prefix?: string): Promise<string> {
  const folder = path.resolve(
    kernelFolder(prefix, { platform: process.platform, env: process.env, home: os.homedir() }),
  );
  const { display_name, language } = kernelSpec;
  // Windows has no signal to interrupt with, and a message also reaches a kernel that is busy.
  const spec = { argv: kernelCommand("{connection_file}"), display_name, language, interrupt_mode: "message" };
  await replaceFiles([
    [path.join(folder, "kernel.json"), `${JSON.stringify(spec, null, 2)}\n`],
    [path.join(folder, "plotly.js"), fs.readFileSync(plotlyPath())],
  ]);
  return folder;
}

export function addInstallCommand(program: Command): void {
  program
    .command("install")
    .description("register the Jupyter kernel `standin`")
    .option("--prefix <dir>", "install in DIR/share/jupyter, such as a conda or virtual environment, not for this user")
    .action(async ({ prefix }: { prefix?: string }) => {
      const folder = await installKernel(prefix);
      console.log(`Installed the kernel in ${folder}\nIn Jupyter, choose "${kernelSpec.display_name}".`);
    });
}
