import type { Steps } from "../../../system/steps.js";
import { inexactIntegers } from "../../values/precision.js";
import { type ConfigNode, treeOf } from "../../values/tree.js";
import { type Decoded, decode, rejectBinary } from "../files/decode.js";
import {
  FileError,
  type Limits,
  SETTINGS_LIMITS,
  tooDeep,
  tooLarge,
  tooMany,
} from "../files/file-error.js";
import { readBytes } from "../files/read-bytes.js";
import { parseJson } from "./formats/json.js";
import type { LoadOptions } from "./formats/load-options.js";
import { loadModule } from "./formats/module.js";
import { callHook } from "./formats/user-code.js";
import { parseYaml } from "./formats/yaml.js";

export interface Document {
  /** Its value is undefined if the file is empty or has only comments. */
  root: ConfigNode;
  /** The text of a module, or of a file that one of the table's loaders has parsed. */
  code?: string;
  /** The same text, if the value is what the module's function returned. */
  functionCode?: string | undefined;
  exports?: unknown;
  hasNamedExports?: boolean;
  isDamaged?: boolean;
}

interface Extent {
  size: number;
  values: number;
  height: number;
}

/** Checks the size and depth limits as if every YAML alias were expanded. */
function checkExpanded(root: unknown, limits: Limits): void {
  const measured = new Map<object, Extent>();
  const measure = (value: unknown, depth: number): Extent => {
    if (typeof value === "string") return { size: value.length + 1, values: 1, height: 0 };
    if (typeof value !== "object" || value === null) return { size: 1, values: 1, height: 0 };
    let extent = measured.get(value);
    if (depth + (extent?.height ?? 1) > limits.nesting) throw tooDeep();
    if (extent) return extent;
    extent = { size: 1, values: 1, height: 1 };
    for (const [key, item] of Object.entries(value)) {
      const inner = measure(item, depth + 1);
      extent.size += inner.size + (Array.isArray(value) ? 0 : key.length);
      extent.values += inner.values;
      extent.height = Math.max(extent.height, inner.height + 1);
      if (extent.size > limits.mebibytes * 1024 * 1024)
        throw tooLarge(limits, "with its YAML aliases expanded, the file");
      if (extent.values > limits.values + 1)
        throw tooMany(limits, "with its YAML aliases expanded, the file");
    }
    measured.set(value, extent);
    return extent;
  };
  measure(root, 0);
}

/** We do not parse code, so a key gets a line only if its name appears there exactly once. */
export function treeOfCode(value: unknown, code: string, limits = SETTINGS_LIMITS): ConfigNode {
  const lines = new Map<string, number | undefined>();
  for (const [index, line] of code.split("\n").entries())
    for (const [, key] of line.matchAll(/(?<![\w$-])([\w$-]+)["']?[ \t]{0,9}[:=]/g))
      lines.set(key!, lines.has(key!) ? undefined : index + 1);
  const inexact = inexactIntegers(code);
  let count = 0;
  return treeOf(value, (_container, key, item) => {
    if (++count > limits.values) throw tooMany(limits);
    return { line: lines.get(key), text: inexact.get(item) };
  });
}

export function parseData(
  file: string,
  text: string,
  limits: Limits,
  options: LoadOptions,
): ConfigNode {
  rejectBinary(text);
  if (/\.json[c5]?$/i.test(file)) return parseJson(text, limits, options.section);
  if (!/\.ya?ml$/i.test(file) && /^\s*(?:[{[]|\/[/*]|$)/.test(text)) {
    try {
      return parseJson(text, limits);
    } catch (thrown) {
      // A brace may also start YAML, whose keys need no quotes.
      const isSyntax = thrown instanceof FileError && thrown.code === "file-syntax";
      if (!isSyntax || /^\s*(?:\/|\{\s*")/.test(text)) throw thrown;
    }
  }
  const root = parseYaml(text, limits, options);
  checkExpanded(root.value, limits);
  return root;
}

export function isModule(file: string): boolean {
  return /\.[cm]?[jt]s$/i.test(file);
}

function* parseDocument(
  file: string,
  decoded: Decoded,
  limits: Limits,
  options: LoadOptions,
): Steps<Document> {
  const { text } = decoded;
  const { loader } = options;
  if (loader) {
    const value = yield* callHook("loader", () => loader(file, text));
    return { root: treeOfCode(value, text), code: text };
  }
  if (!isModule(file)) return { root: parseData(file, text, limits, options) };
  const module = yield* loadModule(file, decoded, options);
  if (!options.isSettings) checkExpanded(module.value, limits);
  return {
    root: treeOfCode(module.value, text, limits),
    code: text,
    functionCode: module.isFromFunction ? text : undefined,
    exports: module.exports,
    hasNamedExports: module.hasNamedExports,
  };
}

export function* loadDocument(
  file: string,
  limits: Limits,
  options: LoadOptions = {},
): Steps<Document> {
  const decoded = decode(readBytes(file, limits, options.pipes));
  const document = yield* parseDocument(file, decoded, limits, options);
  return { ...document, isDamaged: decoded.isDamaged };
}
