// Boost.Test silently loses a log that it cannot open, so each sink is checked first.

import { type Diagnostic, error } from "../../config/diagnostics/diagnostic.js";
import { errorSummary, quoted } from "../../config/diagnostics/text.js";
import { isStream } from "../../config/values/loggers.js";
import {
  accessSync,
  constants,
  dirname,
  existsSync,
  join,
  resolve as resolvePath,
  rmSync,
  statSync,
  writeFileSync,
} from "../../system/builtins.js";
import { canPassToProgram, invalidNameReason } from "../../system/files.js";
import { isDevice, isWindows, withSlashes } from "../../system/platform.js";
import { namesClosedDescriptor } from "../process/descriptors.js";

const CAUSES: Record<string, string> = {
  ENOTDIR: "a part of its directory's path is a file",
  EACCES: "it is read-only to this user",
  EPERM: "it is read-only to this user",
  EROFS: "its file system is read-only",
};

/** Why a file could not be written. The check leaves nothing behind, and changes no file. */
function obstacle(file: string, isDirectoryName: boolean): string | undefined {
  const directory = dirname(file);
  if (namesClosedDescriptor(file)) return "that descriptor is not open to a file or a pipe";
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (stats?.isDirectory() || isDirectoryName) return "it names a directory";
    if (stats?.isSocket()) return "it is a socket, which cannot be opened by name";
    if (stats) {
      accessSync(file, constants.W_OK);
      return undefined;
    }
    if (!existsSync(directory)) return `the directory ${quoted(directory)} does not exist`;
    // Permissions alone do not tell: root passes them even where nothing can be created.
    const trial = join(
      directory,
      `.runparams-${process.pid}-${Math.random().toString(36).slice(2)}`,
    );
    writeFileSync(trial, "", { flag: "wx" });
    rmSync(trial);
    return undefined;
  } catch (thrown) {
    const { code = "" } = thrown as NodeJS.ErrnoException;
    return (
      CAUSES[code] ??
      (code === "ENOENT" ? `the directory ${quoted(directory)} is read-only` : errorSummary(thrown))
    );
  }
}

/** `isPassedOn` says that a binary opens the file itself. */
export function checkSink(
  label: string,
  sink: string,
  cwd: string,
  isPassedOn: boolean,
): Diagnostic | undefined {
  if (sink === "" || isStream(sink) || (isWindows && isDevice(sink))) return undefined;
  if (isPassedOn && !canPassToProgram(sink)) {
    const message = `${label}: cannot write ${quoted(sink)}: a binary gets only the characters of the system's code page`;
    return error(
      "unwritable-sink",
      message,
      "Give a relative path in ASCII, or use runparams run, which writes the file itself.",
    );
  }
  const cause =
    invalidNameReason(sink) ?? obstacle(resolvePath(cwd, sink), withSlashes(sink).endsWith("/"));
  if (cause === undefined) return undefined;
  const hint = "Name a file in a directory that exists and can be written to.";
  return error("unwritable-sink", `${label}: cannot write ${quoted(sink)}: ${cause}`, hint);
}
