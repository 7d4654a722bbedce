export { readConfigFiles } from "./config-file/read.js";
export { readEnvFiles, unreadEnvFiles } from "./env-file/read.js";
export { readValueFiles } from "./value-files.js";
