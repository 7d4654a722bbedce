// The readers of files. They are a third of the library, and many starts have no files.

export { readConfigFiles } from "./config-file/read.js";
export { readEnvFiles, unreadEnvFiles } from "./env-file/read.js";
export { readValueFiles } from "./value-files.js";
