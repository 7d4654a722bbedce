// The readers of files, which are loaded once there is a file to read.

export { readConfigFiles } from "./config-file/read.js";
export { readEnvFiles, unreadEnvFiles } from "./env-file/read.js";
