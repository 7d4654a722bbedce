// Makes ordinary imports cheap. Node wraps each imported built-in in a module, which takes longer
// than all of our own work, and most runs need no package at all. So in the build, each such
// import is replaced by stand-ins that load the real thing when they are first used.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative } from "node:path";

const ROOT = join(import.meta.dirname, "..");
const require = createRequire(import.meta.url);
const { dependencies } = require("../package.json");

/** An ES module has no `require`, and it loads a file faster than `import` does. */
const REQUIRE = `let made;
export const requireHere = (id) =>
  (made ??= process.getBuiltinModule("node:module").createRequire(import.meta.url))(id);`;

function standIn(name, value, source) {
  const real = name === "default" ? source : `${source}.${name}`;
  const head = name === "default" ? "export default" : `export const ${name} =`;
  if (typeof value === "function") {
    const isClass = /^[A-Z]/.test(name);
    if (isClass) return `${head} function (...args) { return new (${real})(...args); };`;
    return `${head} (...args) => ${real}(...args);`;
  }
  const isObject = typeof value === "object" && value !== null;
  const traps = `{ get: (_, key) => ${real}[key], has: (_, key) => key in ${real} }`;
  if (isObject) return `${head} /* @__PURE__ */ new Proxy({}, ${traps});`;
  return `${head} /* @__PURE__ */ (() => ${real})();`;
}

function standIns(exports, source) {
  return Object.entries(exports)
    .filter(([name]) => /^[a-z]\w*$/i.test(name))
    .map(([name, value]) => standIn(name, value, source))
    .join("\n");
}

function functionsOf(file) {
  const declared = readFileSync(join(ROOT, file), "utf8").matchAll(
    /^export (?:async )?function (\w+)/gm,
  );
  return Object.fromEntries(Array.from(declared, ([, name]) => [name, () => {}]));
}

/** How each kind of output gets at a file or a package: what it imports, and the expression. */
const LOADERS = {
  cjs: (id) => ["", `require(${id})`],
  esm: (id) => ['import { requireHere } from "require";\n', `requireHere(${id})`],
  portable: (id) => ['import packages from "./packages.cjs";\n', `packages.load(${id})`],
};

/**
 * An esbuild plugin. `parts` maps source files of ours, of which only functions are imported, to
 * the file that is to be loaded for each. The packages that the output needs are added to `used`.
 */
export function lazyImports(output, parts = {}, used = new Set()) {
  const contentsOf = (id) => {
    if (id === "require") return REQUIRE;
    if (id.startsWith("node:")) return standIns(require(id), `process.getBuiltinModule("${id}")`);
    const [head, loaded] = LOADERS[output](JSON.stringify(parts[id] ?? id));
    if (id in parts) return head + standIns(functionsOf(id), loaded);
    used.add(id);
    return head + standIns({ ...require(id), default: require(id) }, loaded);
  };
  return {
    name: "lazy-imports",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /./, namespace: "lazy" }, ({ path }) => {
        if (path === "require") return { path, namespace: "lazy" };
        return path.endsWith(".ts") ? { path: join(ROOT, path) } : { path, external: true };
      });
      onResolve({ filter: /./, namespace: "file" }, ({ path, resolveDir, kind }) => {
        if (kind !== "import-statement") return undefined;
        const own = relative(ROOT, join(resolveDir, path))
          .replaceAll("\\", "/")
          .replace(/\.js$/, ".ts");
        if (path.startsWith("."))
          return own in parts ? { path: own, namespace: "lazy" } : undefined;
        const isLazy =
          path.startsWith("node:") || /^(@[^/]+\/)?[^/]+/.exec(path)[0] in dependencies;
        return isLazy ? { path, namespace: "lazy" } : undefined;
      });
      onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => ({ contents: contentsOf(path) }));
    },
  };
}
