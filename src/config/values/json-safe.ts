// Converts any value to JSON data for display. A config module can export functions, instances and
// cycles.

import { isPlainData, MAX_DEPTH } from "./data.js";

/** A value that is not plain data becomes its kind in brackets, such as "[RegExp]". */
export function toJsonSafe(root: unknown): unknown {
  // An object that leads to a cycle stays in `visited`, so that it is only expanded once.
  const visited = new Set<object>();
  let cycles = 0;
  const visit = (value: unknown, depth: number): unknown => {
    if (typeof value === "function" || typeof value === "symbol") return `[${typeof value}]`;
    if (typeof value === "bigint") return String(value);
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof Date) return value.toJSON();
    if (!isPlainData(value)) return `[${value.constructor?.name || "object"}]`;
    const before = cycles;
    if (visited.has(value) || depth > 2 * MAX_DEPTH) {
      cycles++;
      return "[circular]";
    }
    visited.add(value);
    // Getters are not called, because they would run the module's code.
    const entries = Object.keys(value).map((key) => {
      const { get, value: item } = Object.getOwnPropertyDescriptor(value, key) ?? {};
      return [key, get ? "[getter]" : visit(item, depth + 1)] as const;
    });
    if (cycles === before) visited.delete(value);
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  };
  return visit(root, 0);
}
