// Helpers for plain data and strings.

/** The deepest value or tree that is read. It keeps recursion well within the stack. */
export const MAX_DEPTH = 200;

export const isString = (value: unknown): value is string => typeof value === "string";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function isPlainData(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  // Compared by depth, because another realm, such as a test runner's, has its own Object.
  return Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** An assignment that also works for the key `__proto__`. */
export function setField(object: object, key: string, value: unknown): void {
  if (key !== "__proto__") (object as Record<string, unknown>)[key] = value;
  else
    Object.defineProperty(object, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}

/** A deep copy of plain data, maps, sets and dates. Functions and other instances are shared. */
export function copyOf(value: unknown, copies = new Map<object, object>()): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const inner = (item: unknown): unknown => copyOf(item, copies);
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Date.prototype) return new Date(value as Date);
  if (prototype === Set.prototype) return new Set(Array.from(value as Set<unknown>, inner));
  if (prototype === Map.prototype)
    return new Map(inner([...(value as Map<unknown, unknown>)]) as []);
  if (!isPlainData(value)) return value;
  const copy = Array.isArray(value) ? [] : Object.create(prototype);
  copies.set(value, copy);
  for (const [key, item] of Object.entries(value)) setField(copy, key, inner(item));
  return copy;
}

/** Splits a string and drops the empty parts. On short strings this is much faster than `split`. */
export function splitNonEmpty(text: string, separator: string): string[] {
  const found: string[] = [];
  for (let start = 0; start < text.length; ) {
    let end = text.indexOf(separator, start);
    if (end < 0) end = text.length;
    if (end > start) found.push(text.slice(start, end));
    start = end + separator.length;
  }
  return found;
}

/** Returns undefined for invalid JSON. */
export function tryParseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** For display. What is not plain data, such as a cycle, becomes its kind in brackets: "[RegExp]". */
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
