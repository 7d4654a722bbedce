import { basename, realpathSync } from "../../../../system/builtins.js";
import type { Steps } from "../../../../system/steps.js";
import { reportOf } from "../../../diagnostics/message.js";
import { errorSummary, messageOf } from "../../../diagnostics/text.js";
import { isRecord } from "../../../values/data.js";
import type { Decoded } from "../../files/decode.js";
import { FileError, syntaxError } from "../../files/file-error.js";
import { evaluate } from "./evaluate.js";
import type { LoadOptions } from "./load-options.js";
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
  ).causedBy(thrown);
}

export interface LoadedModule {
  /** The default export or what it returns, or else an object of the named exports. */
  value: unknown;
  /** The namespace of an ES module, or the `module.exports` of CommonJS. */
  exports: unknown;
  /** Its settings are separate exports, and not one exported object. */
  hasNamedExports: boolean;
  isFromFunction: boolean;
}

/** Comments are dropped. Strings are captured, so that a "/*" inside one starts no comment. */
const COMMENT_OR_STRING =
  /\/\*[\s\S]*?\*\/|\/\/.*|^["']use strict["'];?|(\\.|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`)/gm;
const EXPORT = /\bmodule\s*(?:\.exports\b|\[)|(?<![.\w$])(?:exports\s*[.[,]|export\b)/;

/** CommonJS has a default export if it was compiled from an ES module, or has nothing else. */
function exportsOf(
  loaded: unknown,
  { keepsDefault, isTransformed }: LoadOptions,
): Omit<LoadedModule, "isFromFunction"> {
  const isNative = Object(loaded)[Symbol.toStringTag] === "Module";
  if (!isNative && !isRecord(loaded))
    return { value: loaded, exports: loaded, hasNamedExports: false };
  const { __esModule: isCompiled, ...named } = loaded as Record<string, unknown>;
  const isOnlyDefault =
    !isTransformed && Object.keys(named).length === 1 && Object(named.default) === named.default;
  const hasDefault =
    "default" in named && (isNative || ((isCompiled || isOnlyDefault) && !keepsDefault));
  const exports = isNative || isCompiled ? named : loaded;
  return { value: hasDefault ? named.default : exports, exports, hasNamedExports: !hasDefault };
}

function* dataOf(file: string, decoded: Decoded, options: LoadOptions): Steps<LoadedModule> {
  const module = exportsOf(yield* evaluate(file, decoded), options);
  const value = yield* awaited(module.value, "the module's export");
  if (isRecord(value) && Object.keys(value).length === 0) {
    const code = decoded.text.replace(COMMENT_OR_STRING, "$1").trim();
    if (code !== "" && !EXPORT.test(code))
      throw syntaxError(
        "the module exports nothing",
        "Use export default { … } or module.exports = { … }",
      );
  }
  if (typeof value !== "function") return { ...module, value, isFromFunction: false };
  const { functionArgument } = options;
  const args = functionArgument ? [yield* callHook("functionArgument", functionArgument)] : [];
  const given = yield* awaited(value(...args), "the exported function");
  if (given !== undefined) return { ...module, value: given, isFromFunction: true };
  throw syntaxError("the exported function returns nothing", "Return an object.");
}

export function* loadModule(
  file: string,
  decoded: Decoded,
  options: LoadOptions,
): Steps<LoadedModule> {
  const real = realpathSync(file);
  try {
    return yield* dataOf(real, decoded, options);
  } catch (thrown) {
    throw thrown instanceof FileError ? thrown : explain(thrown, real);
  }
}
