export { nodesIn } from "../expression/syntax";
