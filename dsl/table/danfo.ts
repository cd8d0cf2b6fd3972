// The one import of Danfo. "#danfo" is the bundle that the build makes of danfojs-node.
export { DataFrame, Series, concat, merge } from "#danfo";
