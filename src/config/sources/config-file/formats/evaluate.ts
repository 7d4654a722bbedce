import {
  basename,
  createRequire,
  dirname,
  extname,
  join,
  pathToFileURL,
  rmSync,
  writeFileSync,
} from "../../../../system/builtins.js";
import { runSync, type Steps, syncOrAsync } from "../../../../system/steps.js";
import { FileError } from "../../files/file-error.js";
import { cannotWait, rejectIfStuck } from "./user-code.js";

const unique = (): string => Math.random().toString(36).slice(2);

let importing = 0;
let emitWarning: typeof process.emitWarning;

/** Hides Node's warning about an ES module in a package without `type`, which shows our own URL. */
async function withoutTypeWarning<Value>(work: () => Promise<Value>): Promise<Value> {
  if (importing++ === 0) {
    emitWarning = process.emitWarning;
    process.emitWarning = (warning, ...rest: unknown[]): void => {
      if (!String(warning).includes("?fresh="))
        Reflect.apply(emitWarning, process, [warning, ...rest]);
    };
  }
  try {
    return await work();
  } finally {
    if (--importing === 0) process.emitWarning = emitWarning;
  }
}

export interface Exported {
  /** The default export, or else an object of the named exports. */
  main: unknown;
  /** The namespace of an ES module, or the `module.exports` of CommonJS. */
  all: unknown;
}

export function ofNamespace(namespace: object): Exported {
  // `require` adds this mark for compiled code.
  const { __esModule: _mark, ...all } = namespace as Record<string, unknown>;
  return { main: "default" in all ? all.default : all, all };
}

async function imported(file: string): Promise<Exported> {
  const url = `${pathToFileURL(file).href}?fresh=${unique()}`;
  const namespace = await withoutTypeWarning(
    () => import(/* @vite-ignore */ /* webpackIgnore: true */ url),
  );
  const isCommonJs = file in createRequire(file).cache;
  return isCommonJs ? { main: namespace.default, all: namespace.default } : ofNamespace(namespace);
}

function requiredOnce(file: string): Exported {
  try {
    const all: unknown = createRequire(file)(file);
    if (Object(all)[Symbol.toStringTag] !== "Module") return { main: all, all };
    return ofNamespace(Object(all));
  } catch (thrown) {
    const { code } = Object(thrown);
    if (code === "ERR_REQUIRE_ASYNC_MODULE") throw cannotWait("it uses top-level await");
    if (code === "ERR_REQUIRE_ESM")
      throw cannotWait("this version of Node cannot require an ES module");
    throw thrown;
  }
}

/**
 * The source of each required ES module. Node cannot reload one, so a copy is evaluated instead.
 */
const requiredSources = new Map<string, string>();

function required(file: string, text: string): Exported {
  const first = requiredSources.get(file);
  if (first !== undefined) {
    try {
      return runSync(evaluateCopy(file, text, extname(file)));
    } catch (thrown) {
      if (first !== text || Object(thrown).message !== NO_COPY) throw thrown;
    }
  }
  if (/\bexport\b/.test(text)) requiredSources.set(file, text);
  return requiredOnce(file);
}

/** Bypasses Node's module cache. cosmiconfig's loaders cannot, and do not work in a bundle. */
export function* evaluate(file: string, text: string): Steps<Exported> {
  delete createRequire(file).cache[file];
  if (file.endsWith(".cjs")) return requiredOnce(file);
  return yield* syncOrAsync(
    () => required(file, text),
    () => rejectIfStuck(imported(file)),
  );
}

const NO_COPY =
  "Node cannot run this file directly, and a temporary copy cannot be written next to it";

/** Evaluates `text` from a temporary file next to `file`, so that its imports resolve the same. */
export function* evaluateCopy(file: string, text: string, extension: string): Steps<Exported> {
  const copy = join(dirname(file), `.${unique()}.${basename(file, extname(file))}${extension}`);
  try {
    writeFileSync(copy, text, { flag: "wx", mode: 0o600 });
  } catch {
    const hint = "Save it as JavaScript in UTF-8, with a lower-case extension.";
    throw new FileError("unreadable-file", NO_COPY, hint);
  }
  try {
    return yield* evaluate(copy, text);
  } finally {
    requiredSources.delete(copy);
    rmSync(copy, { force: true });
  }
}
