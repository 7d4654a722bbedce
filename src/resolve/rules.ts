// Runs a table's own `rules` function.

import { type Diagnostic, error, NOTHING, type Origin } from "../diagnostics/diagnostic.js";
import { causeOf } from "../diagnostics/text.js";
import type { RuleContext } from "../table/table.js";
import type { Values } from "./precedence.js";
import { type Report, reportAt } from "./report.js";
import type { AnyConfig } from "./settle.js";

/** The origin of a value that a rule took from the row `via`, whose own origin is `from`. */
function derivedOrigin(earlier: Origin, from: Origin, via: string): Origin {
  if (earlier.source === "default") {
    return from.source === "default" ? earlier : { ...from, via, overrode: NOTHING };
  }
  return { ...from, via, overrode: [{ ...earlier, overrode: NOTHING }, ...earlier.overrode] };
}

export function applyRules(report: Report, { config, origins }: Values): void {
  const { source, byName } = report.line.table;
  const reporter =
    (severity: Diagnostic["severity"]) =>
    (name: string, cause: string, advice?: string): void => {
      reportAt(report, byName.get(name)!, origins[name]!, {
        severity,
        code: "rule",
        cause,
        advice,
      });
    };
  const context: RuleContext<AnyConfig> = {
    origins,
    set(name, value, via) {
      config[name] = value;
      if (via !== name) origins[name] = derivedOrigin(origins[name]!, origins[via]!, via);
    },
    warn: reporter("warning"),
    fail: reporter("error"),
  };
  try {
    source.rules?.(config as never, context as never);
  } catch (thrown) {
    report.diagnostics.push(error("rule", `${source.name}: ${causeOf(thrown)}`));
  }
}
