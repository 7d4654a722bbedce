import { basename, extname, realpathSync } from "../../../../system/builtins.js";
import type { Steps } from "../../../../system/steps.js";
import { reportOf } from "../../../diagnostics/message.js";
import { errorSummary, messageOf } from "../../../diagnostics/text.js";
import { isRecord } from "../../../values/data.js";
import { FileError, syntaxError } from "../../files/file-error.js";
import { type Exported, evaluate, evaluateCopy } from "./evaluate.js";
import type { LoadOptions } from "./load-options.js";
import { runTypeScript } from "./typescript.js";
import { awaited, callHook } from "./user-code.js";

function explain(thrown: unknown, file: string): FileError {
  const { stack, name, message } = Object(thrown) as Partial<Error>;
  const after = String(stack).split(basename(file)).slice(1);
  const line = after.map((part) => /^(?:\?fresh=\w+)?:(\d+)/.exec(part)?.[1]).find(Boolean);
  const quotesSource =
    name === "SyntaxError" || name === "ReferenceError" || /^ParseError/.test(message ?? "");
  const report = quotesSource
    ? { ...reportOf(errorSummary(thrown), "value"), hidden: `: ${name}` }
    : reportOf(messageOf(thrown).split("\n", 1)[0]!);
  const hint = "Run it with node to see the full error.";
  return new FileError(
    "unreadable-file",
    ["failed to load the module", report],
    hint,
    line ? Number(line) : undefined,
  );
}

/** An ES module that was compiled to CommonJS has its default export under the key `default`. */
function unwrapped(exported: unknown, { keepsDefault, isTransformed }: LoadOptions): unknown {
  if (!isRecord(exported)) return exported;
  const { __esModule: isCompiled, ...named } = exported;
  const isWrapper =
    isCompiled ||
    (!isTransformed && Object.keys(named).length === 1 && Object(named.default) === named.default);
  if (isWrapper && !keepsDefault && "default" in named) return named.default;
  return isCompiled ? named : exported;
}

export interface LoadedModule extends Exported {
  /** Its settings are separate exports, and not one exported object. */
  hasNamedExports: boolean;
  isFromFunction: boolean;
}

/** Strings and escapes are captured, so that a "/*" inside one starts no comment. */
const COMMENT_OR_STRING =
  /\/\*[\s\S]*?\*\/|\/\/.*|^["']use strict["'];?|(\\.|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`)/gm;
const EXPORT = /\bmodule\s*(?:\.exports\b|\[)|(?<![.\w$])(?:exports\s*[.[,]|export\b)/;
const MAIN_EXPORT = /\bmodule\.exports\s*=|\bexport\s*=|\b(?:export\s+|as\s+|exports\.)default\b/;

function* dataOf(
  file: string,
  isUtf16: boolean,
  text: string,
  options: LoadOptions,
): Steps<LoadedModule> {
  const extension = extname(file).toLowerCase();
  // Node runs only UTF-8 with a lower-case extension.
  const isRunnable = !isUtf16 && extname(file) === extension;
  const runDirectly = (): Steps<Exported> =>
    isRunnable ? evaluate(file, text) : evaluateCopy(file, text, extension);
  const { main, all } = yield* extension.endsWith("ts")
    ? runTypeScript(file, text, runDirectly)
    : runDirectly();
  const value = yield* awaited(unwrapped(main, options), "the module's export");
  const code = text.replace(COMMENT_OR_STRING, "$1").trim();
  const isEmpty = isRecord(value) && Object.keys(value).length === 0 && code !== "";
  if (isEmpty && !EXPORT.test(code))
    throw syntaxError(
      "the module exports nothing",
      "Use export default { … } or module.exports = { … }",
    );
  const form = {
    isFromFunction: typeof value === "function",
    hasNamedExports: !MAIN_EXPORT.test(code),
  };
  if (typeof value !== "function") return { main: value, all, ...form };
  const { functionArgument } = options;
  const args = functionArgument ? [yield* callHook("functionArgument", functionArgument)] : [];
  const given = yield* awaited(value(...args), "the exported function");
  if (given !== undefined) return { main: given, all, ...form };
  throw syntaxError("the exported function returns nothing", "Return an object.");
}

export function* loadModule(
  file: string,
  isUtf16: boolean,
  text: string,
  options: LoadOptions,
): Steps<LoadedModule> {
  const real = realpathSync(file);
  try {
    return yield* dataOf(real, isUtf16, text, options);
  } catch (thrown) {
    throw thrown instanceof FileError ? thrown : explain(thrown, real);
  }
}
