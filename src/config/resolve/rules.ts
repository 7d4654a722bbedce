import { type Diagnostic, isError, NO_ORIGINS, type Origin } from "../diagnostics/diagnostic.js";
import { reportOf, type UserText } from "../diagnostics/message.js";
import { errorProblem } from "../diagnostics/problem.js";
import { messageOf } from "../diagnostics/text.js";
import type { CompiledTable } from "../table/compiled.js";
import { setAt, valueAt } from "../table/nesting.js";
import type { Param } from "../table/param.js";
import type { RuleContext } from "../table/table.js";
import { type ResolveContext, report } from "./context.js";
import type { AnyConfig } from "./result.js";

/** The origin of a value that a rule derived from the parameter `via`, whose origin is `from`. */
function derivedOrigin(earlier: Origin, from: Origin, via: string): Origin {
  if (earlier.source === "default") {
    return from.source === "default" ? earlier : { ...from, via, overrode: NO_ORIGINS };
  }
  return { ...from, via, overrode: [{ ...earlier, overrode: NO_ORIGINS }, ...earlier.overrode] };
}

/** A rule's message may contain any value of the config. */
const authorsText = (text: string): UserText => ({
  text: String(text),
  kind: "name",
  format: String,
});

function ruleContext(
  resolveContext: ResolveContext,
  config: AnyConfig,
  origins: AnyConfig,
): RuleContext<AnyConfig, AnyConfig> {
  const { byName, groups } = resolveContext.line.table;
  const originOf = (param: Param): Origin => valueAt<Origin>(origins, param)!;
  // A group is represented by its first parameter that was set.
  const paramNamed = (key: string): Param => {
    // For a parameter named 100, TypeScript makes the rule pass a number.
    const name = String(key);
    const params = groups.get(name)?.params;
    const param =
      byName.get(name) ??
      params?.find((each) => originOf(each).source !== "default") ??
      params?.[0];
    if (!param) throw new Error(`a rule refers to the unknown parameter "${name}"`);
    return param;
  };
  const reporter =
    (severity: Diagnostic["severity"]) =>
    (name: string, cause: string, hint?: string): void => {
      const param = paramNamed(name);
      report(resolveContext, param, originOf(param), {
        severity,
        code: "rule",
        cause: authorsText(cause),
        hint: hint && authorsText(hint),
      });
    };
  const setParam = (param: Param, value: unknown, via: string): void => {
    setAt(config, param, value);
    if (via !== param.name)
      setAt(origins, param, derivedOrigin(originOf(param), originOf(paramNamed(via)), via));
  };
  return {
    origins,
    set(name, value, via) {
      const group = groups.get(name);
      if (!group) setParam(paramNamed(name), value, via);
      for (const param of group?.params ?? []) {
        setParam(
          param,
          valueAt(Object(value), { path: param.path.slice(name.split(".").length) }),
          via,
        );
      }
    },
    warn: reporter("warning"),
    fail: reporter("error"),
  };
}

/** The table's rules come first, and then those of each command down to the one that runs. */
export function applyRules(
  resolveContext: ResolveContext,
  command: CompiledTable,
  config: AnyConfig,
  origins: AnyConfig,
): void {
  if (command.base) applyRules(resolveContext, command.base, config, origins);
  if (!command.spec.rules || resolveContext.problems.some(isError)) return;
  try {
    const returned: unknown = command.spec.rules(
      config as never,
      ruleContext(resolveContext, config, origins) as never,
    );
    if (!(returned instanceof Promise)) return;
    returned.catch(() => {});
    throw new Error("rules must not be async, because a later fail would be lost");
  } catch (thrown) {
    resolveContext.problems.push(
      errorProblem("rule", [command.definition.name, reportOf(messageOf(thrown), "name")]),
    );
  }
}
