import type { Steps } from "../../system/steps.js";
import type { Transform } from "../../table/table.js";
import { isRecord } from "../../values/data.js";
import { type ConfigNode, treeOf } from "../../values/tree.js";
import { syntaxError } from "../files/file-error.js";
import { type Document, treeOfCode } from "./document.js";
import { callHook } from "./formats/user-code.js";

/**
 * The tree of what a transform made of `original`. An object keeps its lines wherever it was
 * moved, and a new one gets those of the object that it replaced.
 */
function transformedTree(result: unknown, original: ConfigNode): ConfigNode {
  const nodes = new Map([[original.value, original]]);
  // A map's iterator also visits what is added to it on the way.
  for (const { children } of nodes.values())
    for (const child of children?.values() ?? [])
      if (child.children && !nodes.has(child.value)) nodes.set(child.value, child);
  if (!nodes.has(result)) nodes.set(result, original);
  const tree = treeOf(result, (container, key, value) => {
    const parent = nodes.get(container);
    const before = parent?.children?.get(key);
    if (before && !nodes.has(value)) nodes.set(value, before);
    return {
      line: (before ?? parent)?.line,
      text: before?.value === value ? before?.text : undefined,
    };
  });
  return { ...tree, line: original.line };
}

export function* transformed(
  document: Document,
  file: string,
  transform: Transform,
): Steps<Document> {
  const { root, code } = document;
  const context = { file, exports: document.exports as Record<string, unknown> | undefined };
  const call = (): unknown => transform(root.value as never, context);
  const value = yield* callHook("transform", call);
  if (!isRecord(value))
    throw syntaxError(
      "the transform did not return an object",
      "Fix the file, or return the settings from the transform.",
    );
  const tree = code === undefined ? transformedTree(value, root) : treeOfCode(value, code);
  return { ...document, root: tree };
}
