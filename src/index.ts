export type { Diagnostic, Origin } from "./diagnostics/diagnostic.js";
export { formatDiagnostics } from "./diagnostics/format.js";
export { parse } from "./resolve/parse.js";
export { resolve, resolveOrExit, resolveSync } from "./resolve/resolve.js";
export type {
  ParseOptions,
  Resolved,
  ResolvedOf,
  ResolveOptions,
  Result,
  ResultOf,
} from "./resolve/result.js";
export { defineTable } from "./table/define.js";
export type { ConfigFile } from "./table/infer-config-file.js";
export type {
  AnyTable,
  CommandSpec,
  Config,
  FileOptions,
  Origins,
  Parameter,
  ParameterMap,
  RuleContext,
  Table,
} from "./table/table.js";
export type { Filter } from "./values/filter-syntax.js";
export type { Logger } from "./values/loggers.js";
