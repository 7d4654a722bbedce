export type { Diagnostic, Origin } from "./diagnostics/diagnostic.js";
export { formatDiagnostics } from "./diagnostics/format.js";
export { parse } from "./resolve/parse.js";
export { resolve, resolveOrExit } from "./resolve/resolve.js";
export type { ParseOptions, Resolved, ResolveOptions, Result } from "./resolve/result.js";
export { defineTable } from "./table/define.js";
export type { AnyTable, Config, Origins, Parameter, RuleContext, Table } from "./table/table.js";
export type { Filter } from "./values/filters.js";
export type { Logger } from "./values/loggers.js";
