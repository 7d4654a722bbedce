// Built as a file of its own, so that a run without files never loads it.

export { readConfigFile } from "./config-file.js";
export { readEnvFile } from "./env-file.js";
