// Runs a TypeScript file with Node if possible, and otherwise with jiti or an installed TypeScript.

import {
  createRequire,
  dirname,
  existsSync,
  join,
  readFileSync,
} from "../../../../system/builtins.js";
import { load } from "../../../../system/load.js";
import { type Steps, syncOrAsync } from "../../../../system/steps.js";
import { reportOf } from "../../../diagnostics/message.js";
import { errorSummary } from "../../../diagnostics/text.js";
import { lineAt } from "../../files/decode.js";
import { FileError, syntaxError } from "../../files/file-error.js";
import { type Exported, evaluateCopy } from "./evaluate.js";
import { findJiti, runWithJiti } from "./jiti.js";
import { rejectIfStuck } from "./user-code.js";

/** What we use of TypeScript. Version 7 has no such interface. */
interface Compiler {
  transpileModule(
    text: string,
    options: object,
  ): { outputText: string; diagnostics?: { start?: number; messageText: unknown }[] };
}

/** Node strips types, but rejects enums and any TypeScript under node_modules. */
const BEYOND_NODE = /^ERR_UNSUPPORTED_(TYPESCRIPT_SYNTAX|NODE_MODULES_TYPE_STRIPPING)$/;
/** Imports that TypeScript allows and Node does not: without an extension, or of a type. */
const IMPORT_CODES =
  /^(ERR_)?MODULE_NOT_FOUND$|^ERR_(UNSUPPORTED_DIR_IMPORT|UNKNOWN_FILE_EXTENSION|IMPORT_(ATTRIBUTE|ASSERTION_TYPE)_MISSING)$/;
const RELATIVE_IMPORT = /\b(?:from|import|require)[\s(]*["']\.\.?[/"']/;
const INSTALL_JITI =
  "Install jiti 2 or later, which runs any TypeScript config: npm install --save-dev jiti";
const MODULE_SYNTAX =
  /(?:^|;)[ \t]*(?:export\s*(?:default|const|let|var|function|async|\{)|import\s+(?!type\b)[^=\n]*$)/m;

function packageType(file: string): unknown {
  const dir = dirname(file);
  if (dir === file) return undefined;
  const manifest = join(dir, "package.json");
  if (!existsSync(manifest)) return packageType(dir);
  return JSON.parse(readFileSync(manifest, "utf8").trim()).type;
}

function projectCompiler(file: string): Compiler | undefined {
  try {
    const compiler = createRequire(file)("typescript");
    return typeof compiler.transpileModule === "function" ? compiler : undefined;
  } catch {
    return undefined;
  }
}

function runCompiled(compiler: Compiler, file: string, text: string): Steps<Exported> {
  const isModule = /\.[cm]ts$/i.test(file)
    ? /\.mts$/i.test(file)
    : packageType(file) === "module" || /\bimport\.meta\b|^(?!\s|\/\/).*\bawait\s/m.test(text);
  const compilerOptions = {
    module: isModule ? "esnext" : "commonjs",
    target: "es2022",
    esModuleInterop: true,
  };
  const { outputText, diagnostics } = compiler.transpileModule(text, {
    compilerOptions,
    reportDiagnostics: true,
  });
  // TypeScript writes code even for a file that it could not parse.
  const problem = diagnostics?.find(({ start }) => start !== undefined);
  if (problem) {
    const cause = `invalid TypeScript: ${Object(problem.messageText).messageText ?? problem.messageText}`;
    throw syntaxError(cause, "Fix this line.", lineAt(text, problem.start ?? 0));
  }
  return evaluateCopy(file, outputText, isModule ? ".mjs" : ".cjs");
}

/** If the project has no TypeScript, cosmiconfig's loader may find one installed with the tool. */
function* runWithTypeScript(file: string, text: string, unsupported: unknown): Steps<Exported> {
  const compiler = projectCompiler(file);
  if (compiler) return yield* runCompiled(compiler, file, text);
  let exported: unknown;
  try {
    const { defaultLoaders, defaultLoadersSync } = load("cosmiconfig");
    exported = yield* syncOrAsync(
      () => defaultLoadersSync[".ts"](file, text),
      async () => rejectIfStuck(Promise.resolve(defaultLoaders[".ts"](file, text))),
    );
  } catch (thrown) {
    const lacksCompiler = /^TypeScript Error in |'(typescript|cosmiconfig)'/.test(
      Object(thrown).message,
    );
    throw lacksCompiler ? unsupported : thrown;
  }
  if (exported !== undefined) return { main: exported, all: { default: exported } };
  throw syntaxError("the module has no default export", "Use export default { … }");
}

/** Whether running it failed on an import or on syntax, and not in the config's own code. */
function isLoadError(thrown: unknown): boolean {
  const { code, name } = Object(thrown);
  return BEYOND_NODE.test(code) || IMPORT_CODES.test(code) || name === "SyntaxError";
}

function* runWithoutJiti(
  file: string,
  text: string,
  needsTranslation: boolean,
  failure: unknown,
): Steps<Exported> {
  if (!hasTypeStripping()) {
    const cause = `Node ${process.versions.node} does not strip TypeScript types, so it cannot run this file`;
    const hint = `${INSTALL_JITI}. Or use Node 22.18 or later, or convert the file to .mjs, .json or .yaml.`;
    return yield* runWithTypeScript(file, text, new FileError("unreadable-file", cause, hint));
  }
  if (needsTranslation) {
    const compiler = projectCompiler(file);
    return yield* compiler ? runCompiled(compiler, file, text) : evaluateCopy(file, text, ".mts");
  }
  if (!BEYOND_NODE.test(Object(failure).code)) throw failure;
  return yield* runWithTypeScript(file, text, failure);
}

function hasTypeStripping(): boolean {
  return Boolean((process.features as { typescript?: unknown }).typescript);
}

export function* runTypeScript(
  file: string,
  text: string,
  runDirectly: () => Steps<Exported>,
): Steps<Exported> {
  // Node treats these as CommonJS, and does not translate `export` as TypeScript does.
  const isCommonJs =
    /\.cts$/i.test(file) || (/\.ts$/i.test(file) && packageType(file) === "commonjs");
  const needsTranslation = isCommonJs && MODULE_SYNTAX.test(text);
  let failure: unknown;
  if (hasTypeStripping() && !needsTranslation) {
    try {
      return yield* runDirectly();
    } catch (thrown) {
      if (!isLoadError(thrown)) throw thrown;
      failure = thrown;
    }
  }
  const jiti = findJiti(file);
  if (jiti) return yield* runWithJiti(jiti, file, text);
  try {
    return yield* runWithoutJiti(file, text, needsTranslation, failure);
  } catch (thrown) {
    const { code } = Object(thrown);
    if (!BEYOND_NODE.test(code) && !(isLoadError(thrown) && RELATIVE_IMPORT.test(text)))
      throw thrown;
    const cause = `Node cannot run this file${BEYOND_NODE.test(code) ? "" : " or one that it imports"}`;
    throw new FileError(
      "unreadable-file",
      [cause, reportOf(errorSummary(thrown), "value")],
      INSTALL_JITI,
    );
  }
}
