// Runs the `rules` functions of a table and of its command.

import {
  type Diagnostic,
  error,
  isError,
  NOTHING,
  type Origin,
} from "../diagnostics/diagnostic.js";
import { wholeCauseOf } from "../diagnostics/text.js";
import type { CompiledTable } from "../table/compiled.js";
import { setAt, valueAt } from "../table/nesting.js";
import type { Row } from "../table/param.js";
import type { RuleContext } from "../table/table.js";
import { type Report, reportAt } from "./context.js";
import type { AnyConfig } from "./result.js";

/** The origin of a value that a rule took from the row `via`, whose own origin is `from`. */
function derivedOrigin(earlier: Origin, from: Origin, via: string): Origin {
  if (earlier.source === "default") {
    return from.source === "default" ? earlier : { ...from, via, overrode: NOTHING };
  }
  return { ...from, via, overrode: [{ ...earlier, overrode: NOTHING }, ...earlier.overrode] };
}

function contextFor(
  report: Report,
  config: AnyConfig,
  origins: AnyConfig,
): RuleContext<AnyConfig, AnyConfig> {
  const { byName, groups } = report.line.table;
  const originOf = (row: Row): Origin => valueAt<Origin>(origins, row)!;
  // A group is represented by its first row that was set.
  const rowNamed = (key: string): Row => {
    // To TypeScript, the name of the row 100 is a number.
    const name = String(key);
    const rows = groups.get(name)?.rows;
    const row =
      byName.get(name) ?? rows?.find((each) => originOf(each).source !== "default") ?? rows?.[0];
    if (!row) throw new Error(`a rule names "${name}", which is no parameter`);
    return row;
  };
  const reporter =
    (severity: Diagnostic["severity"]) =>
    (name: string, cause: string, advice?: string): void => {
      const row = rowNamed(name);
      reportAt(report, row, originOf(row), { severity, code: "rule", cause, advice });
    };
  const setRow = (row: Row, value: unknown, via: string): void => {
    setAt(config, row, value);
    if (via !== row.name)
      setAt(origins, row, derivedOrigin(originOf(row), originOf(rowNamed(via)), via));
  };
  return {
    origins,
    set(name, value, via) {
      const group = groups.get(name);
      if (!group) setRow(rowNamed(name), value, via);
      for (const row of group?.rows ?? []) {
        setRow(row, valueAt(Object(value), { path: row.path.slice(name.split(".").length) }), via);
      }
    },
    warn: reporter("warning"),
    fail: reporter("error"),
  };
}

/** The table's rules come first, and then those of each command down to the one that runs. */
export function applyRules(
  report: Report,
  level: CompiledTable,
  config: AnyConfig,
  origins: AnyConfig,
): void {
  if (level.parent) applyRules(report, level.parent, config, origins);
  if (!level.spec.rules || report.diagnostics.some(isError)) return;
  try {
    level.spec.rules(config as never, contextFor(report, config, origins) as never);
  } catch (thrown) {
    report.diagnostics.push(error("rule", `${level.source.name}: ${wholeCauseOf(thrown)}`));
  }
}
