// Node has this, but its types come only with the browser's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (size: { initial: number }) => WasmMemory;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

export interface WasmMemory {
  /** Replaced whenever the memory grows. */
  readonly buffer: ArrayBuffer;
  grow(pages: number): void;
}

export const PAGE_BYTES = 2 ** 16;

const compiled = new Map<string, object>();

/** Starts the WebAssembly that the build made of dsl/<folder>/assembly, with a memory of its own. */
export function instantiate<Exports>(folder: string, pages: number): { exports: Exports; memory: WasmMemory } {
  if (!compiled.has(folder)) compiled.set(folder, new WebAssembly.Module(require(`#built/${folder}`).bytes));
  const memory = new WebAssembly.Memory({ initial: pages });
  return { exports: new WebAssembly.Instance(compiled.get(folder)!, { env: { memory } }).exports as Exports, memory };
}
