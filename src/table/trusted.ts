// Built-in tables skip validation at start-up, because the tests validate them.

const tables = new WeakSet<object>();

/** A copy of the table is validated as usual. */
export function trusted<T extends object>(table: T): T {
  tables.add(table);
  return table;
}

export function isTrusted(table: object): boolean {
  return tables.has(table);
}
