// The readers of files. They are a third of the library, and many starts have no files.

import { readOverrides } from "./config-file/overrides.js";
import { unknownProfile } from "./config-file/profiles.js";
import { readConfigFiles } from "./config-file/read.js";
import { readEnvFiles } from "./env-file/read.js";
import {
  manifestHasKey,
  outsideProject,
  severalFiles,
  unreadFormats,
} from "./files/unread-files.js";
import { withFileText } from "./value-files.js";

export const readers = {
  manifestHasKey,
  outsideProject,
  readConfigFiles,
  readEnvFiles,
  readOverrides,
  severalFiles,
  unknownProfile,
  unreadFormats,
  withFileText,
};
