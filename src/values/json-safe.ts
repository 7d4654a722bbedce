// A value of any kind as JSON can show it. A config module may hold functions, instances and circles.

import { MAX_DEPTH } from "./limits.js";

function isPlainData(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  // The objects of another realm, such as a test runner's, have an Object of their own.
  return Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** What is no data becomes its kind in brackets, as in "[RegExp]". */
export function toJsonSafe(root: unknown): unknown {
  // An object that leads to a circle is shown once, or a web of them would never end.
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
    // A getter is the module's own code, and is not run.
    const entries = Object.keys(value).map((key) => {
      const { get, value: item } = Object.getOwnPropertyDescriptor(value, key) ?? {};
      return [key, get ? "[getter]" : visit(item, depth + 1)] as const;
    });
    if (cycles === before) visited.delete(value);
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  };
  return visit(root, 0);
}
