export type { FoldOptions, Folds } from "./fold-plan";
export type { IndependenceOptions } from "./holdout";
export { partition, type PartitionOptions } from "./partition";
