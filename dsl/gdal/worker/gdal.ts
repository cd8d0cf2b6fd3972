// GDAL's C functions, called directly: gdal3.js's own wrappers see one folder only, and lose errors.
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { causeOf } from "../../files/file-error";
import { Fault } from "../messages";
import type { Emscripten } from "./emscripten";
import { faultOf } from "./fault-of";
import { HostFiles, OWN } from "./host-files";

/** A folder in memory that lasts for one job. */
export const SCRATCH = `${OWN}/tmp`;

const OPEN = { raster: 0x02, vector: 0x04, vectorToUpdate: 0x05, withErrors: 0x40 };

const SETTINGS = {
  PROJ_LIB: `${OWN}/usr/share/proj`,
  GDAL_DATA: `${OWN}/usr/share/gdal`,
  CPL_TMPDIR: SCRATCH,
  GDAL_CACHEMAX: "256",
  // Sidecars are then sought by name, so that other files in the folder do not outdate a conversion.
  GDAL_DISABLE_READDIR_ON_OPEN: "TRUE",
  // In one big read, the missing end of a raw file becomes zeros.
  GDAL_ONE_BIG_READ: "NO",
  GDAL_TIFF_INTERNAL_MASK: "YES",
  CPL_MAX_ERROR_REPORTS: "-1",
};

type Argument = string | number | readonly string[];

/** Old files are often in a Windows code page. */
export const textOfBytes = (bytes: Uint8Array): string =>
  isUtf8(bytes) ? new TextDecoder().decode(bytes) : Buffer.from(bytes).toString("latin1");

export class Gdal {
  readonly files: HostFiles;
  private readonly endings: (() => void)[] = [];

  private constructor(
    readonly module: Emscripten,
    /** The first errors and warnings of this job. */
    readonly log: string[],
  ) {
    this.files = new HostFiles(module.FS);
  }

  static async load(): Promise<Gdal> {
    const log: string[] = [];
    const note = (line: string): void => {
      if (log.filter((kept) => kept[0] === line[0]).length < 50) log.push(line);
    };
    const folder = path.join(path.dirname(require.resolve("gdal3.js/node")), "dist", "package");
    const start = require("gdal3.js/node") as (config: object) => Promise<{ Module: Emscripten }>;
    // It puts "./" before the path of its data, and no relative path leads to another of Windows' drives.
    const { readFileSync } = fs;
    fs.readFileSync = ((file: string, options: never) =>
      readFileSync(String(file).startsWith(`./${folder}`) ? file.slice(2) : file, options)) as typeof readFileSync;
    try {
      return new Gdal((await start({ path: folder, env: SETTINGS, logHandler: note, errorHandler: note })).Module, log);
    } finally {
      fs.readFileSync = readFileSync;
    }
  }

  /** Runs a job, and then closes all that it opened. */
  session<T>(directory: string, progress: Int32Array, job: () => T): T {
    this.log.length = 0;
    this.files.onRead = (share) => Atomics.store(progress, 0, Math.min(99, 100 * share));
    this.mount(this.module.MEMFS, {}, SCRATCH);
    try {
      this.module.FS.chdir(this.files.guestPath(directory));
      return job();
    } finally {
      for (const end of this.endings.splice(0).reverse()) end();
      this.files.forget();
    }
  }

  mount(type: unknown, options: object, at: string): void {
    this.module.FS.mount(type, options, at);
    this.endings.push(() => this.module.FS.unmount(at));
  }

  /** Memory that lasts for this job. */
  allocate(contents: Uint8Array): number {
    const address = this.module._malloc(contents.length) >>> 0;
    this.module.HEAPU8.set(contents, address);
    this.endings.push(() => this.module._free(address));
    return address;
  }

  pointers(addresses: readonly number[]): number {
    return this.allocate(new Uint8Array(Uint32Array.of(...addresses, 0).buffer));
  }

  call(name: string, ...given: Argument[]): number {
    const text = (value: string): number => this.allocate(Buffer.from(`${value}\0`));
    const values = given.map((value) =>
      typeof value === "number" ? value : typeof value === "string" ? text(value) : this.pointers(value.map(text)),
    );
    return this.module.ccall(name, "number", [], values);
  }

  /** Calls a function that gives text. */
  text(name: string, ...given: Argument[]): string {
    const address = this.call(name, ...given);
    const heap = this.module.HEAPU8;
    return address ? textOfBytes(heap.subarray(address, heap.indexOf(0, address))) : "";
  }

  /** Opens a dataset for this job, by one of some drivers or by any. It gives 0 if none can. */
  open(
    name: string,
    kind: "raster" | "vector" | "vectorToUpdate",
    drivers?: readonly string[],
    options: readonly string[] = [],
  ): number {
    const dataset = this.call("GDALOpenEx", name, OPEN[kind] | OPEN.withErrors, drivers ?? 0, options, 0);
    if (dataset) this.endings.push(() => this.call("GDALClose", dataset));
    return dataset;
  }

  driverOf(dataset: number, length: "Short" | "Long" = "Short"): string {
    return this.text(`GDALGetDriver${length}Name`, this.call("GDALGetDatasetDriver", dataset));
  }

  /** What gdalinfo or ogrinfo would print. */
  info(program: "GDALInfo" | "GDALVectorInfo", dataset: number, words: readonly string[]): string {
    return this.withOptions(program, words, (options) => this.text(program, dataset, options));
  }

  /** Does as gdal_translate or ogr2ogr would, and tells whether it wrote anything. */
  translate(program: "GDALTranslate" | "GDALVectorTranslate", from: number, to: string, words: string[]): boolean {
    const source = program === "GDALTranslate" ? [from] : [0, 1, this.pointers([from])];
    const made = this.withOptions(program, words, (options) => this.call(program, to, ...source, options, 0));
    if (made) this.call("GDALClose", made);
    return made !== 0;
  }

  /** Ends the job if GDAL has met an error, or if `succeeded` is false. GDAL often goes on, and makes up zeros. */
  check(succeeded: unknown = true, isGrave: RegExp = /^ERROR/): void {
    const { failure } = this.files;
    if (failure?.error instanceof Fault) throw failure.error;
    if (failure) throw new Fault(`GDAL cannot open "${failure.path}": ${causeOf(failure.error)}`);
    const line = this.log.find((each) => isGrave.test(each) && !/^ERROR \d+: (PROJ|Point outside)/.test(each));
    if (succeeded && !line) return;
    const said = this.files.inHostTerms(line?.replace(/^\w+ \d+: |\.$/g, "") ?? "no reason given");
    const fault = faultOf(said, (file) => this.files.mayReach(file));
    throw Object.assign(fault, { isUnexplained: !line });
  }

  private withOptions<T>(program: string, words: readonly string[], use: (options: number) => T): T {
    const options = this.call(`${program}OptionsNew`, words, 0);
    const result = use(options);
    this.call(`${program}OptionsFree`, options);
    return result;
  }
}
