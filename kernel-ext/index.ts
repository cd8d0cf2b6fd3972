export * from "../dsl";
