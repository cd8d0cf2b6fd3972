import type { Columns } from "../../common/columns";
import { DataError } from "../../common/errors";
import { instantiate, PAGE_BYTES, type WasmMemory } from "../../common/wasm";

/** The functions of ../assembly. */
interface Functions {
  project(packedSpace: number, source: number, target: number, count: number): void;
  addToLot(first: number, count: number, k: number): void;
  screenLot(k: number): number;
  tryTree(count: number, k: number): void;
  prepareProducts(words: number): void;
  search(count: number, k: number, first: number, byProduct: boolean): void;
  measure(count: number): void;
  weighMeans(count: number, depth: number, k: number, width: number): void;
}

/** Values for the names in ../assembly/memory.ts. An array is copied in, and its name gets the address. */
export type Contents = Readonly<Record<string, Float64Array | Float32Array | Int32Array | Int16Array | number>>;

/** Most rows in one call: as many as fill a `COLUMN` of ../assembly/memory.ts. */
export const batchSize = 120;

/** The bytes that a batch of some columns takes. */
export const batchBytes = (columns: number): number => columns * batchSize * 8;

const mostBytes = 2 ** 31;

/**
 * A thread's one instance of the WebAssembly kernel. Each instance reserves gigabytes of address space, so indexes
 * keep their data in ordinary arrays and take turns in this one, which costs a copy at each change.
 */
export class Kernel {
  private static instance: Kernel | undefined;

  readonly functions: Functions;
  private readonly globals: Record<string, { value: number }>;
  private readonly memory: WasmMemory;
  private resident: Contents | undefined;
  private residentEnd = PAGE_BYTES;

  private constructor() {
    const { exports, memory } = instantiate<Functions & Kernel["globals"]>("neighbors", 1);
    this.functions = this.globals = exports;
    this.memory = memory;
  }

  /** The kernel with some contents in place, followed by working areas of the given sizes in bytes. */
  static holding(contents: Contents, areas: Record<string, number>): Kernel {
    const kernel = (Kernel.instance ??= new Kernel());
    if (kernel.resident !== contents) kernel.load(contents);
    return Kernel.lending(areas);
  }

  /** The kernel with working areas only, which follow whatever contents it holds. */
  static lending(areas: Record<string, number>): Kernel {
    const kernel = (Kernel.instance ??= new Kernel());
    let end = kernel.residentEnd;
    for (const [name, bytes] of Object.entries(areas)) end = kernel.reserve(name, end, bytes);
    return kernel;
  }

  address(name: string): number {
    return this.globals[name].value;
  }

  /** A view of memory, good until the next `holding` or `lending`. */
  float64(name: string, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, this.address(name), length);
  }

  int32(name: string, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, this.address(name), length);
  }

  /** Copies rows into `predictors`, a batch at a time. */
  eachBatch(columns: Columns, use: (first: number, count: number) => void): void {
    const batch = this.float64("predictors", columns.length * batchSize);
    for (let first = 0, total = columns[0].length; first < total; first += batchSize) {
      const count = Math.min(batchSize, total - first);
      for (let j = 0; j < columns.length; j++) batch.set(columns[j].subarray(first, first + count), j * batchSize);
      use(first, count);
    }
  }

  private load(contents: Contents): void {
    this.resident = undefined;
    // The first page is the kernel's own.
    let end = PAGE_BYTES;
    for (const [name, value] of Object.entries(contents)) {
      if (typeof value === "number") {
        this.globals[name].value = value;
      } else {
        const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
        end = this.reserve(name, end, bytes.length);
        new Uint8Array(this.memory.buffer).set(bytes, this.address(name));
      }
    }
    this.resident = contents;
    this.residentEnd = end;
  }

  /** Gives a name some memory, and returns the start of the next free cache line. */
  private reserve(name: string, start: number, bytes: number): number {
    const end = start + Math.ceil(bytes / 64) * 64;
    if (end > mostBytes)
      throw new DataError("The neighbour search needs more than 2 GB. Use fewer training rows or predictors.");
    const lacking = end - this.memory.buffer.byteLength;
    if (lacking > 0) this.memory.grow(Math.ceil(lacking / PAGE_BYTES));
    this.globals[name].value = start;
    return end;
  }
}
