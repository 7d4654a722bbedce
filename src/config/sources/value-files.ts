// Reads the files that `NAME_FILE` variables name, for parameters with `envFromFile`.

import { existsSync } from "../../system/builtins.js";
import { fileName, message } from "../diagnostics/message.js";
import type { Problem } from "../diagnostics/problem.js";
import { absolutePath } from "./absolute-path.js";
import type { FileContext } from "./files/context.js";
import { decodeExactly, rejectBinary, undecodable } from "./files/decode.js";
import { FileError, SETTINGS_LIMITS } from "./files/file-error.js";
import { readBytes } from "./files/read-bytes.js";
import type { Assignment } from "./variable-layers.js";

function checkContent(text: string): void {
  if (text === "")
    throw new FileError("value-form", "the file is empty", "Fill it, or unset the variable.");
  const value = text.trimEnd();
  if (value !== text && !value.includes("\n"))
    throw new FileError("stray-blank", "the value ends with spaces or blank lines", "Remove them.");
}

/** A value in the wrong variable may look like a path too, but it leads through no directory. */
function isPlainlyPath(name: string, resolve: (path: string) => string): boolean {
  return existsSync(resolve(/^[/\\]*[^/\\]+[/\\]/.exec(name)?.[0] ?? name));
}

/** `name` is relative to the .env file `from`. After an error, the text is the name. */
export function readValueFile(
  name: string,
  from: string | undefined,
  { cwd, env, pipes }: FileContext,
): { text: string; valueFile: string; error?: Problem } {
  const resolve = (path: string): string => absolutePath(path, from, cwd, env);
  const valueFile = resolve(name);
  try {
    const decoded = decodeExactly(readBytes(valueFile, SETTINGS_LIMITS, pipes));
    if (decoded.isDamaged) throw undecodable();
    const text = decoded.text.replace(/\r?\n$|\r$/, "");
    rejectBinary(text);
    checkContent(text);
    return { text, valueFile };
  } catch (thrown) {
    if (!(thrown instanceof FileError)) throw thrown;
    const kind = isPlainlyPath(name, resolve) ? "name" : "value";
    const file = { ...fileName(valueFile), kind, hidden: "the file that it names" } as const;
    const error = { ...thrown.problem, cause: message`${file}: ${thrown.problem.cause}` };
    return { text: name, valueFile, error };
  }
}

export function withFileText(assignment: Assignment, context: FileContext): Assignment {
  const { variable, origin } = assignment;
  const { text, valueFile, error } = readValueFile(assignment.text, origin.file, context);
  return error
    ? { ...assignment, error }
    : { variable, text, origin: { ...origin, valueFile, text } };
}
