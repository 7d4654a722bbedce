export { toArgv, toEnv } from "../resolve/write-back.js";
export { completion } from "./completion/script.js";
export { jsonSchema } from "./json-schema.js";
export { markdown } from "./markdown.js";
