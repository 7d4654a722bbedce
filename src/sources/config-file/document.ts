import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Steps } from "../../system/steps.js";
import { findRounded } from "../../values/precision.js";
import {
  codePageWarning,
  decode,
  type Encoding,
  encodingOf,
  lineAt,
  rejectBinary,
} from "../files/decode.js";
import { FileError, type Limits, syntaxError, tooDeep, tooLarge } from "../files/file-error.js";
import { readBytes } from "../files/read-bytes.js";
import { fileWarning } from "../files/search.js";
import { scanJson } from "./formats/json.js";
import type { LoadOptions } from "./formats/load-options.js";
import {
  findLocations,
  type KeyPath,
  type Location,
  type LocationNode,
  locateByName,
} from "./formats/locations.js";
import { loadModule } from "./formats/module.js";
import { callHook } from "./formats/user-code.js";
import { locateInYaml, parseYaml } from "./formats/yaml.js";

function pasteError(text: string): FileError | undefined {
  const fence = /^\s*```/.exec(text);
  if (fence) {
    const cause = "the file starts with a Markdown code fence";
    const line = lineAt(text, fence[0].length);
    return syntaxError(cause, "Remove the lines with ```.", line);
  }
  const space = /^ *"?[\w$.-]+"?:\u00a0/m.exec(text);
  if (!space) return undefined;
  const cause = 'there is a no-break space (U+00A0) after ":"';
  return syntaxError(cause, "Replace it with a normal space.", lineAt(text, space.index));
}

export interface Document {
  /** Undefined if the file is empty or has only comments. */
  value: unknown;
  exports?: unknown;
  hasNamedExports?: boolean;
  locate(paths: readonly KeyPath[]): Location[];
  warning?: Diagnostic | undefined;
  /** The rounded values of the integers that have too many digits. */
  rounded?: readonly number[];
}

/** Checks the size and depth limits as if every YAML alias were expanded. */
function checkExpanded(root: unknown, limits: Limits): void {
  const measured = new Map<object, { size: number; height: number }>();
  const measure = (value: unknown, depth: number): { size: number; height: number } => {
    if (typeof value === "string") return { size: value.length + 1, height: 0 };
    if (typeof value !== "object" || value === null) return { size: 1, height: 0 };
    let extent = measured.get(value);
    if (depth + (extent?.height ?? 1) > limits.nesting) throw tooDeep();
    if (extent) return extent;
    extent = { size: 1, height: 1 };
    for (const [key, item] of Object.entries(value)) {
      const inner = measure(item, depth + 1);
      extent.size += inner.size + (Array.isArray(value) ? 0 : key.length);
      extent.height = Math.max(extent.height, inner.height + 1);
      if (extent.size > limits.mebibytes * 1024 * 1024)
        throw tooLarge(limits, "with its YAML aliases expanded, the file");
    }
    measured.set(value, extent);
    return extent;
  };
  measure(root, 0);
}

function documentOf(value: unknown, locate: (root: LocationNode) => void): Document {
  return { value, locate: (paths) => findLocations(paths, locate) };
}

function jsonDocument(text: string, limits: Limits, section?: string): Document {
  const strict = scanJson(text, limits, section);
  return documentOf(strict ? JSON.parse(strict) : undefined, (root) =>
    scanJson(text, limits, section, root),
  );
}

function yamlDocument(text: string, limits: Limits, options: LoadOptions): Document {
  const value = parseYaml(text, limits, options);
  checkExpanded(value, limits);
  return documentOf(value, (root) => locateInYaml(text, limits, root));
}

export function isModule(file: string): boolean {
  return /\.[cm]?[jt]s$/i.test(file);
}

function* parseDocument(
  file: string,
  encoding: Encoding,
  text: string,
  limits: Limits,
  options: LoadOptions,
): Steps<Document> {
  const { section, loader, hasSecrets = false } = options;
  const byName = (root: LocationNode): void => locateByName(text, root);
  if (loader)
    return documentOf(yield* callHook("loader", () => loader(file, text), hasSecrets), byName);
  if (isModule(file)) {
    const { main, all, hasNamedExports, hasMistypedExport } = yield* loadModule(
      file,
      encoding,
      text,
      options,
    );
    if (!options.isSettings) checkExpanded(main, limits);
    const hint = "Use module.exports = { … } or export default { … }";
    const mistyped = hasMistypedExport
      ? fileWarning("unread-file", file, "the module exports nothing", hint)
      : undefined;
    return { ...documentOf(main, byName), exports: all, hasNamedExports, warning: mistyped };
  }
  rejectBinary(text);
  if (/\.json[c5]?$/i.test(file)) return jsonDocument(text, limits, section);
  if (/\.ya?ml$/i.test(file) || !/^\s*(?:[{[]|\/[/*]|$)/.test(text)) {
    return yamlDocument(text, limits, options);
  }
  try {
    return jsonDocument(text, limits);
  } catch (thrown) {
    if (!(thrown instanceof FileError) || thrown.code !== "file-syntax") throw thrown;
    // A brace may also start YAML, whose keys need no quotes.
    if (/^\s*(?:\/|\{\s*")/.test(text)) throw thrown;
    return yamlDocument(text, limits, options);
  }
}

export function* loadDocument(
  file: string,
  limits: Limits,
  options: LoadOptions = {},
): Steps<Document> {
  const bytes = readBytes(file, limits, options.pipes);
  const encoding = encodingOf(bytes);
  const text = decode(bytes, encoding);
  try {
    const document = yield* parseDocument(file, encoding, text, limits, options);
    return {
      ...document,
      rounded: findRounded(text),
      warning: document.warning ?? codePageWarning(file, encoding, text),
    };
  } catch (thrown) {
    const isSyntax = thrown instanceof FileError && thrown.code === "file-syntax";
    throw (isSyntax && pasteError(text)) || thrown;
  }
}
