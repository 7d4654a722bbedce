// Built-in tables skip validation, because the tests validate them. For Boost.Test's table that
// saves a twelfth of the start-up time.

const tables = new WeakSet<object>();

/** A copy of the table is validated as usual. */
export function trusted<T extends object>(table: T): T {
  tables.add(table);
  return table;
}

export function isTrusted(table: object): boolean {
  return tables.has(table);
}
