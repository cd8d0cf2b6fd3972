// The search kernel, in AssemblyScript. ../search/kernel.ts loads it and lays out its memory.
export * from "./memory";
export { nearMisses } from "./coarse-queries";
export { addToLot, screenLot } from "./lot";
export { weighMeans } from "./means";
export { prepareProducts } from "./products";
export { project } from "./project";
export { measure, search, tryTree } from "./search";
export { treeWork } from "./tree";
