// Runs a module afresh, and returns its exports. Node runs what it can, and jiti runs the rest.

import type { Jiti } from "jiti";
import {
  createRequire,
  extname,
  pathToFileURL,
  readFileSync,
} from "../../../../system/builtins.js";
import { load } from "../../../../system/load.js";
import { type Steps, syncOrAsync } from "../../../../system/steps.js";
import type { Decoded } from "../../files/decode.js";
import { cannotWait, rejectIfStuck } from "./user-code.js";

/** What TypeScript allows and Node does not, such as an enum, or an import of a type or of "./a". */
const BEYOND_NODE = /^(ERR_)?MODULE_NOT_FOUND$|^ERR_(UNSUPPORTED_|UNKNOWN_FILE_EXTENSION|IMPORT_)/;

/** The ES modules that Node has run. `require` cannot run one again. */
const cachedByNode = new Set<string>();

function importFresh(file: string): Promise<unknown> {
  delete createRequire(file).cache[file];
  const url = `${pathToFileURL(file).href}?fresh=${Math.random().toString(36).slice(2)}`;
  return rejectIfStuck(import(/* @vite-ignore */ /* webpackIgnore: true */ url));
}

/** cosmiconfig's asynchronous loader would give a stale module, and only its default export. */
function* runWithNode(file: string, decoded: Decoded): Steps<unknown> {
  if (!cachedByNode.has(file)) {
    if (/\bexport\b/.test(decoded.text)) cachedByNode.add(file);
    try {
      return load("cosmiconfig").defaultLoadersSync[".js"](file, decoded.text);
    } catch (thrown) {
      if (!/^ERR_REQUIRE_(ASYNC_MODULE|ESM)$/.test(Object(thrown).code)) throw thrown;
    }
  }
  return yield* syncOrAsync(
    () => runSyncWithJiti(file, decoded),
    () => importFresh(file),
  );
}

/** The parts of Babel that `checkImports` uses. */
interface Babel {
  template: { statements: { ast(code: string): unknown[] } };
}
interface ImportPath {
  node: { source: { value: string }; specifiers: { type: string; imported?: { name?: string } }[] };
  insertAfter(statements: unknown[]): void;
}

/** A Babel plugin. Unlike Node, jiti gives `undefined` for an import of a name that is not exported. */
function checkImports({ template }: Babel): object {
  let count = 0;
  const ImportDeclaration = (path: ImportPath): void => {
    const names = path.node.specifiers.flatMap(({ imported }) => imported?.name ?? []);
    if (names.length === 0) return;
    const [source, all] = [JSON.stringify(path.node.source.value), `__imported${count++}`];
    path.insertAfter(
      template.statements.ast(`import * as ${all} from ${source};
        for (const name of ${JSON.stringify(names)})
          if (!(name in ${all}) && ${all}[name] === undefined) throw new Error(${source} + " has no export named " + name);`),
    );
  };
  return { visitor: { ImportDeclaration } };
}

function evaluateWithJiti(file: string, { text }: Decoded, async: boolean): unknown {
  // Its file cache would leave a copy of the config, and of any secret in it, in a shared directory.
  const jiti: Jiti = load("jiti").createJiti(file, {
    fsCache: false,
    moduleCache: false,
    tryNative: false,
    transformOptions: { babel: { plugins: [checkImports] } },
  });
  const ext = extname(file).toLowerCase();
  return jiti.evalModule(text, { filename: file, ext, async, forceTranspile: true });
}

function runSyncWithJiti(file: string, decoded: Decoded): unknown {
  try {
    return evaluateWithJiti(file, decoded, false);
  } catch (thrown) {
    // In a synchronous function, `await` is a syntax error or an unknown name.
    const isAwait =
      /\bawait\b/.test(decoded.text) &&
      /^SyntaxError(?!.*JSON)|await is not defined/.test(String(thrown));
    throw isAwait ? cannotWait("it uses top-level await") : thrown;
  }
}

/** Node strips types, but does not translate `export` for CommonJS as TypeScript does. */
function isForNode(file: string, { isUtf16 }: Decoded): boolean {
  if (isUtf16 || /[A-Z]/.test(extname(file))) return false;
  if (file.endsWith("js")) return true;
  if (!Object(process.features).typescript || file.endsWith(".cts")) return false;
  const manifest = Object(process.getBuiltinModule("node:module")).findPackageJSON(file);
  return (
    file.endsWith(".mts") ||
    !manifest?.endsWith("package.json") ||
    !/"type"\s*:\s*"commonjs"/.test(readFileSync(manifest, "utf8"))
  );
}

export function* evaluate(file: string, decoded: Decoded): Steps<unknown> {
  try {
    if (isForNode(file, decoded)) return yield* runWithNode(file, decoded);
  } catch (thrown) {
    const { code, name } = Object(thrown);
    if (file.endsWith("js") || !(name === "SyntaxError" || BEYOND_NODE.test(code))) throw thrown;
  }
  return yield* syncOrAsync(
    () => runSyncWithJiti(file, decoded),
    () => rejectIfStuck(Promise.resolve(evaluateWithJiti(file, decoded, true))),
  );
}
