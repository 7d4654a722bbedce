// The shipped tables are checked by the tests, which spares every run the time.

// A registered symbol, since each entry point has its own copy of this module.
export const CHECKED = Symbol.for("runparams.checked");

/** The mark is not enumerable, so a table that is spread from this one is checked again. */
export function checked<T extends object>(table: T): T {
  return Object.defineProperty(table, CHECKED, {});
}
