export type { Diagnostic, Origin } from "./config/diagnostics/diagnostic.js";
export { formatDiagnostics } from "./config/diagnostics/format.js";
export { parse } from "./config/resolve/parse.js";
export { resolve, resolveOrExit, resolveSync } from "./config/resolve/resolve.js";
export type {
  ParseOptions,
  Resolved,
  ResolvedOf,
  ResolveOptions,
  Result,
  ResultOf,
} from "./config/resolve/result.js";
export { defineTable } from "./config/table/define.js";
export type { ConfigFile } from "./config/table/infer-config-file.js";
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
} from "./config/table/table.js";
export type { Filter } from "./config/values/filter-syntax.js";
export type { Logger } from "./config/values/loggers.js";
