// The checks that need ajv. Like ajv, they are loaded only for a parameter that has a schema.

export { checkKeywords } from "./keywords.js";
export { validateJson } from "./validate.js";
