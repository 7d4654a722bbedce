// Plans for the tests that call the runner's code directly.

import { plan } from "../../src/select/plan.ts";

const OPTIONS = { isolation: "binary", timeoutMs: 0, retries: 0, locks: [], isSerial: false };

/**
 * A script such as "a s/b>a" has a word for each case, and after ">" its dependency. `units` has more
 * fields for some units, and `of` the options of single cases, both by path.
 */
export function binaryOf(script, { units = {}, of = {}, ...options } = {}) {
  const root = { name: "m", children: [], ...units[""] };
  for (const [path, dependency] of script.split(" ").map((word) => word.split(">"))) {
    const names = path.split("/");
    const name = names.pop();
    let suite = root;
    for (const [at, each] of names.entries()) {
      const fields = units[names.slice(0, at + 1).join("/")];
      if (!suite.children.some((child) => child.name === each))
        suite.children.push({ name: each, children: [], ...fields });
      suite = suite.children.find((child) => child.name === each);
    }
    suite.children.push({ name, dependsOn: dependency && [dependency], ...units[path] });
  }
  const planned = plan(root, {}, {});
  const common = { ...OPTIONS, ...options };
  return {
    name: "t",
    file: "/t",
    filters: [],
    plan: planned,
    optionsOf: ({ path }) => (of[path] ? { ...common, ...of[path] } : common),
    node: (path) => planned.tree.find((node) => node.path === path),
  };
}

export const passed = { status: "passed" };
export const failed = { status: "failed" };
export const skipped = { status: "skipped" };

/** `results` are by path. */
export function resultsOf(binary, results, errors = []) {
  const cases = new Map(Object.entries(results).map(([path, each]) => [binary.node(path), each]));
  return { binary, cases, errors, ms: 1 };
}

export const pathsOf = (nodes) => nodes.map(({ path }) => path).join(" ");

export const byPath = (map) =>
  Object.fromEntries(Array.from(map, ([{ path }, each]) => [path, each]));
