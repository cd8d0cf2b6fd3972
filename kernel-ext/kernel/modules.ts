// Where a cell's imports lead, for the compiler and for `require`.
import fs from "node:fs";
import Module from "node:module";
import path from "node:path";
import ts from "@tslab/typescript-for-tslab";
import { packageRoot } from "./installation";

const { CommonJS: REQUIRE, ESNext: IMPORT } = ts.ModuleKind;

/** Follows a package's `exports` as Node does. */
function resolveExport(
  name: string,
  file: string,
  options: ts.CompilerOptions,
  host: ts.ModuleResolutionHost,
  mode: ts.ResolutionMode,
): ts.ResolvedModuleFull | undefined {
  const customConditions = ["node-addons", "module-sync"];
  const asNode = { ...options, moduleResolution: ts.ModuleResolutionKind.Node16, customConditions };
  return ts.resolveModuleName(name, file, asNode, host, undefined, undefined, mode).resolvedModule;
}

const LIBRARY = `${packageRoot.replaceAll("\\", "/")}/dist/`;

/** For a path as the compiler writes it. */
export const isInLibrary = (file: string): boolean => file.startsWith(LIBRARY);

const libraryFiles = new Map<string, string | undefined>();

/** Our declarations, and those of `fetch`, import one another a thousand times. The compiler would try many places for each. */
function resolveInLibrary(name: string, file: string): ts.ResolvedModuleFull | undefined {
  if (!name.startsWith(".") || !(isInLibrary(file) || file.includes("/undici-types/"))) return undefined;
  const stem = path.join(file, "..", name).replaceAll("\\", "/").replace(/\/$/, "");
  const resolvedFileName = libraryFiles.get(stem) ?? [`${stem}.d.ts`, `${stem}/index.d.ts`].find(fs.existsSync);
  libraryFiles.set(stem, resolvedFileName);
  return resolvedFileName ? { resolvedFileName, extension: ts.Extension.Dts } : undefined;
}

/** The file that describes a module. Many packages leave their types out of `exports`, or give them only for `import`. */
export function resolveTypes(
  name: string,
  file: string,
  options: ts.CompilerOptions,
  host: ts.ModuleResolutionHost,
): ts.ResolvedModuleFull | undefined {
  // Node's types declare these, and a search of the disk for each would delay the kernel's start.
  if (Module.isBuiltin(name)) return undefined;
  const own = resolveInLibrary(name, file);
  if (own) return own;
  const byPath = (): ts.ResolvedModuleFull | undefined =>
    ts.resolveModuleName(name, file, options, host).resolvedModule;
  if (ts.isExternalModuleNameRelative(name)) return byPath();
  const isTyped = (found: ts.ResolvedModuleFull | undefined): boolean => /ts$/.test(found?.extension ?? "");
  const required = resolveExport(name, file, options, host, REQUIRE);
  if (isTyped(required)) return required;
  const found = [required, byPath(), resolveExport(name, file, options, host, IMPORT)];
  return found.find(isTyped) ?? found.find(Boolean);
}

interface Loader {
  _resolveFilename(request: string, parent: Module | undefined, ...rest: unknown[]): string;
}

/**
 * Makes `require("standin")` give the kernel's own library, whatever the working folder holds. A cell's imports become
 * calls of `require`, so that must also find what a package exports only for `import`.
 */
export function adaptRequire(): void {
  const loader = Module as unknown as Loader;
  const [resolve, library] = [loader._resolveFilename, require.resolve("../index")];
  loader._resolveFilename = (request, parent, ...rest) => {
    try {
      return resolve.call(loader, request === "standin" ? library : request, parent, ...rest);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_PACKAGE_PATH_NOT_EXPORTED" || !parent?.filename) throw error;
      const found = resolveExport(request, parent.filename, { allowJs: true, noDtsResolution: true }, ts.sys, IMPORT);
      if (!found) throw error;
      return resolve.call(loader, found.resolvedFileName, parent, ...rest);
    }
  };
}
