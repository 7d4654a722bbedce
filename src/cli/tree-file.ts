// Loads the test tree of `select --tree`.

import { resolve } from "node:path";
import treeSchema from "../../schema/tree.schema.json" with { type: "json" };
import { MAX_SHOWN } from "../config/diagnostics/diagnostic.js";
import { nearest } from "../config/diagnostics/suggest.js";
import { TREE_LIMITS } from "../config/sources/files/file-error.js";
import { type Violation, validateJson } from "../config/values/json-schema/validate.js";
import type { Unit } from "../select/unit.js";
import { loadData, rejectViolations } from "./data-file.js";
import type { Context } from "./session.js";

/** A unit may have custom fields, but a misspelling of one of ours would be silently ignored. */
function misspelledFields(root: Unit): Violation[] {
  const fields = Object.keys(treeSchema.properties);
  const guesses = new Map<string, string | undefined>(fields.map((field) => [field, undefined]));
  const typos: Violation[] = [];
  const path: string[] = [];
  const check = (unit: Unit): void => {
    for (const key in unit) {
      if (!guesses.has(key))
        guesses.set(key, key.length > 4 ? nearest(key, fields, 1)[0] : undefined);
      const field = guesses.get(key);
      if (field && !(field in unit) && typos.length < MAX_SHOWN) {
        typos.push({
          path: [...path, key],
          cause: "is not a known key",
          keyHint: `Did you mean ${field}?`,
        });
      }
    }
    for (const [index, child] of unit.children?.entries() ?? []) {
      path.push("children", String(index));
      check(child);
      path.length -= 2;
    }
  };
  check(root);
  return typos;
}

export async function readTreeFile(name: string, context: Context): Promise<Unit> {
  const file = name === "-" ? "/dev/stdin" : resolve(context.cwd, name);
  const root = await loadData(file, TREE_LIMITS);
  rejectViolations("tree", file, root, validateJson(treeSchema, root.value ?? null));
  rejectViolations("tree", file, root, misspelledFields(root.value as Unit));
  return root.value as Unit;
}
