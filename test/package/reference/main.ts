// `npm run reference`: writes docs/reference.md again.
import fs from "node:fs";
import path from "node:path";
import { projectRoot } from "../../kernel-ext/notebooks";
import { declared } from "../declarations";
import { REFERENCE, referencePage } from "./page";

fs.writeFileSync(path.join(projectRoot, REFERENCE), referencePage(declared()));
