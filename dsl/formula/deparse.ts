export { spellName } from "../expression/deparse";
