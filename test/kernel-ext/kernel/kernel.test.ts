// These share a kernel, as starting one takes longer than their tests.
import { describe } from "node:test";
import { liveKernel } from "./live-kernel";

liveKernel();
describe("completion and help", () => void require("./assistance"));
describe("advice", () => void require("./advice"));
describe("the protocol", () => void require("./protocol"));
describe("cells", () => void require("./cells"));
describe("caches", () => void require("./caches"));
