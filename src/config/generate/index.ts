export { completion } from "./completion/script.js";
export { envExample } from "./env-example.js";
export { explain } from "./explain.js";
export { jsonSchema } from "./json-schema.js";
export { manPage } from "./man-page.js";
export { markdown } from "./markdown.js";
export { toArgv, toEnv } from "./serialize.js";
