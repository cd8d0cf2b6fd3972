export { link } from "./nodes";
export { fileTree, scoreOf, scoreRows, setUp, takeBest, tallyRoom } from "./tally";
export { tabulate, walk, walkRoom } from "./walk";
