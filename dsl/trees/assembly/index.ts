export { fileTree } from "./leaf-rows";
export { link } from "./nodes";
export { scoreOf, scoreRows, setUp, takeBest, tallyRoom } from "./tally";
export { tabulate, walk, walkRoom } from "./walk";
