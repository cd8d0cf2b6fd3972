export { fileTree, noteSpans, scoreRows, setUp, takeBest, tallyRoom } from "./tally";
export { encode, link, walk, walkSingly } from "./walk";
