// The shipped tables are checked by the tests, which spares every run the time.

const tables = new WeakSet<object>();

/** A table that is spread from this one is checked again. */
export function trusted<T extends object>(table: T): T {
  tables.add(table);
  return table;
}

export function isTrusted(table: object): boolean {
  return tables.has(table);
}
