// Reads the files that `NAME_FILE` variables name, for parameters with `envFromFile`.

import { error } from "../diagnostics/diagnostic.js";
import { printable } from "../diagnostics/text.js";
import type { Param } from "../table/param.js";
import { type Problem, warningProblem } from "../values/value-type.js";
import { absolutePath } from "./absolute-path.js";
import type { FileContext } from "./files/context.js";
import { decodeExactly, encodingOf, rejectBinary } from "./files/decode.js";
import { FileError, SETTINGS_LIMITS } from "./files/file-error.js";
import { readBytes } from "./files/read-bytes.js";
import { atSetting, settingLabel } from "./origin.js";
import type { Layer, Setting } from "./setting.js";

function contentWarning(text: string, file: string): Problem | undefined {
  if (text === "")
    return warningProblem(
      "value-form",
      `${printable(file)} is empty`,
      "Put the value in it, or unset the variable.",
    );
  const value = text.trimEnd();
  if (value === text || value.includes("\n")) return undefined;
  const cause = `the value in ${printable(file)} ends with spaces or blank lines, which are kept`;
  return warningProblem("stray-blank", cause, "Remove them if they are not part of the value.");
}

function readValueFile(param: Param, named: Setting, { cwd, env, pipes }: FileContext): Setting {
  const { text: name = "", ...where } = named.origin;
  const valueFile = absolutePath(name, where.file, cwd, env);
  try {
    const bytes = readBytes(valueFile, SETTINGS_LIMITS, pipes);
    const encoding = encodingOf(bytes);
    // A wrong guess would change a key or a password, where nobody would see it.
    if (encoding === "windows-1252")
      throw new FileError(
        "unreadable-file",
        "the file is not UTF-8 text",
        "Save it as UTF-8. Encode binary data, for example as Base64.",
      );
    const text = decodeExactly(bytes, encoding).replace(/\r?\n$|\r$/, "");
    rejectBinary(text);
    const origin = { ...where, valueFile, text };
    return { param, text, origin, warning: contentWarning(text, valueFile) ?? named.warning };
  } catch (thrown) {
    if (!(thrown instanceof FileError)) throw thrown;
    const problem = { ...thrown.problem, cause: `${printable(valueFile)}: ${thrown.message}` };
    if (/^[.~/\\]|^[A-Za-z]:/.test(name))
      return { param, text: undefined, origin: named.origin, error: problem };
    // The name may be the value itself, in the wrong variable.
    const redacted = { cause: `the file that it names: ${thrown.message}` };
    return { param, text: name, origin: named.origin, error: { ...problem, redacted } };
  }
}

/** Replaces each `NAME_FILE` setting of a layer with a setting of the parameter itself. */
export function readValueFiles(layer: Layer, context: FileContext): Layer {
  const diagnostics = [...layer.diagnostics];
  const settings = layer.settings.flatMap((setting): Setting[] => {
    const {
      param: { fileFor: param },
      origin,
    } = setting;
    if (!param) return [setting];
    if (setting.error) return [{ ...setting, param }];
    if (!setting.text) return [];
    const other = layer.settings.find((each) => each.param === param);
    if (!other) return [readValueFile(param, setting, context)];
    const message = `${settingLabel(param, origin)}: cannot be used with ${other.origin.variable}`;
    diagnostics.push(atSetting(param, origin, error("conflict", message, "Unset one of them.")));
    return [];
  });
  return { ...layer, settings, diagnostics };
}
