export { completion } from "./completion/script.js";
export { explain } from "./explain.js";
export { jsonSchema } from "./json-schema.js";
export { markdown } from "./markdown.js";
export { toArgv, toEnv } from "./serialize.js";
